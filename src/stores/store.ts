import type { Members } from '../values/json';
import type { Condition, SortKey } from './conditions';

/** A store that answers at once gives no promise, and then a router does not wait. */
export type Awaitable<T> = T | PromiseLike<T>;

/**
 * What a router needs of a table. Scopes, cursors, soft deletion, many-to-many lists and the conversion of
 * values are done for it, so each method is one query. `tx` is what `transaction` gave to its work, or
 * `undefined` outside a transaction. A method throws a `StoreRefusal` when the database refuses a client's data.
 *
 * `Native` is the ORM's own kind of condition, which a router's `scope` may give.
 */
export interface Store<Row extends object = object, Tx = unknown, Native = unknown> {
  /** Stores that have the same object here can use each other's transactions. */
  readonly database: object;
  /** By the row's property. */
  readonly columns: Readonly<Record<string, Column>>;
  /** Rows may also have properties that `columns` does not list. */
  readonly schemaless?: boolean | undefined;
  /** The properties that identify a row. Without it, those that fill the path of `self` must. */
  readonly primaryKey?: readonly string[] | undefined;
  /** An integer column that each update raises. */
  readonly version?: string | undefined;
  /** A column that a delete sets, to the time or to `true`. Such rows are found by nothing. */
  readonly softDelete?: string | undefined;
  /** Many-to-many relations, by the property that holds the ids. Filters may name these properties too. */
  readonly lists?: Readonly<Record<string, StoreList<Tx>>> | undefined;

  /** Gives new objects, which the caller may change. */
  find(query: StoreQuery<Native>, tx: Tx | undefined): Awaitable<Row[]>;
  count(where: readonly Filter<Native>[], tx: Tx | undefined): Awaitable<number>;
  /** Gives the rows as they were stored. `key` identifies a row, for a store that makes ids itself. */
  insert(rows: readonly Members[], tx: Tx, key: readonly string[]): Awaitable<Row[]>;
  /** Gives the rows as they are afterwards. */
  update(update: StoreUpdate<Native>, tx: Tx): Awaitable<Row[]>;
  delete(where: readonly Filter<Native>[], tx: Tx): Awaitable<unknown>;
  /** If `work` throws or rejects, undoes its writes and passes the error on unchanged. */
  transaction<T>(work: (tx: Tx) => Awaitable<T>): Awaitable<T>;

  /** Whether something that `scope` gave is the ORM's own condition. */
  isNative?(given: unknown): boolean;
  /** For a store whose columns have no types: the same store, comparing the texts in these properties as numbers. */
  withDecimals?(properties: readonly string[]): Store<Row, Tx, Native>;
  /**
   * For a column with `microseconds`: those that the row's `Date` has lost, from 0 to 999. It is asked of the
   * first and last row of a page that was found with `exact`.
   */
  microsecondsOf?(row: Row, property: string, tx: Tx | undefined): Awaitable<number>;
}

export interface Column {
  /**
   * Values reach the store in the form that their column's type has:
   *
   * - `text`, `enum`, `uuid`, `decimal`, `date` (2030-01-31) and `timestamp-text` (ISO 8601): a string
   * - `integer` and `float`: a number; `bigint`: a bigint; `boolean`: a boolean; `timestamp`: a `Date`
   * - `json` and `other`: whatever was given
   */
  readonly type:
    | 'text'
    | 'enum'
    | 'uuid'
    | 'integer'
    | 'bigint'
    | 'float'
    | 'decimal'
    | 'boolean'
    | 'date'
    | 'timestamp'
    | 'timestamp-text'
    | 'json'
    | 'other';
  readonly nullable?: boolean | undefined;
  readonly hasDefault?: boolean | undefined;
  /** The column holds an array of that type. */
  readonly array?: boolean | undefined;
  /** The only texts that it takes. */
  readonly values?: readonly string[] | undefined;
  /** The most characters of a text, or the most digits before a decimal's point. */
  readonly length?: number | undefined;
  /** The size of an integer or a float. By default 64. */
  readonly bits?: 16 | 32 | 64 | undefined;
  /** A `timestamp` is finer than a `Date`. A filter's value may then be ISO text with six decimals. */
  readonly microseconds?: boolean | undefined;
}

/** A join table. Each of its rows pairs a row of this store (`own`) with an id in that row's list (`other`). */
export interface StoreList<Tx = unknown> {
  readonly through: Store<object, Tx>;
  readonly own: string;
  readonly other: string;
  /** The property of this store's rows that `own` holds. */
  readonly references: string;
  /** The store's `find` may give rows that have the list already, which saves the query of `through`. */
  readonly mayBeFound?: boolean | undefined;
}

/**
 * One test of a row. A list of them means that all must hold. A store is never given an empty `in`, an empty
 * `anyOf` or branch, or a null to compare with, and SQL's `<>` will do for `ne`.
 */
export type Filter<Native = unknown> =
  | Condition
  /** The text is somewhere in the value, in any letter case. `%` and `_` are ordinary characters. */
  | { readonly property: string; readonly operator: 'contains'; readonly value: string }
  /** All the filters of at least one branch hold. */
  | { readonly anyOf: readonly (readonly Filter<Native>[])[]; readonly tuple?: TupleComparison | undefined }
  | { readonly native: Native };

/** The same test as the `anyOf` beside it, as SQL's `(a, b) > (1, 2)`, which an index serves better. A store may ignore it. */
export interface TupleComparison {
  readonly properties: readonly string[];
  readonly operator: 'lt' | 'lte' | 'gt' | 'gte';
  readonly values: readonly unknown[];
}

export interface StoreOrder extends SortKey {
  /** Where rows with no value go. Absent for a column that cannot be null. */
  readonly nulls?: 'first' | 'last' | undefined;
}

export interface StoreQuery<Native = unknown> {
  readonly where: readonly Filter<Native>[];
  readonly sort: readonly StoreOrder[];
  readonly limit?: number | undefined;
  /** Comes only with `limit`. */
  readonly offset?: number | undefined;
  /** Until this transaction ends, another that locks the same rows waits. It then finds them as they were left. */
  readonly lock?: boolean | undefined;
  /** A cursor will be made of these rows: see `microsecondsOf`. */
  readonly exact?: boolean | undefined;
}

export interface StoreUpdate<Native = unknown> {
  readonly where: readonly Filter<Native>[];
  /** `undefined` stands for the column's default. */
  readonly values: Members;
  /** A column to raise by one. */
  readonly increment?: string | undefined;
}

const REFUSALS = {
  unique: 'Another row has the same value',
  needed: 'Other rows refer to this one',
  reference: 'The value refers to no row',
  value: 'The column cannot hold the value',
  cursor: 'The cursor is not one of this list',
};

/**
 * The database refuses what a client asked for. A router answers with a 4xx problem that points at `properties`.
 *
 * | `kind` | Cause |
 * |---|---|
 * | `unique` | A unique key |
 * | `needed` | Other rows refer to the row that was to be deleted |
 * | `reference` | A foreign key names no row |
 * | `value` | A column cannot hold a value, in a write or in a filter |
 * | `cursor` | A cursor is malformed, or belongs to another sort |
 */
export class StoreRefusal extends Error {
  override readonly name = 'StoreRefusal';

  constructor(
    readonly kind: 'unique' | 'needed' | 'reference' | 'value' | 'cursor',
    /** The row's properties that are at fault. Empty where the database does not tell. */
    readonly properties: readonly string[] = [],
    options?: { readonly cause?: unknown },
  ) {
    super(`${REFUSALS[kind]}${properties.length ? `: ${properties.join(', ')}` : ''}.`, options);
  }
}
