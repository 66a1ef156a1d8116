import { resourceRouter } from 'express-hypermedia';
import { Customer } from '../resources';
import type { Store } from '../store';

export function customerRoutes({ customers }: Store) {
  return resourceRouter(Customer, {
    load: ({ params }) => customers.find(params.id),
    list: ({ query, page }) => customers.page(query, page),
  });
}
