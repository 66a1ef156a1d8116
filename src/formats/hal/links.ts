import type { Link, Relation } from '../../model/resource';
import type { Curie } from '../../urls/curies';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, Prepared, prepareKey } from '../shared/prepared';

const LINKS = prepareKey('_links');
const HREF = new Prepared('{"href":');
const TEMPLATED = new Prepared('"templated":true,');

export function writeLinks(out: JsonWriter, links: readonly Relation<Link>[]): void {
  if (!links.length) return;
  out.add(LINKS).openObject();
  for (const { rel, isList, items } of links) {
    const isArray = isList || rel === 'curies';
    out.add(keyOf(rel));
    if (isArray) out.openArray();
    for (const { href, templated, attributes } of items) {
      out.add(HREF).string(href);
      if (templated) out.add(TEMPLATED);
      if (attributes) out.members(attributes);
      out.closeObject();
    }
    if (isArray) out.closeArray();
  }
  out.closeObject();
}

/**
 * The links with the `curies` rel added. A prefix that the handler has listed under `curies` itself is not added
 * again.
 */
export function withCuries(
  links: readonly Relation<Link>[],
  curies: readonly Curie[],
): readonly Relation<Link>[] {
  if (!curies.length) return links;
  const given = links.find(({ rel }) => rel === 'curies')?.items ?? [];
  const added = curies
    .filter(({ name }) => !given.some((link) => link.attributes?.name === name))
    .map(({ name, href }): Link => ({ href, templated: true, attributes: { name } }));
  return [
    ...links.filter(({ rel }) => rel !== 'curies'),
    { rel: 'curies', expandedRel: 'curies', isList: true, items: [...given, ...added] },
  ];
}
