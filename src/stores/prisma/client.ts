import { isRecord, valueAt, type Members } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { show, UsageError, wrongValue } from '../../values/usage-error';
import { Queue } from '../queue';
import { explainingCommit, quote, type SqliteReader } from '../refusals';
import type { Awaitable } from '../store';
import { readModels, type Model } from './schema';

/** The part of `prisma.task` that a store uses. */
export interface Delegate {
  findMany(args: Members): Promise<Members[]>;
  count(args: Members): Promise<number>;
  create(args: Members): Promise<Members>;
  createManyAndReturn(args: Members): Promise<Members[]>;
  updateManyAndReturn(args: Members): Promise<Members[]>;
  deleteMany(args: Members): Promise<unknown>;
}

/** A Prisma client, or a transaction of one. */
export interface Executor {
  $queryRawUnsafe(sql: string, ...values: unknown[]): Promise<Members[]>;
  $executeRawUnsafe(sql: string): Promise<unknown>;
  $transaction<T>(work: (tx: Executor) => Promise<T>, options: Members): Promise<T>;
}

export interface Client {
  readonly prisma: Executor;
  readonly isPostgres: boolean;
  /** By the client's property, such as `taskLabel`. */
  readonly models: ReadonlyMap<string, Model>;
  /** A model's table, for raw SQL on PostgreSQL. */
  tableOf(model: Model): string;
  /** Runs queries outside any transaction, so that they see no uncommitted row. */
  read<T>(queries: () => Promise<T>): Promise<T>;
  transaction<T>(work: (tx: Executor) => Awaitable<T>): Promise<T>;
}

/** Prisma gives a transaction 2 s to begin and 5 s to end, which writers that queue for one row soon exceed. */
const PATIENCE = 60_000;

const propertyOf = ({ modelName }: Model) => modelName.charAt(0).toLowerCase() + modelName.slice(1);

export const delegateOf = (executor: Executor, model: Model) =>
  Reflect.get(executor, propertyOf(model)) as Delegate;

export const sqliteReaderOf =
  (executor: Executor): SqliteReader =>
  (parts, values) =>
    executor.$queryRawUnsafe(parts.join('?'), ...values);

export function clientOf(given: unknown): Client {
  const isClient = isRecord(given) && typeof given.$transaction === 'function' && '$connect' in given;
  if (!isClient) throw wrongValue(given, 'a PrismaClient');
  return connect(given);
}

const connect = memoByObject((given: Members): Client => {
  const config = given._engineConfig;
  const [provider, schema] = [valueAt(config, ['activeProvider']), valueAt(config, ['inlineSchema'])];
  if (typeof schema !== 'string' || !/^7\./.test(String(valueAt(config, ['clientVersion'])))) {
    throw new UsageError('is not a client of Prisma 7, the only version that is supported.');
  }
  if (provider !== 'postgresql' && provider !== 'sqlite') {
    throw new UsageError(
      `has the provider ${show(provider)}, which is not supported. Use postgresql or sqlite, or write a Store for it.`,
    );
  }
  const prisma = given as unknown as Executor;
  const isPostgres = provider === 'postgresql';
  const patience = (name: string) =>
    Math.max(PATIENCE, Number(valueAt(config, ['transactionOptions', name]) ?? 0));
  const options = { maxWait: patience('maxWait'), timeout: patience('timeout') };
  const namespace = valueAt(config, ['adapter', 'options', 'schema']) as string | undefined;
  const common = {
    prisma,
    isPostgres,
    models: new Map(readModels(schema, isPostgres).map((model) => [propertyOf(model), model])),
    tableOf: (model: Model) => `${quote(model.namespace ?? namespace ?? 'public')}.${quote(model.name)}`,
  };
  if (isPostgres) {
    return {
      ...common,
      read: (queries) => queries(),
      transaction: (work) =>
        explainingCommit((guarded) => prisma.$transaction(guarded, options), work, undefined),
    };
  }
  const queue = new Queue();
  const transact = sqliteTransactor(prisma, options);
  return {
    ...common,
    read: async (queries) => queue.run(queries),
    transaction: async (work) => queue.run(() => explainingCommit(transact, work, sqliteReaderOf(prisma))),
  };
});

const DEFERRED_VIOLATION =
  'select 1 as found from sqlite_master as t, pragma_foreign_key_check(t.name) ' +
  "where t.type = 'table' and t.sql like '%initially%deferred%' limit 1";

/** Works around two faults of @prisma/adapter-libsql with @libsql/client 0.17. */
function sqliteTransactor(prisma: Executor, options: Members) {
  let isByStatements: boolean | undefined;
  return async <T>(work: (tx: Executor) => Promise<T>): Promise<T> => {
    // $transaction takes the connection away and opens another, and with `:memory:` that is an empty database.
    if ((isByStatements ??= await isOneConnectionInMemory(prisma))) return byStatements(prisma, work);
    return prisma.$transaction(async (tx) => {
      const result = await work(tx);
      // A commit that fails is never rolled back, and the database stays locked. So this fails first.
      if ((await tx.$queryRawUnsafe(DEFERRED_VIOLATION)).length) {
        throw Object.assign(new Error('FOREIGN KEY constraint failed'), { rawCode: 787 });
      }
      return result;
    }, options);
  };
}

async function isOneConnectionInMemory(prisma: Executor): Promise<boolean> {
  const [main] = await prisma.$queryRawUnsafe("select file from pragma_database_list where name = 'main'");
  if (main?.file) return false;
  // A driver with a pool ends the transaction after each statement, and then there is none to roll back.
  await prisma.$executeRawUnsafe('begin');
  return prisma.$executeRawUnsafe('rollback').then(
    () => true,
    () => false,
  );
}

async function byStatements<T>(prisma: Executor, work: (tx: Executor) => Promise<T>): Promise<T> {
  await prisma.$executeRawUnsafe('begin');
  try {
    const result = await work(prisma);
    await prisma.$executeRawUnsafe('commit');
    return result;
  } catch (error) {
    await prisma.$executeRawUnsafe('rollback');
    throw error;
  }
}
