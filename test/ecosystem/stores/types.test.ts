import { diagnose } from '../../support/typescript';
import { generatePrisma } from './databases';
import { prismaSchema } from './tables';

const PRELUDE = `
import { memoryStore, type Store } from 'express-hypermedia';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function partsOf<Row extends object, Tx, Native>(store: Store<Row, Tx, Native>): { row: Row; tx: Tx; native: Native };
`;

const MEMORY = `
const pairs = [{ noteId: 1, tagId: 'a' }];
const { row } = partsOf(memoryStore([{ id: 1 }], { lists: { tagIds: { through: pairs, own: 'noteId', other: 'tagId' } } }));
export const isExact: Same<typeof row, { id: number; tagIds: string[] }> = true;
// @ts-expect-error
memoryStore([{ id: 1 }], { version: 'revision' });
`;

const DRIZZLE = `
import { eq } from 'drizzle-orm';
import { drizzle as onLibsql } from 'drizzle-orm/libsql';
import { drizzle } from 'drizzle-orm/node-postgres';
import { integer, pgTable, timestamp, uuid } from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { drizzleStore } from 'express-hypermedia/drizzle';
const db = drizzle('');
const tasks = pgTable('tasks', { id: integer().primaryKey(), deletedAt: timestamp() });
const pairs = pgTable('pairs', { taskId: integer().notNull(), labelId: uuid().notNull() });
const parts = partsOf(drizzleStore(db, tasks, {
  softDelete: 'deletedAt',
  lists: { labelIds: { through: pairs, own: 'taskId', other: 'labelId' } },
}));
export const isExact: Same<typeof parts.row, { id: number; deletedAt: Date | null; labelIds: string[] }> = true;
export const found: Promise<{ id: number }[]> = parts.tx.select().from(tasks);
parts.native = eq(tasks.id, 1);
const notes = sqlite.sqliteTable('notes', { id: sqlite.text().primaryKey() });
export const written: PromiseLike<unknown> = partsOf(drizzleStore(onLibsql(''), notes)).tx.delete(notes);
// @ts-expect-error
drizzleStore(db, tasks, { version: 'revision' });
// @ts-expect-error
drizzleStore(db, tasks, { lists: { labelIds: { through: pairs, own: 'task_id', other: 'labelId' } } });
`;

const PRISMA = `
import { prismaStore } from 'express-hypermedia/prisma';
declare const prisma: PrismaClient;
const parts = partsOf(prismaStore(prisma, 'label', { lists: { itemIds: { through: 'itemLabel', own: 'labelId', other: 'itemId' } } }));
export const isExact: Same<typeof parts.row, { id: number; name: string; itemIds: number[] }> = true;
export const found: Promise<{ title: string }[]> = parts.tx.item.findMany();
parts.native = { OR: [{ pairs: { some: { itemId: 1 } } }] };
export const status: 'doing' | 'done' | 'todo' = partsOf(prismaStore(prisma.$extends({}), 'item')).row.status;
// @ts-expect-error
parts.native = { nmae: 'x' };
// @ts-expect-error
prismaStore(prisma, 'task');
// @ts-expect-error
prismaStore(prisma, 'item', { softDelete: 'deleted' });
// @ts-expect-error
prismaStore(prisma, 'item', { lists: { ids: { through: 'itemLabel', own: 'item', other: 'labelId' } } });
`;

test("a store's row, transaction and condition are inferred, and its options are checked", async () => {
  const { path, remove } = await generatePrisma(prismaSchema('postgresql'));
  const sources = {
    'memory.ts': PRELUDE + MEMORY,
    'drizzle.cts': PRELUDE + DRIZZLE,
    'drizzle.mts': PRELUDE + DRIZZLE,
    'prisma.ts': `import type { PrismaClient } from '${path}/client/client';${PRELUDE}${PRISMA}`,
  };
  const diagnostics = diagnose(sources);
  remove();
  expect(diagnostics).toEqual([]);
});
