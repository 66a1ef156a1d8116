import type { Resource } from '../../model/resource';
import { changeQuery, queryPairs } from '../../urls/query';
import type { Node } from './vocabulary';

export const PAGING_RELS = new Map([
  ['first', 'hydra:first'],
  ['prev', 'hydra:previous'],
  ['previous', 'hydra:previous'],
  ['next', 'hydra:next'],
  ['last', 'hydra:last'],
]);

const USUAL_PARAMETERS = ['page', 'limit', 'cursor', 'offset'];

/** Hydra names the whole collection by its unpaged URL, and the page by a view. `undefined` if not paged. */
export function pagingOf({
  self,
  links,
}: Resource): { collectionId: string | undefined; view: Node } | undefined {
  const pages = links.flatMap(({ rel, items: [link] }) => {
    const property = PAGING_RELS.get(rel);
    return property && link && !link.templated ? [{ property, href: link.href }] : [];
  });
  if (!pages.length) return undefined;

  const collectionId =
    self &&
    unpaged(
      self,
      pages.map((page) => page.href),
    );
  const first = pages.find((page) => page.property === 'hydra:first')?.href;
  const view: Node = {
    '@id': [self, first].find((href) => href !== collectionId),
    '@type': 'hydra:PartialCollectionView',
  };
  for (const { property, href } of pages) view[property] = { '@id': href };
  return { collectionId, view };
}

/** The URL without the parameters that tell its pages apart. */
function unpaged(self: string, pages: readonly string[]): string {
  const pairsOf = (href: string) => new Set(queryPairs(href).map((pair) => JSON.stringify(pair)));
  const others = pages.map(pairsOf);
  const paging = queryPairs(self).filter(
    (pair) => USUAL_PARAMETERS.includes(pair[0]) || others.some((pairs) => !pairs.has(JSON.stringify(pair))),
  );
  return changeQuery(self, new Map(paging.map(([name]) => [name, undefined])));
}
