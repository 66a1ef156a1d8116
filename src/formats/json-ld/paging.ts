import { PAGE_FAMILY, PAGING_NAMES } from '../../model/paging-names';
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

const PAGING_PARAMETERS: readonly string[] = [PAGING_NAMES, PAGE_FAMILY].flatMap(Object.values<string>);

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

  const first = pages.find((page) => page.property === 'hydra:first')?.href;
  const collectionId =
    self &&
    unpaged(
      self,
      pages.map((page) => page.href),
      first,
    );
  const isFirst = !pages.some((page) => page.property === 'hydra:previous');
  const view: Node = {
    '@id': [self, isFirst ? first : undefined].find((href) => href !== collectionId),
    '@type': 'hydra:PartialCollectionView',
  };
  for (const { property, href } of pages) view[property] = { '@id': href };
  return { collectionId, view };
}

/** The URL without the parameters that tell its pages apart: those that change, or that the first page lacks. */
function unpaged(self: string, pages: readonly string[], first: string | undefined): string {
  const parametersOf = (href: string) => new Map(queryPairs(href));
  const others = pages.map(parametersOf);
  const ofFirst = parametersOf(first ?? self);
  const paging = [...parametersOf(self)].filter(
    ([name, value]) =>
      PAGING_PARAMETERS.includes(name) ||
      !ofFirst.has(name) ||
      others.some((page) => (page.get(name) ?? value) !== value),
  );
  return changeQuery(self, new Map(paging.map(([name]) => [name, undefined])));
}
