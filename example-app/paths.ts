import { route } from 'express-hypermedia';

/** Every URL of the shop, named once for both the router and the links. */
export const paths = {
  home: route('/'),
  orders: route('/orders'),
  order: route('/orders/:id'),
  line: route('/orders/:orderId/lines/:number'),
  payment: route('/orders/:id/payment'),
  cancellation: route('/orders/:id/cancellation'),
  feed: route('/feed'),
  export: route('/export'),
  customers: route('/customers'),
  customer: route('/customers/:id'),
};

export const orderSearch = `${paths.orders.template}{?q,status,sort}`;
