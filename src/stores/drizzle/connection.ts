import { entityKind, sql, type SQL, type Table } from 'drizzle-orm';
import { isRecord, type Members } from '../../values/json';
import { show, UsageError, wrongValue } from '../../values/usage-error';
import { queueOf } from '../queue';
import { explainingCommit, type SqliteReader } from '../refusals';
import type { Awaitable } from '../store';

export interface Statement {
  execute(values: Members): Promise<Members[]>;
}

/** The part of Drizzle's query builders that a store uses, which is the same for both dialects. */
interface Builder extends PromiseLike<Members[]> {
  from(table: Table): Builder;
  where(condition: SQL | undefined): Builder;
  orderBy(...order: SQL[]): Builder;
  limit(count: unknown): Builder;
  offset(count: unknown): Builder;
  for(strength: 'no key update'): Builder;
  values(rows: readonly Members[]): Builder;
  set(values: Members): Builder;
  returning(selection: Members): Builder;
  prepare(name?: string): Statement;
}

/** A Drizzle database, or a transaction of one. */
export interface Executor {
  select(selection: Members): Builder;
  insert(table: Table): Builder;
  update(table: Table): Builder;
  delete(table: Table): Builder;
  transaction<T>(work: (tx: Executor) => Promise<T>): Promise<T>;
  /** Only SQLite has it. */
  all(query: SQL): Promise<Members[]>;
  readonly $client?: object;
}

export interface Connection {
  readonly db: Executor;
  readonly isPostgres: boolean;
  /** Runs a query outside any transaction, so that it sees no uncommitted row. */
  read<T>(query: () => Promise<T>): Promise<T>;
  transaction<T>(work: (tx: Executor) => Awaitable<T>): Promise<T>;
}

export const sqliteReaderOf =
  (executor: Executor): SqliteReader =>
  (parts, values) =>
    executor.all(sql(parts as TemplateStringsArray, ...values));

export function connectionOf(given: unknown): Connection {
  const kind = isRecord(given)
    ? (given.constructor as { [entityKind]?: string } | undefined)?.[entityKind]
    : undefined;
  if (kind === undefined) throw wrongValue(given, 'what drizzle() returns');
  if (!['NodePgDatabase', 'PgliteDatabase', 'LibSQLDatabase'].includes(kind)) {
    throw new UsageError(
      `is a ${show(kind)}, which is not supported. Give a database of drizzle-orm/node-postgres, ` +
        'drizzle-orm/pglite or drizzle-orm/libsql, or write a Store for this one.',
    );
  }
  const db = given as Executor;
  const client = db.$client ?? db;
  const isPostgres = kind !== 'LibSQLDatabase';
  const queue = queueOf(client);
  const inTurn = async <T>(work: () => Promise<T>) => queue.run(work);
  const transaction = <T>(work: (tx: Executor) => Awaitable<T>) =>
    explainingCommit((guarded) => db.transaction(guarded), work, isPostgres ? undefined : sqliteReaderOf(db));

  // A pool gives each transaction a connection, and PGlite makes everything else wait for one.
  if (kind === 'PgliteDatabase' || 'totalCount' in client) {
    return { db, isPostgres, transaction, read: (query) => query() };
  }
  // A pg Client is one connection, so any query would join the transaction that is open on it. SQLite has one
  // writer, and fails a second at once. Its readers need wait only when they are turned away.
  const read = <T>(query: () => Promise<T>) =>
    query().catch((error: unknown) => (isBusy(error) ? inTurn(query) : Promise.reject(error as Error)));
  return {
    db,
    isPostgres,
    read: isPostgres ? inTurn : read,
    transaction: (work) => inTurn(() => transaction(work)),
  };
}

/** TRANSACTION_ACTIVE is libSQL's answer while a transaction holds the only connection, as with `:memory:`. */
function isBusy(error: unknown): boolean {
  if (!isRecord(error)) return false;
  return /^(?:TRANSACTION_ACTIVE|SQLITE_BUSY|SQLITE_LOCKED)/.test(String(error.code)) || isBusy(error.cause);
}
