import { desc, eq, gt, lt } from 'drizzle-orm';
import type { RequestHandler } from 'express';
import { invalidate, paginate, Problem, readCursor, wantsEmbedded } from 'express-hypermedia';
import type { Database } from '../database/open';
import { customers, orders, type OrderRow } from '../database/tables';
import { readerOf, type Reader } from '../languages';
import { paths } from '../paths';
import { Order } from '../resources';
import { readOnly } from './read-only';

// Two further lists of orders, as ordinary Express handlers.

const summaryOf = (order: OrderRow, context: Reader) => Order.represent(order, { view: 'summary', context });

export const feedRoute = (db: Database) =>
  readOnly(paths.feed, async (req, res) => {
    const reader = readerOf(req);
    const slice = readCursor(req);
    const before = Number(slice.cursor ?? Number.MAX_SAFE_INTEGER);
    if (!Number.isSafeInteger(before)) {
      throw new Problem({ status: 400, detail: reader.say('cursor must come from a next link') });
    }
    const rows = await db
      .select({ order: orders, customer: customers })
      .from(orders)
      .innerJoin(customers, eq(customers.id, orders.customerId))
      .where(lt(orders.id, before))
      .orderBy(desc(orders.id))
      // One row more than the limit tells whether there is a next slice.
      .limit(slice.limit + 1);
    const shown = rows.slice(0, slice.limit);
    const embeds = wantsEmbedded(req, 'customer');
    const items = shown.map(({ order, customer }) =>
      summaryOf({ ...order, ...(embeds && { customer }) }, reader),
    );
    const next = rows.length > shown.length && shown.at(-1)?.order.id;
    res.hal(paginate(slice, { title: reader.say('Newest orders'), items, next }));
  });

/** A write to an order tells caching clients that it and its collection are stale. The feed shows orders too. */
export const invalidateFeed: RequestHandler = (req, res, next) => {
  if (['POST', 'PUT', 'PATCH', 'DELETE'].includes(req.method)) invalidate(res, paths.feed());
  next();
};

export const exportRoute = (db: Database) =>
  readOnly(paths.export, (req, res) => {
    const reader = readerOf(req);
    // In batches, so that no statement stays open while a slow client downloads.
    async function* members() {
      for (let id: number | undefined = 0; id !== undefined;) {
        const batch: OrderRow[] = await db
          .select()
          .from(orders)
          .where(gt(orders.id, id))
          .orderBy(orders.id)
          .limit(100);
        for (const order of batch) yield summaryOf(order, reader);
        id = batch.at(-1)?.id;
      }
    }
    return res.halStream({ title: reader.say('All orders') }, members);
  });
