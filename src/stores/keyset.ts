import { settled, type Steps } from '../values/steps';
import { boundaryOf, readCursor, writeCursor, type Position } from './cursor';
import { anyOf, type Where } from './filters';
import type { Filter, Store, StoreOrder, TupleComparison } from './store';

export interface CursorPage<Row = object> {
  readonly rows: Row[];
  readonly next: string | undefined;
  readonly prev: string | undefined;
}

interface CursorQuery {
  readonly where: Where;
  /** No two rows tie in it. */
  readonly sort: readonly StoreOrder[];
  readonly limit: number;
  readonly cursor: string | undefined;
}

/** Keyset paging: a page is the rows that sort after a boundary row's values, or before them. */
export function* pageByCursor(store: Store, query: CursorQuery, tx: unknown): Steps<CursorPage> {
  const { where, sort, limit, cursor } = query;
  const from = cursor === undefined ? undefined : readCursor(cursor, sort, store);
  const order = from?.backward ? sort.map(reversed) : sort;
  let rows: object[] = [];
  for (const range of from ? rangesAfter(order, from) : [[]]) {
    if (!where || !range || rows.length > limit) continue;
    // One row more than the page holds tells whether another page follows.
    const wanted = { where: [...where, ...range], sort: order, limit: limit + 1 - rows.length, exact: true };
    rows = rows.concat(yield* settled(store.find(wanted, tx)));
  }
  const hasMore = rows.length > limit;
  if (hasMore) rows.length = limit;

  function* cursorAt(row: object, backward: boolean): Steps<string> {
    return writeCursor({ values: yield* boundaryOf(row, sort, store, tx), backward, inclusive: false }, sort);
  }
  const [nearest, farthest] = [rows[0], rows.at(-1)];
  const onward = hasMore && farthest ? yield* cursorAt(farthest, from?.backward ?? false) : undefined;
  const back =
    from &&
    (nearest
      ? yield* cursorAt(nearest, !from.backward)
      : writeCursor({ values: from.values, backward: !from.backward, inclusive: !from.inclusive }, sort));
  return from?.backward
    ? { rows: rows.reverse(), next: back, prev: onward }
    : { rows, next: onward, prev: back };
}

function reversed({ property, descending, nulls }: StoreOrder): StoreOrder {
  return { property, descending: !descending, nulls: nulls && 'first' };
}

/**
 * What follows a position, as ranges to read in turn. An index cannot seek to `a > 1 OR a IS NULL`, so the first
 * key's nulls are a range of their own, which is read only if the page is not full by then.
 */
function rangesAfter(order: readonly StoreOrder[], { values, inclusive }: Position): Where[] {
  const [first] = order;
  if (!first) return [];
  const { property, descending, nulls } = first;
  const hasNone = (value: boolean): Filter[] => [{ property, operator: 'null', value }];
  const rest = after(order.slice(1), values.slice(1), inclusive);
  if (values[0] === null) return [both(hasNone(true), rest), nulls === 'first' ? hasNone(false) : undefined];

  const [strictly, orEqual] = descending ? (['lt', 'lte'] as const) : (['gt', 'gte'] as const);
  const beyond: Filter[] = [{ property, operator: strictly, value: values[0] }];
  const bound: Filter[] = [{ property, operator: orEqual, value: values[0] }];
  const isUniform = order.every((key, index) => key.descending === descending && !(index && key.nulls));
  const tuple: TupleComparison | undefined = isUniform
    ? { properties: order.map((key) => key.property), operator: inclusive ? orEqual : strictly, values }
    : undefined;
  // `a >= 1 AND (a > 1 OR id > 7)`, whose first half an index can seek to. One branch keeps it beside its tuple.
  const tied = rest?.length ? [{ anyOf: [[...bound, { anyOf: [beyond, rest] }]], tuple }] : bound;
  return [rest ? tied : beyond, nulls === 'last' ? hasNone(true) : undefined];
}

function after(order: readonly StoreOrder[], values: readonly unknown[], inclusive: boolean): Where {
  const [[key], [value]] = [order, values];
  if (!key) return inclusive ? [] : undefined;
  const { property, descending, nulls } = key;
  const hasNone = (value: boolean): Filter[] => [{ property, operator: 'null', value }];
  const rest = after(order.slice(1), values.slice(1), inclusive);
  if (value === null)
    return anyOf([both(hasNone(true), rest), nulls === 'first' ? hasNone(false) : undefined]);
  return anyOf([
    [{ property, operator: descending ? 'lt' : 'gt', value }],
    both([{ property, operator: 'eq', value }], rest),
    nulls === 'last' ? hasNone(true) : undefined,
  ]);
}

const both = (one: Filter[], other: Where): Where => other && [...one, ...other];
