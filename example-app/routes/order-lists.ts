import { Router, type Request } from 'express';
import {
  invalidate,
  paginate,
  Problem,
  readCursor,
  readPage,
  validate,
  validateQuery,
  wantsEmbedded,
} from 'express-hypermedia';
import { orderSearch, paths } from '../paths';
import { createOrder, Order, summaryOf } from '../resources';
import { newOrder, orderFilter } from '../schemas';
import type { Store } from '../store';
import type { OrderRow } from '../store/orders';
import { allow, found } from './guards';

export function orderListRoutes({ database, orders, customers }: Store): Router {
  const router = Router();

  /** If the client asked for customers, all of the page's are loaded in one query. */
  function summaries(req: Request, rows: OrderRow[]) {
    const byId = wantsEmbedded(req, 'customer')
      ? customers.findAll(rows.map((row) => row.customerId))
      : undefined;
    return rows.map((row) => summaryOf({ ...row, customer: byId?.get(row.customerId) }));
  }

  router
    .route(paths.orders.path)
    .get(validateQuery(orderFilter), (req, res) => {
      const page = readPage(req);
      const filter = res.locals.query;
      const { rows, total } = orders.page(filter, page);
      const search = {
        method: 'GET',
        target: paths.orders(),
        title: 'Search',
        schema: orderFilter,
        values: filter,
      };
      res.hal(
        paginate(page, {
          title: 'Orders',
          items: summaries(req, rows),
          total,
          links: { search: orderSearch },
          forms: { create: createOrder, search },
        }),
      );
    })
    .post(validate(newOrder), (req, res) => {
      const id = database.transaction(() => {
        if (customers.find(req.body.customerId)) return orders.add(req.body);
        const detail = `There is no customer ${req.body.customerId}.`;
        throw new Problem({ status: 422, detail, errors: [{ pointer: '#/customerId', detail }] });
      });
      invalidate(res, paths.orders(), paths.feed());
      res.status(201).hal(Order.represent(found('order', String(id), (id) => orders.find(id))));
    })
    .all(allow('GET', 'POST'));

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
      const next = rows.length > shown.length && shown.at(-1)?.id;
      res.hal(paginate(slice, { title: 'Newest orders', items: summaries(req, shown), next }));
    })
    .all(allow('GET'));

  router
    .route(paths.export.path)
    .get((_req, res, next) => {
      function* members() {
        for (const order of orders.all()) yield summaryOf(order);
      }
      res.halStream({ title: 'All orders' }, members).catch(next);
    })
    .all(allow('GET'));

  return router;
}
