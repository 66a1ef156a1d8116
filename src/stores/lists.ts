import { isList, put, type Members } from '../values/json';
import { settled, type Steps } from '../values/steps';
import { columnOf } from './columns';
import { compare, isNull, textOf } from './compare';
import { toStored } from './convert';
import { normalize } from './filters';
import { StoreRefusal, type Filter, type Store, type StoreList } from './store';

/** One of a store's `lists`: a property that holds the ids which a join table pairs with the row. */
export class IdList {
  constructor(
    readonly property: string,
    private readonly list: StoreList,
  ) {}

  /** Gives each row the property, in one query. A join table has no order, so the ids are ascending. */
  *read(rows: readonly Members[], tx: unknown): Steps<void> {
    const { own, other, references, mayBeFound } = this.list;
    if (mayBeFound && rows.every((row) => isList(row[this.property]))) {
      for (const row of rows) (row[this.property] as unknown[]).sort(compare);
      return;
    }
    const byOwner = new Map<string, unknown[]>();
    for (const pair of yield* this.pairsOf(rows, tx)) {
      const owner = textOf(pair[own]);
      const ids = byOwner.get(owner);
      if (ids) ids.push(pair[other]);
      else byOwner.set(owner, [pair[other]]);
    }
    for (const row of rows) {
      put(row, this.property, byOwner.get(textOf(row[references]))?.sort(compare) ?? []);
    }
  }

  /** The ids as the join table holds them, each once. A list that was removed is empty. */
  toIds(given: unknown): unknown[] {
    if (isNull(given)) return [];
    if (!isList(given) || given.some(isNull)) throw new StoreRefusal('value', [this.property]);
    const column = columnOf(this.list.through, this.list.other);
    const ids = given.map((id) => toStored(this.property, id, column));
    return [...new Map(ids.map((id) => [textOf(id), id])).values()].sort(compare);
  }

  /** Deletes and inserts only the pairs that differ, so the others keep their further columns. Gives whether any did. */
  *write(row: Members, ids: readonly unknown[], tx: unknown): Steps<boolean> {
    const before = (yield* this.pairsOf([row], tx)).map((pair) => pair[this.list.other]);
    const [removed, added] = [without(before, ids), without(ids, before)];
    if (removed.length) {
      yield* this.delete(row, [{ property: this.list.other, operator: 'in', value: removed }], tx);
    }
    yield* this.add(row, added, tx);
    return removed.length + added.length > 0;
  }

  *add(row: Members, ids: readonly unknown[], tx: unknown): Steps<void> {
    if (!ids.length) return;
    const { through, own, other, references } = this.list;
    const owner = toStored(references, row[references], columnOf(through, own));
    const pairs = ids.map((id) => ({ [own]: owner, [other]: id }));
    try {
      yield* settled(through.insert(pairs, tx, [own, other]));
    } catch (error) {
      throw error instanceof StoreRefusal
        ? new StoreRefusal(error.kind, [this.property], { cause: error })
        : error;
    }
  }

  *delete(row: Members, filters: readonly Filter[], tx: unknown): Steps<void> {
    const where = this.whereOwned([row], filters);
    if (where) yield* settled(this.list.through.delete(where, tx));
  }

  private *pairsOf(rows: readonly Members[], tx: unknown): Steps<Members[]> {
    const where = this.whereOwned(rows, []);
    return where ? ((yield* settled(this.list.through.find({ where, sort: [] }, tx))) as Members[]) : [];
  }

  private whereOwned(rows: readonly Members[], filters: readonly Filter[]) {
    const { through, own, references } = this.list;
    const value = rows.map((row) => row[references]).filter((id) => !isNull(id));
    return normalize(through, [{ property: own, operator: 'in', value }, ...filters]);
  }
}

export function idListsOf({ lists = {} }: Store): IdList[] {
  return Object.entries(lists).map(([property, list]) => new IdList(property, list));
}

function without(ids: readonly unknown[], others: readonly unknown[]): unknown[] {
  const texts = new Set(others.map(textOf));
  return ids.filter((id) => !texts.has(textOf(id)));
}
