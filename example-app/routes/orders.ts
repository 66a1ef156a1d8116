import { resourceRouter } from 'express-hypermedia';
import { drizzleStore } from 'express-hypermedia/drizzle';
import type { Database } from '../database/open';
import { customers, linesOf, orders } from '../database/tables';
import { readerOf } from '../languages';
import { priced } from '../products';
import { Customer, Line, Order } from '../resources';

/** A store finds, lists and deletes the rows, so only what is particular to the shop is written here. */
export function orderRouters(db: Database) {
  const customerRouter = resourceRouter(Customer, { store: drizzleStore(db, customers) });

  const orderRouter = resourceRouter(Order, {
    context: readerOf,
    store: drizzleStore(db, orders, { version: 'revision' }),
    // This router embeds an order's customer, and refuses an order for one that does not exist.
    related: { customer: customerRouter },
    forms: {
      create({ input: { sku, qty, lines = [], ...order }, insert }) {
        const wanted = sku ? [{ sku, qty }, ...lines] : lines;
        return insert({ ...order, ...priced(wanted), placedAt: new Date() });
      },
      // The store would do this by itself, as it does for `delete`.
      amend: ({ changes, update }) => update(changes),
      pay: ({ input, update }) => update({ status: 'paid', paidBy: input.method }),
      cancel: ({ input, update }) => update({ status: 'cancelled', cancelReason: input.reason }),
    },
  });

  const lineRouter = resourceRouter(Line, {
    parent: orderRouter,
    load: ({ parent, params }) => linesOf(parent)[params.number - 1],
  });

  return { customerRouter, orderRouter, lineRouter };
}

export type OrderRouter = ReturnType<typeof orderRouters>['orderRouter'];
