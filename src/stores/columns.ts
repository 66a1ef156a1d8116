import { isRecord, ownMember } from '../values/json';
import { show, UsageError, within, wrongValue } from '../values/usage-error';
import type { Column, Store } from './store';

const UNTYPED: Column = { type: 'other', nullable: true };
const METHODS = ['find', 'count', 'insert', 'update', 'delete', 'transaction'];

/** The column of a property. One of `lists` counts as an array of its ids. */
export function findColumn(store: Store, property: string): Column | undefined {
  const list = store.lists && ownMember(store.lists, property);
  if (list) return { ...columnOf(list.through, list.other), array: true, nullable: false };
  return ownMember(store.columns, property);
}

/** `findColumn` for a property that must be there. An ORM would drop a condition or a value for an unknown one. */
export function columnOf(store: Store, property: string): Column {
  const column = findColumn(store, property);
  if (column) return column;
  if (store.schemaless) return UNTYPED;
  throw new TypeError(`The store has no column ${show(property)}. It has ${namesOf(store)}.`);
}

export const namesOf = (store: Store): string => Object.keys({ ...store.columns, ...store.lists }).join(', ');

/** Throws a `UsageError` for a value that is no store, or whose `version`, `softDelete` or `lists` cannot work. */
export function checkStore(given: unknown): asserts given is Store {
  if (!isRecord(given) || !METHODS.some((name) => name in given)) {
    throw wrongValue(given, 'a store, such as memoryStore(rows) or drizzleStore(db, table)');
  }
  for (const name of METHODS) {
    if (typeof given[name] !== 'function') throw within(wrongValue(given[name], 'a function'), name);
  }
  if (!isRecord(given.columns)) throw within(wrongValue(given.columns, 'an object'), 'columns');
  if (Object(given.database) !== given.database) {
    throw within(wrongValue(given.database, 'the object that stands for the database'), 'database');
  }
  const store = given as unknown as Store;
  const { version, softDelete, primaryKey = [], lists = {} } = store;
  for (const property of primaryKey) named(store, property, 'primaryKey');
  if (version !== undefined) {
    const { type, nullable } = named(store, version, 'version');
    if (type !== 'other' && (nullable || (type !== 'integer' && type !== 'bigint'))) {
      throw within(wrongValue(version, 'an integer column that cannot be null'), 'version');
    }
  }
  if (softDelete !== undefined) {
    const { type, nullable } = named(store, softDelete, 'softDelete');
    const holdsTime = ['timestamp', 'timestamp-text', 'date', 'text', 'other'].includes(type);
    if (type !== 'boolean' && !(holdsTime && nullable)) {
      throw within(
        wrongValue(softDelete, 'a timestamp column that may be null, or a boolean one'),
        'softDelete',
      );
    }
  }
  for (const [name, { through, own, other, references }] of Object.entries(lists)) {
    if (Object.hasOwn(store.columns, name)) {
      throw within(new UsageError('is also a column. Give the list another name.'), 'lists', name);
    }
    if (through.database !== store.database) {
      throw within(
        new UsageError('is in another database. Give a table of the same one.'),
        'lists',
        name,
        'through',
      );
    }
    named(through, own, 'lists', name, 'own');
    named(through, other, 'lists', name, 'other');
    named(store, references, 'lists', name, 'references');
  }
}

function named(store: Store, property: string, ...place: string[]): Column {
  const column = ownMember(store.columns, property) ?? (store.schemaless ? UNTYPED : undefined);
  if (column) return column;
  throw within(wrongValue(property, `one of ${Object.keys(store.columns).join(', ')}`), ...place);
}
