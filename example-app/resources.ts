import { defineResource } from 'express-hypermedia';
import { orderSearch, paths } from './paths';
import { amendment, cancellation, deletion, newOrder, payment } from './schemas';
import type { CustomerRow } from './store/customers';
import type { LineRow, OrderRow } from './store/orders';

export const isOpen = (order: OrderRow) => order.status === 'open';

export const createOrder = {
  method: 'POST',
  target: paths.orders(),
  title: 'Place an order',
  schema: newOrder,
};

export const Home = defineResource<{ currency: string }>({
  type: 'Entrypoint',
  title: 'Tea shop',
  description: 'The one URL that a client needs to know.',
  fields: ['currency'],
  links: {
    'shop:orders': { href: paths.orders(), title: 'Orders' },
    'shop:customers': { href: paths.customers(), title: 'Customers' },
    'shop:feed': { href: paths.feed(), title: 'Newest orders' },
    'shop:export': { href: paths.export(), title: 'All orders in one document' },
    'shop:order': { href: paths.order.template, title: 'Open an order' },
    search: { href: orderSearch, title: 'Search orders' },
  },
});

export const Customer = defineResource<CustomerRow>({
  type: 'Customer',
  description: 'Someone who buys from the shop.',
  title: (customer) => customer.name,
  fields: ['id', 'name', 'email'],
  links: {
    self: paths.customer,
    collection: paths.customers,
    'shop:orders': (customer) => paths.orders({}, { customerId: customer.id }),
  },
  collection: { href: paths.customers(), rel: 'shop:customers' },
});

export const Line = defineResource<LineRow>({
  type: 'Line',
  description: 'One product in an order.',
  title: (line) => line.product,
  fields: { sku: 'sku', product: 'product', qty: 'qty', price: (line) => line.cents / 100 },
  links: { self: paths.line, up: (line) => paths.order({ id: line.orderId }) },
});

export const Order = defineResource<OrderRow, unknown, 'summary'>({
  type: 'Order',
  description: 'An order can be amended, paid or cancelled while it is open.',
  title: (order) => `Order ${order.id}`,
  fields: {
    id: 'id',
    status: 'status',
    total: (order) => order.total / 100,
    placedAt: 'placedAt',
    address: 'address',
    giftWrap: 'giftWrap',
    note: 'note',
    paidBy: 'paidBy',
    cancelReason: 'cancelReason',
  },
  links: {
    self: paths.order,
    collection: paths.orders,
    customer: (order) => paths.customer({ id: order.customerId }),
  },
  embedded: { lines: { resource: Line }, customer: { resource: Customer } },
  forms: {
    pay: { method: 'POST', target: paths.payment, title: 'Pay', schema: payment, when: isOpen },
    amend: { method: 'PUT', title: 'Amend', schema: amendment, when: isOpen },
    cancel: {
      method: 'POST',
      target: paths.cancellation,
      title: 'Cancel',
      schema: cancellation,
      when: isOpen,
    },
    delete: { method: 'DELETE', title: 'Delete', schema: deletion },
  },
  version: (order) => order.revision,
  views: {
    summary: { fields: ['id', 'status', 'total', 'placedAt', 'address'], links: ['customer'], forms: [] },
  },
  collection: { href: paths.orders(), rel: 'shop:orders', forms: { create: createOrder } },
});

export const summaryOf = (order: OrderRow) => Order.represent(order, { view: 'summary' });
