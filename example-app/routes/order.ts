import { Router, type Request, type Response } from 'express';
import { checkVersion, invalidate, Problem, validate, wantsEmbedded } from 'express-hypermedia';
import { paths } from '../paths';
import { isOpen, Line, Order } from '../resources';
import { amendment, cancellation, deletion, payment } from '../schemas';
import type { Store } from '../store';
import type { OrderRow } from '../store/orders';
import { allow, found } from './guards';

export function orderRoutes({ database, orders, customers }: Store): Router {
  const router = Router();
  const load = (id: string) => found('order', id, (id) => orders.find(id));

  /** The version and the status are checked inside the transaction, so no other write can come between. */
  function change(req: Request<{ id: string }>, res: Response, changes: Partial<OrderRow>) {
    const changed = database.transaction(() => {
      const order = load(req.params.id);
      checkVersion(req, order.revision);
      if (!isOpen(order)) {
        throw new Problem({ status: 409, detail: `Order ${order.id} is already ${order.status}.` });
      }
      orders.save({ ...order, ...changes });
      return load(req.params.id);
    });
    invalidate(res, paths.order(changed), paths.orders(), paths.feed());
    res.hal(Order.represent(changed));
  }

  router
    .route(paths.order.path)
    .get((req, res) => {
      const order = load(req.params.id);
      const customer = wantsEmbedded(req, 'customer') ? customers.find(order.customerId) : undefined;
      res.hal(Order.represent({ ...order, customer }));
    })
    .put(validate(amendment), (req, res) => change(req, res, req.body))
    .patch(validate(amendment.partial()), (req, res) => change(req, res, req.body))
    .delete(validate(deletion), (req, res) => {
      database.transaction(() => {
        const order = load(req.params.id);
        checkVersion(req, order.revision);
        orders.delete(order.id);
      });
      invalidate(res, paths.orders(), paths.feed());
      res.status(204).end();
    })
    .all(allow('GET', 'PUT', 'PATCH', 'DELETE'));

  router
    .route(paths.payment.path)
    .post(validate(payment), (req, res) => change(req, res, { status: 'paid', paidBy: req.body.method }))
    .all(allow('POST'));

  router
    .route(paths.cancellation.path)
    .post(validate(cancellation), (req, res) =>
      change(req, res, { status: 'cancelled', cancelReason: req.body.reason }),
    )
    .all(allow('POST'));

  router
    .route(paths.line.path)
    .get((req, res) => {
      const { lines = [] } = load(req.params.orderId);
      res.hal(Line.represent(found('line', req.params.number, (number) => lines[number - 1])));
    })
    .all(allow('GET'));

  return router;
}
