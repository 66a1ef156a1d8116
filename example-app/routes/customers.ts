import { Router } from 'express';
import { paginate, readPage } from 'express-hypermedia';
import { paths } from '../paths';
import { Customer } from '../resources';
import type { Store } from '../store';
import { allow, found } from './guards';

export function customerRoutes({ customers }: Store): Router {
  const router = Router();

  router
    .route(paths.customers.path)
    .get((req, res) => {
      const page = readPage(req);
      const { rows, total } = customers.page(page);
      res.hal(
        paginate(page, { title: 'Customers', items: rows.map((row) => Customer.represent(row)), total }),
      );
    })
    .all(allow('GET'));

  router
    .route(paths.customer.path)
    .get((req, res) => {
      res.hal(Customer.represent(found('customer', req.params.id, (id) => customers.find(id))));
    })
    .all(allow('GET'));

  return router;
}
