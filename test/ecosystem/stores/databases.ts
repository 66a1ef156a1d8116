import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { createClient } from '@libsql/client';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { PrismaPg } from '@prisma/adapter-pg';
import { eq, or } from 'drizzle-orm';
import { drizzle as onLibsql } from 'drizzle-orm/libsql';
import { drizzle as onPg } from 'drizzle-orm/node-postgres';
import { drizzle as onPglite } from 'drizzle-orm/pglite';
import { memoryStore } from 'express-hypermedia';
import { drizzleStore } from 'express-hypermedia/drizzle';
import { prismaStore } from 'express-hypermedia/prisma';
import Database from 'libsql';
import pg from 'pg';
import { ECOSYSTEM, run } from '../../support/programs';
import { sqlStore } from './own-store';
import { POSTGRES_SQL, POSTGRES_TABLES, prismaSchema, SQLITE_TABLES, sqliteSql } from './tables';

// Each function here opens the database of tables.ts, and gives:
// - `stores`: `items`, `labels` and `seats`
// - `seed(data)`: replaces all rows, by SQL that passes no store. Times are ISO text, and bigints are digits.
// - `query(sql)`: the rows of a query, where there is SQL
// - `eitherTenant(a, b)`: the ORM's own condition for the items of two tenants
// - `close()`

const OPTIONS = { version: 'revision', softDelete: 'deletedAt' };
const listsThrough = (through) => ({ labelIds: { through, own: 'itemId', other: 'labelId' } });
const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

export const BLANK_ITEM = {
  tenant: 'a',
  title: 'Item',
  note: null,
  status: 'todo',
  rank: null,
  big: null,
  price: null,
  ratio: null,
  urgent: false,
  token: null,
  seenAt: null,
  extra: null,
  code: null,
  mainLabelId: null,
  lateLabelId: null,
  revision: 1,
  deletedAt: null,
};

function rowsOf({ labels = [], items = [], seats = [] }) {
  return {
    labels,
    items: items.map(({ labelIds, ...item }) => ({ ...BLANK_ITEM, ...item })),
    itemLabels: items.flatMap(({ id, labelIds = [] }) =>
      labelIds.map((labelId) => ({ itemId: id, labelId })),
    ),
    seats: seats.map((seat) => ({ guest: null, updatedAt: null, ...seat })),
  };
}

/** `literals` says how the ORM writes a `time` and a `bigint`, where that is not as text. */
function seeder(execute, { time = quoted, bigint = quoted } = {}) {
  function literal([name, value]) {
    if (value === null) return 'null';
    if (name === 'extra') return quoted(JSON.stringify(value));
    if (typeof value !== 'string') return String(value);
    return name.endsWith('At') ? time(value) : name === 'big' ? bigint(value) : quoted(value);
  }
  return async (data) => {
    const tables = Object.entries(rowsOf(data));
    for (const [table] of tables.toReversed()) await execute(`delete from ${snakeCase(table)}`);
    for (const [table, rows] of tables.filter(([, rows]) => rows.length)) {
      const names = Object.keys(rows[0]);
      const tuples = rows.map((row) => `(${names.map((name) => literal([name, row[name]]))})`);
      await execute(`insert into ${snakeCase(table)} (${names.map(snakeCase)}) values ${tuples}`);
    }
  };
}

function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), 'express-hypermedia-stores-'));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

export function inMemory() {
  const blank = { items: [{ id: 0 }], labels: [{ id: 0, name: '' }], seats: [{ hall: '', number: 0 }] };
  const arrays = rowsOf(blank);
  const decode = ([name, value]) => [
    name,
    value === null ? null : name.endsWith('At') ? new Date(value) : name === 'big' ? BigInt(value) : value,
  ];
  return {
    stores: {
      items: memoryStore(arrays.items, { ...OPTIONS, lists: listsThrough(arrays.itemLabels) }),
      labels: memoryStore(arrays.labels),
      seats: memoryStore(arrays.seats),
    },
    seed(data) {
      for (const [table, rows] of Object.entries(rowsOf(data))) {
        arrays[table].splice(
          0,
          Infinity,
          ...rows.map((row) => Object.fromEntries(Object.entries(row).map(decode))),
        );
      }
    },
    eitherTenant: (a, b) => (item) => item.tenant === a || item.tenant === b,
    close() {},
  };
}

export function ownStore() {
  const db = new Database(':memory:');
  for (const statement of sqliteSql({})) db.exec(statement);
  const columns = (types, nullable = {}) => ({
    ...Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }])),
    ...Object.fromEntries(Object.entries(nullable).map(([name, type]) => [name, { type, nullable: true }])),
  });
  const through = sqlStore(db, 'item_labels', {
    columns: columns({ itemId: 'integer', labelId: 'integer' }),
  });
  const items = sqlStore(db, 'items', {
    ...OPTIONS,
    columns: columns(
      {
        id: 'integer',
        tenant: 'text',
        title: 'text',
        status: 'text',
        urgent: 'boolean',
        revision: 'integer',
      },
      {
        ...{ note: 'text', rank: 'integer', big: 'bigint', price: 'decimal', ratio: 'float', token: 'uuid' },
        ...{ seenAt: 'timestamp', extra: 'json', code: 'text', deletedAt: 'timestamp' },
        ...{ mainLabelId: 'integer', lateLabelId: 'integer' },
      },
    ),
    lists: { labelIds: { ...listsThrough(through).labelIds, references: 'id' } },
  });
  return {
    stores: {
      items,
      labels: sqlStore(db, 'labels', { columns: columns({ id: 'integer', name: 'text' }) }),
      seats: sqlStore(db, 'seats', {
        columns: columns({ hall: 'uuid', number: 'integer' }, { guest: 'text' }),
      }),
    },
    seed: seeder((sql) => db.exec(sql), { time: Date.parse }),
    close: () => db.close(),
  };
}

async function withDrizzle(db, tables, statements, query, literals = {}) {
  for (const statement of statements) await query(statement);
  return {
    db,
    stores: {
      items: drizzleStore(db, tables.items, { ...OPTIONS, lists: listsThrough(tables.itemLabels) }),
      labels: drizzleStore(db, tables.labels),
      seats: drizzleStore(db, tables.seats),
    },
    seed: seeder(query, literals),
    query,
    eitherTenant: (a, b) => or(eq(tables.items.tenant, a), eq(tables.items.tenant, b)),
  };
}

const rowsFrom = (client) => async (sql) => (await client.query(sql)).rows;

export async function drizzleOnLibsql({ isFile = false } = {}) {
  const folder = temporaryFolder();
  const client = createClient({ url: isFile ? `file:${join(folder.path, 'test.db')}` : ':memory:' });
  const opened = await withDrizzle(
    onLibsql({ client, casing: 'snake_case' }),
    SQLITE_TABLES,
    sqliteSql({ bigint: 'blob' }),
    async (sql) => (await client.execute(sql)).rows,
    { time: Date.parse, bigint: (digits) => `cast('${digits}' as blob)` },
  );
  return { ...opened, close: () => (client.close(), folder.remove()) };
}

export async function drizzleOnPglite() {
  // PGlite uses import(), which Jest's sandbox refuses, so Node's own loader loads it.
  const { createRequire } = runInThisContext('process').getBuiltinModule('module');
  const { PGlite } = createRequire(__filename)('@electric-sql/pglite');
  const client = new PGlite();
  const db = onPglite({ client, casing: 'snake_case' });
  return {
    ...(await withDrizzle(db, POSTGRES_TABLES, POSTGRES_SQL, rowsFrom(client))),
    close: () => client.close(),
  };
}

/** `max` is the size of the pool. Without it, there is one `Client` and no pool. */
export async function drizzleOnPg(connectionString, max) {
  const client = max ? new pg.Pool({ connectionString, max }) : new pg.Client(connectionString);
  if (!max) await client.connect();
  const db = onPg({ client, casing: 'snake_case' });
  return {
    ...(await withDrizzle(db, POSTGRES_TABLES, POSTGRES_SQL, rowsFrom(client))),
    close: () => client.end(),
  };
}

/** Generates a client into a temporary folder. That needs no engine, so any program will do in its place. */
export async function generatePrisma(schema) {
  const folder = temporaryFolder();
  writeFileSync(join(folder.path, 'schema.prisma'), schema);
  await run(
    join(ECOSYSTEM, 'node_modules/.bin/prisma'),
    ['generate', '--schema', 'schema.prisma'],
    folder.path,
    {
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      CHECKPOINT_DISABLE: '1',
    },
  );
  const { PrismaClient } = await import(join(folder.path, 'client/client.ts'));
  return { ...folder, PrismaClient };
}

async function withPrisma(provider, adapterIn, statements, literals = {}) {
  const { PrismaClient, ...folder } = await generatePrisma(prismaSchema(provider));
  const prisma = new PrismaClient({ adapter: adapterIn(folder.path) });
  const execute = (sql) => prisma.$executeRawUnsafe(sql);
  for (const statement of statements) await execute(statement);
  return {
    prisma,
    stores: {
      items: prismaStore(prisma, 'item', { ...OPTIONS, lists: listsThrough('itemLabel') }),
      labels: prismaStore(prisma, 'label'),
      seats: prismaStore(prisma, 'seat'),
    },
    seed: seeder(execute, literals),
    query: (sql) => prisma.$queryRawUnsafe(sql),
    eitherTenant: (a, b) => ({ OR: [{ tenant: a }, { tenant: { equals: b } }] }),
    close: () => prisma.$disconnect().finally(folder.remove),
  };
}

/** With its default `intMode`, libSQL cannot read an integer beyond 2 ** 53. */
export function prismaOnLibsql({ isFile = false, intMode = 'bigint' } = {}) {
  return withPrisma(
    'sqlite',
    (folder) => new PrismaLibSql({ url: isFile ? `file:${join(folder, 'test.db')}` : ':memory:', intMode }),
    sqliteSql({ timestamp: 'datetime', json: 'jsonb' }),
    { time: (text) => quoted(new Date(text).toISOString().replace('Z', '+00:00')) },
  );
}

export function prismaOnPg(connectionString, max) {
  return withPrisma('postgresql', () => new PrismaPg({ connectionString, max }), POSTGRES_SQL);
}
