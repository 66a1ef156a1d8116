import { andThen, settled, type Steps } from '../values/steps';
import { comparatorOf } from './compare';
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

  const [nearest, farthest] = [rows[0], rows.at(-1)];
  const differsAt =
    rows.length < limit ? 0 : sort.findIndex((key) => comparatorOf([key])(nearest ?? {}, farthest ?? {}));
  const tied = differsAt < 0 ? sort.length : differsAt;
  const cursorAt = (row: object, backward: boolean) =>
    andThen(boundaryOf(row, sort, store, tx), (values) =>
      writeCursor({ values, backward, inclusive: false, tied }, sort),
    );
  const onward = hasMore && farthest ? yield* cursorAt(farthest, from?.backward ?? false) : undefined;
  const back =
    from &&
    (nearest
      ? yield* cursorAt(nearest, !from.backward)
      : writeCursor({ ...from, backward: !from.backward, inclusive: !from.inclusive }, sort));
  return from?.backward
    ? { rows: rows.reverse(), next: back, prev: onward }
    : { rows, next: onward, prev: back };
}

function reversed({ property, descending, nulls }: StoreOrder): StoreOrder {
  return { property, descending: !descending, nulls: nulls && 'first' };
}

/**
 * What follows a position, as ranges that an index can seek to. Each is read only if the page is not full by then.
 * The first key's nulls are a range of their own, and so is the rest of a tie that is longer than a page: to reach
 * the end of a million rows with one status by `status >= 'todo'`, a database would pass over them all.
 */
function rangesAfter(order: readonly StoreOrder[], position: Position): Where[] {
  const { values, inclusive } = position;
  const [first] = order;
  if (!first) return [];
  const { property, descending, nulls } = first;
  const hasNone = (value: boolean): Filter[] => [{ property, operator: 'null', value }];
  if (position.tied > 0 && order.length > 1) {
    const same: Filter[] =
      values[0] === null ? hasNone(true) : [{ property, operator: 'eq', value: values[0] }];
    const inTie = rangesAfter(order.slice(1), {
      ...position,
      values: values.slice(1),
      tied: position.tied - 1,
    });
    const afterTie = rangesAfter([first], { ...position, values: [values[0]], inclusive: false });
    return [...inTie.map((range) => both(same, range)), ...afterTie];
  }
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
  const beyondOrTied = rest?.length ? [{ anyOf: [[...bound, { anyOf: [beyond, rest] }]], tuple }] : bound;
  return [rest ? beyondOrTied : beyond, nulls === 'last' ? hasNone(true) : undefined];
}

function after(order: readonly StoreOrder[], values: readonly unknown[], inclusive: boolean): Where {
  const [[key], [value]] = [order, values];
  if (!key) return inclusive ? [] : undefined;
  const { property, descending, nulls } = key;
  const hasNone = (value: boolean): Filter[] => [{ property, operator: 'null', value }];
  const rest = after(order.slice(1), values.slice(1), inclusive);
  if (value === null) {
    return anyOf([both(hasNone(true), rest), nulls === 'first' ? hasNone(false) : undefined]);
  }
  return anyOf([
    [{ property, operator: descending ? 'lt' : 'gt', value }],
    both([{ property, operator: 'eq', value }], rest),
    nulls === 'last' ? hasNone(true) : undefined,
  ]);
}

const both = (one: Filter[], other: Where): Where => other && [...one, ...other];
