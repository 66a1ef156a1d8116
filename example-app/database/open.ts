import { setImmediate } from 'node:timers/promises';
import type { Client, InStatement } from '@libsql/client' with { 'resolution-mode': 'import' };
import { drizzle } from 'drizzle-orm/libsql/sqlite3';
import { seed } from './seed';

/** A real application would have drizzle-kit write this from tables.ts. */
const CREATE_TABLES = `
  PRAGMA foreign_keys = ON;
  CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL);
  CREATE TABLE orders (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    customerId INTEGER NOT NULL REFERENCES customers,
    status TEXT NOT NULL DEFAULT 'open',
    lines TEXT NOT NULL,
    total INTEGER NOT NULL,
    placedAt INTEGER NOT NULL,
    address TEXT NOT NULL,
    city TEXT NOT NULL GENERATED ALWAYS AS (address ->> 'city'),
    giftWrap INTEGER NOT NULL,
    note TEXT NOT NULL,
    paidBy TEXT,
    cancelReason TEXT,
    revision INTEGER NOT NULL DEFAULT 1
  );
  CREATE TABLE attachments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    orderId INTEGER NOT NULL REFERENCES orders ON DELETE CASCADE,
    name TEXT NOT NULL,
    mediaType TEXT NOT NULL,
    size INTEGER NOT NULL,
    content BLOB NOT NULL
  );
`;

/**
 * A database in memory has one connection, and libSQL refuses a query while a transaction holds it. A store waits for
 * its turn. This makes the queries that are written by hand wait too.
 */
function waitWhenBusy(client: Client): void {
  const execute = client.execute.bind(client);
  client.execute = (statement: InStatement) =>
    execute(statement).catch(async (error: unknown) => {
      if (!(error instanceof Error && 'code' in error && error.code === 'TRANSACTION_ACTIVE')) throw error;
      await setImmediate();
      return client.execute(statement);
    });
}

/** SQLite in memory, with sample data. */
export async function openDatabase() {
  const db = drizzle(':memory:');
  waitWhenBusy(db.$client);
  await db.$client.executeMultiple(CREATE_TABLES);
  await seed(db);
  return db;
}

export type Database = Awaited<ReturnType<typeof openDatabase>>;
