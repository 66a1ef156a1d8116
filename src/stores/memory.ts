import { randomUUID } from 'node:crypto';
import { isDate } from 'node:util/types';
import { isList, isRecord, ownMember, put, type Members } from '../values/json';
import { checkMembers, NAMES, rule } from '../values/options';
import { run, settled, type Steps } from '../values/steps';
import { explained, wrongValue } from '../values/usage-error';
import { checkStore } from './columns';
import { comparatorOf, compare, isNull, matcherOf, textOf } from './compare';
import { convert } from './convert';
import {
  resolveLists,
  STORE_RULES,
  type ListOptions,
  type NoLists,
  type StoreOptions,
  type WithLists,
} from './options';
import { Queue } from './queue';
import { StoreRefusal, type Awaitable, type Column, type Filter, type Store, type StoreList } from './store';

type Lists = Readonly<Record<string, ListOptions<object[]>>>;

type PairsOf<Given extends Lists> = { [Name in keyof Given]: Given[Name]['through'][number] };

export interface MemoryStoreOptions<Row = Members, Given = Lists> extends StoreOptions<
  keyof Row & string,
  Given
> {
  /** The properties that no two rows share. By default those that fill the path of `self`. */
  readonly primaryKey?: readonly (keyof Row & string)[];
}

/** A transaction of the memory stores. */
export class MemoryTransaction {
  /** Each array that it has written to, as it was before. This is what everyone else reads until it ends. */
  readonly committed = new Map<Members[], Members[]>();
  readonly undo: (() => void)[] = [];
}

/** All memory stores are one database, so that a transaction covers every array. */
const database = { queue: new Queue(), open: undefined as MemoryTransaction | undefined };

function* transact<T>(work: (tx: MemoryTransaction) => Awaitable<T>): Steps<T> {
  const tx = (database.open = new MemoryTransaction());
  try {
    return yield* settled(work(tx));
  } catch (error) {
    for (const undo of tx.undo.reverse()) undo();
    throw error;
  } finally {
    database.open = undefined;
  }
}

const ROWS = rule('an array of objects', (value) => isList(value) && value.every(isRecord));

/**
 * A store for prototypes and tests. It changes the array in place, and gives a new row an id: the next number,
 * or a UUID where the ids are text. A router's `scope` may also give it a function that tests a row.
 *
 * @example
 * app.use(resourceRouter(Note, { store: memoryStore([{ id: 1, text: 'Buy tea' }]) }));
 */
export function memoryStore<Row extends object, const Given extends Lists = NoLists>(
  rows: Row[],
  options: MemoryStoreOptions<NoInfer<Row>, Given> = {},
): Store<WithLists<Row, Given, PairsOf<Given>>, MemoryTransaction, (row: Row) => boolean> {
  return explained('memoryStore', 'the first argument', () => {
    if (!ROWS.test(rows)) throw wrongValue(rows, ROWS.expected);
    explained('memoryStore', 'the options argument', () =>
      checkMembers(options, { ...STORE_RULES, primaryKey: NAMES }),
    );
    const store = createStore(rows as Members[], options as MemoryStoreOptions);
    checkStore(store);
    return store as Store<never, MemoryTransaction, (row: Row) => boolean>;
  });
}

function createStore(rows: Members[], options: MemoryStoreOptions): Store<Members, MemoryTransaction> {
  const { version, softDelete, primaryKey } = options;
  const lists = resolveLists(options.lists, primaryKey ?? ['id'], ROWS, (pairs) =>
    createStore(pairs as Members[], {}),
  );
  const nextId = idMaker(rows);
  const visible = (tx: MemoryTransaction | undefined) =>
    (tx !== database.open && database.open?.committed.get(rows)) || rows;

  function matching(
    where: readonly Filter[],
    tx: MemoryTransaction | undefined,
    decimals?: readonly string[],
  ): Members[] {
    const readerOf = (property: string) => {
      const list = ownMember(lists, property);
      return list ? idsReader(list, tx) : (row: Members) => row[property];
    };
    return visible(tx).filter(matcherOf(where, readerOf, decimals));
  }

  const readers = (
    decimals?: readonly string[],
  ): Pick<Store<Members, MemoryTransaction>, 'count' | 'find'> => ({
    count: (where, tx) => matching(where, tx, decimals).length,
    find({ where, sort, limit = Infinity, offset = 0 }, tx) {
      const found = matching(where, tx, decimals).sort(comparatorOf(sort, decimals));
      return found.slice(offset, offset + limit).map(copy);
    },
  });

  /** Puts `row` in the place of `old`. Without `old` it appends, and without `row` it deletes. */
  function replace(old: Members | undefined, row: Members | undefined, tx: MemoryTransaction): void {
    if (tx !== database.open) {
      throw new TypeError('memoryStore: the transaction has ended. Is an await missing?');
    }
    if (!tx.committed.has(rows)) tx.committed.set(rows, [...rows]);
    const index = old ? rows.indexOf(old) : rows.length;
    rows.splice(index, old ? 1 : 0, ...(row ? [row] : []));
    tx.undo.push(() => {
      const now = row ? rows.indexOf(row) : index;
      if (now >= 0) rows.splice(now, row ? 1 : 0, ...(old ? [old] : []));
    });
  }

  return {
    database,
    columns: columnsOf(rows, options),
    schemaless: true,
    primaryKey,
    version,
    softDelete,
    lists,
    isNative: (given) => typeof given === 'function',
    transaction: (work) => database.queue.run(() => run(transact(work))),
    ...readers(),
    withDecimals(properties) {
      return { ...this, ...readers(properties) };
    },
    insert: (given, tx, key) =>
      given.map((values) => {
        const row = likeOthers(rows, values);
        const unique = primaryKey ?? key;
        for (const id of new Set([
          key.at(-1),
          unique.at(-1),
          rows[0] && 'id' in rows[0] ? 'id' : undefined,
        ])) {
          if (id !== undefined && isNull(row[id])) put(row, id, nextId(id));
        }
        const isSame = (other: Members) => unique.every((name) => compare(other[name], row[name]) === 0);
        if (unique.length && rows.some(isSame)) throw new StoreRefusal('unique', unique);
        replace(undefined, row, tx);
        return copy(row);
      }),
    update: ({ where, values, increment }, tx) =>
      matching(where, tx).map((old) => {
        const row = Object.assign(copy(old), likeOthers(rows, values));
        for (const property in values) {
          if (values[property] === undefined) Reflect.deleteProperty(row, property);
        }
        if (increment !== undefined) {
          const count = old[increment];
          row[increment] = typeof count === 'bigint' ? count + 1n : Number(count ?? 0) + 1;
        }
        replace(old, row, tx);
        return copy(row);
      }),
    delete(where, tx) {
      for (const row of matching(where, tx)) replace(row, undefined, tx);
    },
  };
}

function columnsOf(
  rows: readonly Members[],
  { version, softDelete }: MemoryStoreOptions,
): Record<string, Column> {
  if (!rows.length) return {};
  const names = new Set(
    [...rows.flatMap(Object.keys), version, softDelete].filter((name) => name !== undefined),
  );
  const isFlag = (name: string) => name === softDelete && rows.some((row) => typeof row[name] === 'boolean');
  const isArray = (name: string) =>
    rows.some((row) => isList(row[name])) && rows.every((row) => isList(row[name] ?? []));
  return Object.fromEntries(
    [...names].map((name) => [
      name,
      { type: isFlag(name) ? 'boolean' : 'other', nullable: true, array: isArray(name) },
    ]),
  );
}

function idsReader(
  { through, own, other, references }: StoreList<MemoryTransaction>,
  tx: MemoryTransaction | undefined,
) {
  const pairs = through.find({ where: [], sort: [] }, tx) as Members[];
  return (row: Members) =>
    pairs.filter((pair) => compare(pair[own], row[references]) === 0).map((pair) => pair[other]);
}

/** Paths and bodies give ids and times as text. They are stored as numbers or Dates where the other rows have those. */
function likeOthers(rows: readonly Members[], values: Members): Members {
  const row: Members = {};
  for (const [property, value] of Object.entries(values)) {
    const sample = typeof value === 'string' && rows.find((other) => !isNull(other[property]))?.[property];
    const type = isDate(sample) ? 'timestamp' : typeof sample === 'bigint' ? 'bigint' : undefined;
    const converted =
      typeof sample === 'number' ? convert(value, { type: 'float' }) : type && convert(value, { type });
    put(row, property, converted ?? copyValue(value));
  }
  return row;
}

/** An id is never given twice, or the URL of a deleted row would lead to another. */
function idMaker(rows: readonly Members[]): (property: string) => unknown {
  const first = [...rows];
  const highest = new Map<string, bigint>();
  return (property) => {
    const ids = [...first, ...rows].map((row) => row[property]).filter((id) => !isNull(id));
    if (!ids.every((id) => /^\d+$/.test(textOf(id)))) return randomUUID();
    let last = highest.get(property) ?? 0n;
    for (const id of ids) if (BigInt(textOf(id)) > last) last = BigInt(textOf(id));
    highest.set(property, ++last);
    return typeof ids[0] === 'string' ? String(last) : typeof ids[0] === 'bigint' ? last : Number(last);
  };
}

/** A row keeps its class. Objects of other classes inside it are shared, as they may have private fields. */
function copy(row: Members): Members {
  const result = Object.create(Object.getPrototypeOf(row) as object | null) as Members;
  for (const key of Object.keys(row)) put(result, key, copyValue(row[key]));
  return result;
}

function copyValue(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isList(value)) return value.map(copyValue);
  if (isDate(value)) return new Date(value);
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null ? copy(value as Members) : value;
}
