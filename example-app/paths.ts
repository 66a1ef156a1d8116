import { route } from 'express-hypermedia';

const orders = route('/orders');
const order = orders.child('/:id');
const attachments = orders.child('/:orderId/attachments');
const attachment = attachments.child('/:id');
const customers = route('/customers');

/** Every URL of the shop, named once for both the routes and the links. */
export const paths = {
  home: route('/'),
  orders,
  order,
  line: orders.child('/:orderId/lines/:number'),
  payment: order.child('/payment'),
  cancellation: order.child('/cancellation'),
  attachments,
  attachment,
  download: attachment.child('/content'),
  feed: route('/feed'),
  export: route('/export'),
  customers,
  customer: customers.child('/:id'),
};
