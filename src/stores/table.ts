import type { Members } from '../values/json';
import { run, settled, type Steps } from '../values/steps';
import { show } from '../values/usage-error';
import { checkStore, columnOf } from './columns';
import type { Search, SortKey } from './conditions';
import { convert } from './convert';
import { normalize, notDeleted, searchFilter, type Where } from './filters';
import { pageByCursor, type CursorPage } from './keyset';
import { idListsOf, type IdList } from './lists';
import { hasProperty, readScope, type Scope } from './scope';
import type { Filter, Store, StoreOrder } from './store';
import { Writer } from './writer';

export interface FindQuery {
  readonly where: readonly Filter[];
  readonly sort?: readonly SortKey[] | undefined;
  readonly limit?: number | undefined;
  readonly lock?: boolean | undefined;
  /** Finds soft-deleted rows too. */
  readonly withDeleted?: boolean | undefined;
}

export interface PageQuery {
  readonly where: readonly Filter[];
  readonly search?: Search | undefined;
  readonly sort?: readonly SortKey[] | undefined;
  readonly limit: number;
}

export interface NumberedPage {
  readonly rows: Members[];
  readonly total: number;
}

/** A store as a router uses it. All that is the same for every database is done here, and none of it in a store. */
export class Table {
  readonly store: Store;
  /** The columns that tell one row from every other. */
  private readonly identity: readonly string[];
  /** The columns that are in the path of `self`. */
  private readonly pathColumns: readonly string[];
  private readonly lists: readonly IdList[];
  private readonly notDeleted: readonly Filter[];
  private readonly writer: Writer;

  /** `key` is the properties that fill the path of `self`, the id last. Throws a `UsageError` for what is no store. */
  constructor(store: unknown, key: readonly string[]) {
    checkStore(store);
    this.store = store;
    this.pathColumns = key.filter((property) => this.has(property) !== false);
    this.identity = store.primaryKey?.length ? store.primaryKey : this.pathColumns;
    this.lists = idListsOf(store);
    this.notDeleted = notDeleted(store);
    this.writer = new Writer(store, this.identity, this.pathColumns);
  }

  /** Whether it is a column or one of `lists`. `undefined` where the store cannot tell, and takes any property. */
  has(property: string): boolean | undefined {
    return hasProperty(this.store, property);
  }

  holdsList(property: string): boolean {
    return columnOf(this.store, property).array === true;
  }

  /** Whether it can be written. A `memoryStore` also takes an optional property that none of its rows has yet. */
  takes(property: string): boolean {
    return this.store.schemaless === true || this.has(property) === true;
  }

  /** A value as the property's column has it, such as 7 for "7". `undefined` if the column cannot hold it. */
  convert(property: string, value: unknown): unknown {
    return convert(value, columnOf(this.store, property));
  }

  scope(given: unknown): Scope {
    return readScope(this.store, given);
  }

  *find({ where: filters, sort = [], limit, lock, withDeleted }: FindQuery, tx: unknown): Steps<Members[]> {
    const where = withDeleted ? normalize(this.store, filters) : this.where(filters);
    if (!where) return [];
    const rows = yield* settled(this.store.find({ where, sort: this.order(sort), limit, lock }, tx));
    return yield* this.withLists(rows, tx);
  }

  page(query: PageQuery & { readonly cursor: string | undefined }, tx: unknown): Steps<CursorPage<Members>>;
  page(query: PageQuery & { readonly offset: number }, tx: unknown): Steps<NumberedPage>;
  page(
    query: PageQuery & ({ readonly offset: number } | { readonly cursor: string | undefined }),
    tx: unknown,
  ): Steps<NumberedPage | CursorPage<Members>>;
  *page(
    query: PageQuery & ({ readonly offset: number } | { readonly cursor: string | undefined }),
    tx: unknown,
  ): Steps<NumberedPage | CursorPage<Members>> {
    const { store } = this;
    const { search, limit } = query;
    const where = this.where(search ? [...query.where, searchFilter(search)] : query.where);
    const sort = this.order(this.withoutTies(query.sort ?? [], query.where));
    if ('cursor' in query) {
      const { rows, next, prev } = yield* pageByCursor(
        store,
        { where, sort, limit, cursor: query.cursor },
        tx,
      );
      return { rows: yield* this.withLists(rows, tx), next, prev };
    }
    if (!where) return { rows: [], total: 0 };
    const { offset } = query;
    const rows = yield* settled(store.find({ where, sort, limit, offset }, tx));
    const isLast = rows.length < limit && (rows.length > 0 || offset === 0);
    const total = isLast ? offset + rows.length : yield* settled(store.count(where, tx));
    return { rows: yield* this.withLists(rows, tx), total };
  }

  insert(values: Members, tx: unknown): Steps<Members> {
    return this.inTransaction(tx, (open) => this.writer.insert(values, open));
  }

  /** A change that is `undefined` clears the column, or gives it its default where it may not be null. */
  *update(row: object, changes: Members, tx: unknown): Steps<Members> {
    if (!Object.keys(changes).length) return row as Members;
    return yield* this.inTransaction(tx, (open) => this.writer.update(row, changes, open));
  }

  remove(row: object, tx: unknown): Steps<Members> {
    return this.inTransaction(tx, (open) => this.writer.remove(row, open));
  }

  private where(filters: readonly Filter[]): Where {
    const where = normalize(this.store, filters);
    where?.push(...this.notDeleted);
    return where;
  }

  private order(sort: readonly SortKey[]): StoreOrder[] {
    return sort.map(({ property, descending }) => {
      const { nullable, array } = columnOf(this.store, property);
      if (array) throw new TypeError(`${show(property)} is a list, which has no order. Take it out of sort.`);
      return { property, descending, nulls: nullable ? 'last' : undefined };
    });
  }

  /** Ends a sort with what it lacks of the row's identity. A column that the conditions fix breaks no tie. */
  private withoutTies(sort: readonly SortKey[], where: readonly Filter[]): readonly SortKey[] {
    const isSettled = (property: string) =>
      sort.some((key) => key.property === property) ||
      where.some(
        (filter) => 'operator' in filter && filter.operator === 'eq' && filter.property === property,
      );
    // A path finds one of the caller's rows, so its columns will do, and a hidden primary key stays out of cursors.
    if (sort.length && this.identity.every(isSettled)) return sort;
    const unique = this.pathColumns.length ? this.pathColumns : this.identity;
    const lacking =
      sort.length || !unique.every(isSettled) ? unique.filter((name) => !isSettled(name)) : unique;
    const descending = sort.at(-1)?.descending ?? false;
    return [...sort, ...lacking.map((property) => ({ property, descending }))];
  }

  private *withLists(rows: object[], tx: unknown): Steps<Members[]> {
    for (const list of this.lists) yield* list.read(rows as Members[], tx);
    return rows as Members[];
  }

  /** Begins a transaction where the caller has none. */
  private *inTransaction<T>(tx: unknown, work: (tx: unknown) => Steps<T>): Steps<T> {
    return yield* tx === undefined ? settled(this.store.transaction((open) => run(work(open)))) : work(tx);
  }
}
