import type { Link, Relation } from '../../model/resource';
import type { Curie } from '../../urls/curies';
import { memoByText } from '../../values/memo';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, Prepared, prepareKey } from '../shared/prepared';

const LINKS = prepareKey('_links');
const bareLinkStart = memoByText((rel) => new Prepared(`${JSON.stringify(rel)}:{"href":`));

export function writeLinks(out: JsonWriter, links: readonly Relation<Link>[]): void {
  out.add(LINKS).openObject();
  for (const { rel, isList, items } of links) {
    const link = isList || rel === 'curies' ? undefined : items[0];
    if (link && !link.templated && !link.attributes) {
      out.add(bareLinkStart(rel)).string(link.href);
      out.closeObject();
    } else {
      out.add(keyOf(rel)).value(link ? toLinkObject(link) : items.map(toLinkObject));
    }
  }
  out.closeObject();
}

function toLinkObject({ href, templated, attributes }: Link): object {
  return { href, templated: templated || undefined, ...attributes };
}

/** The links with the `curies` rel added. A prefix that the handler defined there itself is left to it. */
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
