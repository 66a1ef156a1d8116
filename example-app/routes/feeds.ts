import { Router } from 'express';
import { methodNotAllowed, paginate, Problem, readCursor, wantsEmbedded } from 'express-hypermedia';
import { readerOf, type Reader } from '../languages';
import { paths } from '../paths';
import { Order } from '../resources';
import type { Store } from '../store';
import type { OrderRow } from '../store/orders';

const summaryOf = (order: OrderRow, context: Reader) => Order.represent(order, { view: 'summary', context });

/** Two further lists of orders, as handlers written by hand. */
export function feedRoutes({ orders, customers }: Store): Router {
  const router = Router();

  router
    .route(paths.feed.path)
    .get((req, res) => {
      const reader = readerOf(req);
      const slice = readCursor(req);
      const before = Number(slice.cursor ?? Number.MAX_SAFE_INTEGER);
      if (!Number.isSafeInteger(before)) {
        throw new Problem({ status: 400, detail: reader.say('cursor must come from a next link') });
      }
      // One row more than the limit tells whether there is a next slice.
      const rows = orders.before(before, slice.limit + 1);
      const shown = rows.slice(0, slice.limit);
      const items = (wantsEmbedded(req, 'customer') ? customers.addTo(shown) : shown).map((order) =>
        summaryOf(order, reader),
      );
      const next = rows.length > shown.length && shown.at(-1)?.id;
      res.hal(paginate(slice, { title: reader.say('Newest orders'), items, next }));
    })
    .all(methodNotAllowed());

  router
    .route(paths.export.path)
    .get((req, res, next) => {
      const reader = readerOf(req);
      function* members() {
        for (const order of orders.all()) yield summaryOf(order, reader);
      }
      res.halStream({ title: reader.say('All orders') }, members).catch(next);
    })
    .all(methodNotAllowed());

  return router;
}
