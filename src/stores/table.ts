import { put, type Members } from '../values/json';
import { run, settled, type Steps } from '../values/steps';
import { show } from '../values/usage-error';
import { checkStore, columnOf, findColumn } from './columns';
import { compare, isNull } from './compare';
import type { Search, SortKey } from './conditions';
import { convert, toStored } from './convert';
import { normalize, searchFilter, type Where } from './filters';
import { pageByCursor, type CursorPage } from './keyset';
import { idListsOf, type IdList } from './lists';
import { hasProperty, readScope, type Scope } from './scope';
import type { Filter, Store, StoreOrder } from './store';

export interface FindQuery {
  readonly where: readonly Filter[];
  readonly sort?: readonly SortKey[] | undefined;
  readonly limit?: number | undefined;
  readonly lock?: boolean | undefined;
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

  /** `key` is the properties that fill the path of `self`, the id last. Throws a `UsageError` for what is no store. */
  constructor(store: unknown, key: readonly string[]) {
    checkStore(store);
    this.store = store;
    this.pathColumns = key.filter((property) => this.has(property) !== false);
    this.identity = store.primaryKey?.length ? store.primaryKey : this.pathColumns;
    this.lists = idListsOf(store);
    this.notDeleted = notDeleted(store);
  }

  /** Whether it is a column or one of `lists`. `undefined` where the store cannot tell, and takes any property. */
  has(property: string): boolean | undefined {
    return hasProperty(this.store, property);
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

  *find({ where: filters, sort = [], limit, lock }: FindQuery, tx: unknown): Steps<Members[]> {
    const where = this.where(filters);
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

  *insert(given: Members, tx: unknown): Steps<Members> {
    if (tx === undefined) return yield* this.inTransaction((own) => this.insert(given, own));
    const { store } = this;
    const values: Members = {};
    for (const [property, value] of Object.entries(given)) {
      if (value === undefined || this.isList(property)) continue;
      put(values, property, toStored(property, value, columnOf(store, property)));
    }
    if (store.version !== undefined) this.fill(values, store.version, 1);
    if (store.softDelete !== undefined && isFlag(store, store.softDelete))
      this.fill(values, store.softDelete, false);
    const lists = this.lists.map((list) => ({ list, ids: list.toIds(given[list.property]) }));

    const [row] = (yield* settled(store.insert([values], tx, this.pathColumns))) as Members[];
    if (!row) throw new TypeError("The store's insert gave no row. Give the rows as they were stored.");
    for (const { list, ids } of lists) {
      yield* list.add(row, ids, tx);
      put(row, list.property, ids);
    }
    return row;
  }

  /** A change that is `undefined` clears the column, or gives it its default where it may not be null. */
  *update(row: object, changes: Members, tx: unknown): Steps<Members> {
    const current = row as Members;
    if (!Object.keys(changes).length) return current;
    if (tx === undefined) return yield* this.inTransaction((own) => this.update(row, changes, own));
    const values: Members = {};
    for (const [property, value] of Object.entries(changes)) {
      if (this.isList(property) || this.isFixed(property, current[property], value)) continue;
      const column = columnOf(this.store, property);
      const cleared = column.nullable && !this.store.schemaless ? null : undefined;
      put(values, property, value === undefined ? cleared : toStored(property, value, column));
    }
    let isChanged = Object.keys(values).length > 0;
    const written: Members = {};
    for (const list of this.lists.filter(({ property }) => Object.hasOwn(changes, property))) {
      const ids = list.toIds(changes[list.property]);
      put(written, list.property, ids);
      if (yield* list.write(current, ids, tx)) isChanged = true;
    }
    if (!isChanged) return current;
    return yield* this.keepLists(yield* this.write(current, values, tx), { ...current, ...written }, tx);
  }

  *remove(row: object, tx: unknown): Steps<Members> {
    if (tx === undefined) return yield* this.inTransaction((own) => this.remove(row, own));
    const { store } = this;
    const current = row as Members;
    const { softDelete } = store;
    if (softDelete !== undefined) {
      const mark = isFlag(store, softDelete) || this.convert(softDelete, new Date());
      return yield* this.keepLists(yield* this.write(current, { [softDelete]: mark }, tx), current, tx);
    }
    const where = this.whereIs(current);
    if (!store.primaryKey?.length) this.expectOne(yield* settled(store.count(where, tx)));
    for (const list of this.lists) yield* list.delete(current, [], tx);
    yield* settled(store.delete(where, tx));
    return current;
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

  /** Gives a row that was just written the lists that are known already, and reads the others. */
  private *keepLists(row: Members, known: Members, tx: unknown): Steps<Members> {
    for (const list of this.lists) {
      if (known[list.property]) put(row, list.property, known[list.property]);
      else yield* list.read([row], tx);
    }
    return row;
  }

  private *write(row: Members, values: Members, tx: unknown): Steps<Members> {
    const { store } = this;
    const where = this.whereIs(row);
    const rows =
      store.version === undefined && !Object.keys(values).length
        ? yield* settled(store.find({ where, sort: [] }, tx))
        : yield* settled(store.update({ where, values, increment: store.version }, tx));
    this.expectOne(rows.length);
    return rows[0] as Members;
  }

  private whereIs(row: Members): Filter[] {
    const where = this.identity.map((property): Filter => {
      const value = this.convert(property, row[property]);
      if (value !== undefined) return { property, operator: 'eq', value };
      throw new TypeError(
        `The row to be written has ${show(row[property])} as its ${property}, which identifies it.`,
      );
    });
    if (!where.length)
      throw new TypeError('The store has no primary key, and no parameter of self is a column.');
    return [...where, ...this.notDeleted];
  }

  private expectOne(count: number): void {
    if (count === 0) throw new Error('The row to be written is no longer in the store.');
    if (count === 1) return;
    throw new TypeError(
      `${count} rows have the same ${this.identity.join(' and ')}. Give the store a primary key.`,
    );
  }

  /** Whether a property is one that no update sets. Throws if the change would give it another value. */
  private isFixed(property: string, stored: unknown, given: unknown): boolean {
    const { version, softDelete } = this.store;
    const isKey = this.identity.includes(property) || this.pathColumns.includes(property);
    if (!isKey && property !== version && property !== softDelete) return false;
    if (isNull(given) ? isNull(stored) : compare(stored, this.convert(property, given)) === 0) return true;
    const role = isKey
      ? 'identifies the row'
      : `is the store's ${property === version ? 'version' : 'softDelete'}`;
    throw new TypeError(
      `update: ${property} ${role}, so it cannot be changed to ${show(given)}. ` +
        "Leave it out of the changes, or make it read-only in the form's schema.",
    );
  }

  private isList(property: string): boolean {
    return this.lists.some((list) => list.property === property);
  }

  private fill(values: Members, property: string, value: unknown): void {
    if (!findColumn(this.store, property)?.hasDefault) values[property] ??= this.convert(property, value);
  }

  private inTransaction<T>(work: (tx: unknown) => Steps<T>): Steps<T> {
    return settled(this.store.transaction((tx) => run(work(tx ?? null))));
  }
}

const isFlag = (store: Store, property: string) => columnOf(store, property).type === 'boolean';

function notDeleted(store: Store): Filter[] {
  const { softDelete: property } = store;
  if (property === undefined) return [];
  const isUnset: Filter = { property, operator: 'null', value: true };
  const isFalse: Filter = { property, operator: 'eq', value: false };
  const { type, nullable } = columnOf(store, property);
  if (type !== 'boolean' && type !== 'other') return [isUnset];
  return [nullable ? { anyOf: [[isUnset], [isFalse]] } : isFalse];
}
