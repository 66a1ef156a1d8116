import { sql } from 'drizzle-orm';
import { blob, customType, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { PricedLine } from '../products';

/** Euros in the program, and whole cents in the database. */
const euros = customType<{ data: number; driverData: number }>({
  dataType: () => 'integer',
  toDriver: (amount) => Math.round(amount * 100),
  fromDriver: (cents) => cents / 100,
});

export const customers = sqliteTable('customers', {
  id: integer().primaryKey(),
  name: text().notNull(),
  email: text().notNull(),
});

export const orders = sqliteTable('orders', {
  id: integer().primaryKey(),
  customerId: integer().notNull(),
  status: text({ enum: ['open', 'paid', 'cancelled'] })
    .notNull()
    .default('open'),
  lines: text({ mode: 'json' }).$type<PricedLine[]>().notNull(),
  total: euros().notNull(),
  placedAt: integer({ mode: 'timestamp_ms' }).notNull(),
  address: text({ mode: 'json' }).$type<{ street: string; city: string }>().notNull(),
  // A list searches and sorts by columns, so the city has one of its own.
  city: text()
    .notNull()
    .generatedAlwaysAs(sql`address ->> 'city'`),
  giftWrap: integer({ mode: 'boolean' }).notNull(),
  note: text().notNull(),
  paidBy: text({ enum: ['card', 'transfer', 'cash'] }),
  cancelReason: text(),
  revision: integer().notNull().default(1),
});

export const attachments = sqliteTable('attachments', {
  id: integer().primaryKey(),
  orderId: integer().notNull(),
  name: text().notNull(),
  /** What the client said that it is. */
  mediaType: text().notNull(),
  size: integer().notNull(),
  content: blob({ mode: 'buffer' }).notNull(),
});

export type CustomerRow = typeof customers.$inferSelect;
export type OrderRow = typeof orders.$inferSelect;
export type LineRow = PricedLine & { orderId: number; number: number };
export type AttachmentRow = Omit<typeof attachments.$inferSelect, 'content'>;

export const linesOf = ({ id, lines }: OrderRow): LineRow[] =>
  lines.map((line, index) => ({ ...line, orderId: id, number: index + 1 }));
