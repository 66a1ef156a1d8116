import { put, type Members } from '../values/json';
import { settled, type Steps } from '../values/steps';
import { show } from '../values/usage-error';
import { columnOf, findColumn } from './columns';
import { compare, isNull } from './compare';
import { convert, toStored } from './convert';
import { notDeleted } from './filters';
import { idListsOf, type IdList } from './lists';
import type { Filter, Store } from './store';

/** The writes of a `Table`. Each needs a transaction, since it may take several statements. */
export class Writer {
  private readonly lists: readonly IdList[];

  constructor(
    private readonly store: Store,
    /** The columns that tell one row from every other. */
    private readonly identity: readonly string[],
    /** The columns that are in the path of `self`. */
    private readonly pathColumns: readonly string[],
  ) {
    this.lists = idListsOf(store);
  }

  *insert(given: Members, tx: unknown): Steps<Members> {
    const { store } = this;
    const values: Members = {};
    for (const [property, value] of Object.entries(given)) {
      if (value === undefined || this.isList(property)) continue;
      put(values, property, toStored(property, value, columnOf(store, property)));
    }
    if (store.version !== undefined) this.fill(values, store.version, 1);
    if (store.softDelete !== undefined && isFlag(store, store.softDelete)) {
      this.fill(values, store.softDelete, false);
    }
    const lists = this.lists.map((list) => ({ list, ids: list.toIds(given[list.property]) }));

    const [row] = (yield* settled(store.insert([values], tx, this.pathColumns))) as Members[];
    if (!row) throw new TypeError("The store's insert gave no row. Give the rows as they were stored.");
    for (const { list, ids } of lists) {
      yield* list.add(row, ids, tx);
      put(row, list.property, ids);
    }
    return row;
  }

  *update(row: object, changes: Members, tx: unknown): Steps<Members> {
    const current = row as Members;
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
    if (!where.length) {
      throw new TypeError('The store has no primary key, and no parameter of self is a column.');
    }
    return [...where, ...notDeleted(this.store)];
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

  private convert(property: string, value: unknown): unknown {
    return convert(value, columnOf(this.store, property));
  }
}

const isFlag = (store: Store, property: string) => columnOf(store, property).type === 'boolean';
