import type { Link, Relation } from '../../model/resource';
import type { Curie } from '../../urls/curies';
import { keyText, textByName } from '../json-text';

const firstBareLink = textByName((rel) => ['"_links":{', keyText(rel), '{"href":"']);
const nextBareLink = textByName((rel) => [',', keyText(rel), '{"href":"']);

/** The `_links` member, or `''` when there are no links. */
export function writeLinks(links: readonly Relation<Link>[]): string {
  let text = '';
  for (const { rel, isList, items } of links) {
    const link = isList ? undefined : items[0];
    if (link && !link.templated && !link.attributes) {
      text += `${text ? nextBareLink(rel) : firstBareLink(rel)}${link.href}"}`;
    } else {
      const value = link && rel !== 'curies' ? toLinkObject(link) : items.map(toLinkObject);
      text += (text ? ',' : '"_links":{') + keyText(rel) + JSON.stringify(value);
    }
  }
  return text && `${text}}`;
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
