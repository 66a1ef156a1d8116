import { Router } from 'express';
import { methodNotAllowed, paginate, Problem, readCursor, wantsEmbedded } from 'express-hypermedia';
import { paths } from '../paths';
import { Order } from '../resources';
import type { Store } from '../store';
import type { OrderRow } from '../store/orders';

const summaryOf = (order: OrderRow) => Order.represent(order, { view: 'summary' });

/** Two further lists of orders, as handlers written by hand. */
export function feedRoutes({ orders, customers }: Store): Router {
  const router = Router();

  router
    .route(paths.feed.path)
    .get((req, res) => {
      const slice = readCursor(req);
      const before = Number(slice.cursor ?? Number.MAX_SAFE_INTEGER);
      if (!Number.isSafeInteger(before)) {
        throw new Problem({ status: 400, detail: 'cursor must come from a next link' });
      }
      // One row more than the limit tells whether there is a next slice.
      const rows = orders.before(before, slice.limit + 1);
      const shown = rows.slice(0, slice.limit);
      const items = (wantsEmbedded(req, 'customer') ? customers.addTo(shown) : shown).map(summaryOf);
      const next = rows.length > shown.length && shown.at(-1)?.id;
      res.hal(paginate(slice, { title: 'Newest orders', items, next }));
    })
    .all(methodNotAllowed());

  router
    .route(paths.export.path)
    .get((_req, res, next) => {
      function* members() {
        for (const order of orders.all()) yield summaryOf(order);
      }
      res.halStream({ title: 'All orders' }, members).catch(next);
    })
    .all(methodNotAllowed());

  return router;
}
