import type { SentRelation } from '../../model/linkage';
import { isList, isRecord, toList } from '../../values/json';

/**
 * The relation for what a document has under one rel: `null`, one item or a list. `hrefOf` gives `null` for an item
 * that is no link to a resource, such as a template. An item without an href becomes one that leads nowhere, so that
 * it is refused and not passed over.
 */
export function relationOf(
  rel: string,
  given: unknown,
  hrefOf: (item: Record<string, unknown>) => unknown,
): SentRelation[] {
  const items = given === null ? [] : toList(given);
  const targets = items.flatMap((item) => {
    const href = isRecord(item) ? hrefOf(item) : item;
    if (isRecord(item) && href === null) return [];
    return typeof href === 'string' ? href : '';
  });
  return items.length && !targets.length ? [] : [{ rel, targets }];
}

/** The relations of a format that has one list of links, with one rel or several on each. */
export function relationsInList(
  list: unknown,
  hrefOf: (item: Record<string, unknown>) => unknown,
): SentRelation[] {
  const byRel = new Map<string, unknown[]>();
  for (const item of isList(list) ? list.filter(isRecord) : []) {
    for (const rel of toList(item.rel)) {
      if (typeof rel === 'string' && !byRel.get(rel)?.push(item)) byRel.set(rel, [item]);
    }
  }
  return [...byRel].flatMap(([rel, items]) => relationOf(rel, items, hrefOf));
}
