import type { Table } from 'drizzle-orm';
import { checkStore } from './stores/columns';
import { connectionOf } from './stores/drizzle/connection';
import { createStore, tableRule, type Options } from './stores/drizzle/store';
import {
  STORE_RULES,
  type ListOptions,
  type NoLists,
  type StoreOptions,
  type WithLists,
} from './stores/options';
import type { Store } from './stores/store';
import { checkOptions } from './values/options';
import { explained, wrongValue } from './values/usage-error';

// These types name none of Drizzle's classes. It declares each twice, for `import` and for `require`, and the
// compiler does not take one for the other.

/** What `pgTable` or `sqliteTable` returns. */
export interface DrizzleTable {
  readonly $inferSelect: object;
}

/** What `drizzle()` returns. */
export interface DrizzleDatabase {
  transaction(work: never): unknown;
}

/** What `eq()`, `and()` or the `sql` tag returns. */
export interface DrizzleCondition {
  getSQL(): unknown;
}

type TransactionOf<Db> = Db extends { transaction(work: (tx: infer Tx) => never): unknown } ? Tx : never;
type PropertyOf<Of extends DrizzleTable> = keyof Of['$inferSelect'] & string;
type Lists = Readonly<Record<string, ListOptions<DrizzleTable>>>;

type PairsOf<Given extends Lists> = { [Name in keyof Given]: Given[Name]['through']['$inferSelect'] };
type CheckedLists<Given extends Lists, Of extends DrizzleTable> = {
  [Name in keyof Given]: ListOptions<DrizzleTable, PropertyOf<Given[Name]['through']>, PropertyOf<Of>>;
};

/**
 * A table of PostgreSQL (through pg or PGlite) or of SQLite (through libSQL), as a router's `store`. The router's
 * `scope` may give one of Drizzle's conditions, and its handlers get Drizzle's transaction.
 *
 * @example
 * const store = drizzleStore(db, tasks, {
 *   version: 'revision',
 *   softDelete: 'deletedAt',
 *   lists: { labelIds: { through: taskLabels, own: 'taskId', other: 'labelId' } },
 * });
 */
export function drizzleStore<
  Db extends DrizzleDatabase,
  Of extends DrizzleTable,
  const Given extends Lists = NoLists,
>(
  db: Db,
  table: Of,
  options: StoreOptions<PropertyOf<Of>, Given & CheckedLists<Given, Of>> = {},
): Store<WithLists<Of['$inferSelect'], Given, PairsOf<Given>>, TransactionOf<Db>, DrizzleCondition> {
  const connection = explained('drizzleStore', 'the first argument', () => connectionOf(db));
  checkOptions('drizzleStore', options, STORE_RULES);
  return explained('drizzleStore', 'the second argument', () => {
    const { test, expected } = tableRule(connection);
    if (!test(table)) throw wrongValue(table, expected);
    const store: unknown = createStore(connection, table as unknown as Table, options as unknown as Options);
    checkStore(store);
    return store as Store<never, TransactionOf<Db>, DrizzleCondition>;
  });
}
