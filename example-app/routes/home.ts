import { Router } from 'express';
import { orderSearch, paths } from '../paths';
import { allow } from './guards';

export function homeRoutes(): Router {
  const router = Router();

  router
    .route(paths.home.path)
    .get((_req, res) => {
      res.hal({
        title: 'Tea shop',
        state: { currency: 'EUR' },
        links: {
          'shop:orders': { href: paths.orders(), title: 'Orders' },
          'shop:customers': { href: paths.customers(), title: 'Customers' },
          'shop:feed': { href: paths.feed(), title: 'Newest orders' },
          'shop:export': { href: paths.export(), title: 'All orders in one document' },
          'shop:order': { href: paths.order.template, title: 'Open an order' },
          search: { href: orderSearch, title: 'Search orders' },
        },
      });
    })
    .all(allow('GET'));

  return router;
}
