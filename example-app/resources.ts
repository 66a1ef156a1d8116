import { defineResource } from 'express-hypermedia';
import {
  linesOf,
  type AttachmentRow,
  type CustomerRow,
  type LineRow,
  type OrderRow,
} from './database/tables';
import type { Reader } from './languages';
import { paths } from './paths';
import { PRODUCTS } from './products';
import {
  amendment,
  attachmentState,
  byAttachment,
  byId,
  byLine,
  cancellation,
  customerState,
  homeState,
  lineState,
  newAttachment,
  newOrder,
  orderState,
  payment,
} from './schemas';

const isOpen = (order: OrderRow) => order.status === 'open';

const customers = { href: `${paths.customers.template}{?q}`, value: 'id', label: 'name' };
const products = Object.entries(PRODUCTS).map(([sku, { product }]) => ({ value: sku, label: product }));

export const Home = defineResource<{ currency: string }>()({
  type: 'Entrypoint',
  title: 'Tea shop',
  description: 'The one URL that a client needs to know.',
  fields: ['currency'],
  schema: homeState,
  links: {
    self: paths.home,
    'shop:orders': { href: paths.orders(), title: 'Orders' },
    'shop:customers': { href: paths.customers(), title: 'Customers' },
    'shop:feed': { href: paths.feed(), title: 'Newest orders' },
    'shop:export': { href: paths.export(), title: 'All orders in one document' },
    'shop:order': { href: paths.order.template, title: 'Open an order' },
    search: { href: `${paths.orders.template}{?q,status,sort}`, title: 'Search orders' },
  },
});

export const Customer = defineResource<CustomerRow>()({
  type: 'Customer',
  description: 'Someone who buys from the shop.',
  title: (customer) => customer.name,
  fields: ['id', 'name', 'email'],
  schema: customerState,
  params: byId,
  links: {
    self: paths.customer,
    collection: paths.customers,
    'shop:orders': (customer) => paths.orders({}, { customerId: customer.id }),
  },
  collection: {
    href: paths.customers,
    rel: 'shop:customers',
    title: 'Customers',
    search: ['name', 'email'],
    sort: ['id', 'name'],
  },
});

export const Line = defineResource<LineRow>()({
  type: 'Line',
  description: 'One product in an order.',
  title: (line) => line.product,
  fields: ['sku', 'product', 'qty', 'price'],
  schema: lineState,
  params: byLine,
  links: { self: paths.line, up: paths.order.with({ id: 'orderId' }) },
});

export const Attachment = defineResource<AttachmentRow, Reader>()({
  type: 'Attachment',
  description: 'A file that belongs to an order.',
  title: (attachment) => attachment.name,
  fields: ['name', 'mediaType', 'size'],
  schema: attachmentState,
  params: byAttachment,
  links: {
    self: paths.attachment,
    enclosure: ({ orderId, id }, { say }) => ({
      href: paths.download({ orderId, id }),
      title: say('Download'),
    }),
    collection: paths.attachments,
    up: paths.order.with({ id: 'orderId' }),
  },
  collection: {
    href: paths.attachments,
    rel: 'shop:attachments',
    title: 'Attachments',
    forms: { attach: { method: 'POST', title: 'Attach a file', schema: newAttachment } },
  },
});

export const Order = defineResource<OrderRow, Reader>()({
  type: 'Order',
  description: 'An order can be amended, paid or cancelled while it is open.',
  title: (order, { say }) => say('Order {id}', order.id),
  fields: [
    'id',
    'customerId',
    'status',
    'total',
    'placedAt',
    'address',
    'city',
    'giftWrap',
    'note',
    'paidBy',
    'cancelReason',
  ],
  schema: orderState,
  params: byId,
  links: {
    self: paths.order,
    collection: paths.orders,
    attachments: paths.attachments.with({ orderId: 'id' }),
  },
  embedded: {
    lines: { resource: Line, from: linesOf, many: true, title: 'Lines' },
    customer: { resource: Customer, key: 'customerId', title: 'Customer' },
  },
  forms: {
    pay: {
      method: 'POST',
      target: paths.payment,
      title: 'Pay',
      schema: payment,
      when: isOpen,
      returns: () => Order,
    },
    amend: { method: 'PUT', title: 'Amend', schema: amendment, when: isOpen, returns: () => Order },
    cancel: {
      method: 'POST',
      target: paths.cancellation,
      title: 'Cancel',
      schema: cancellation,
      when: isOpen,
      returns: () => Order,
    },
    delete: { method: 'DELETE', title: 'Delete' },
  },
  lockVersion: (order) => order.revision,
  views: {
    summary: {
      fields: ['id', 'status', 'total', 'placedAt', 'address'],
      links: ['customer'],
      embedded: ['customer'],
      forms: [],
    },
  },
  collection: {
    href: paths.orders,
    rel: 'shop:orders',
    title: 'Orders',
    view: 'summary',
    filter: ['status', 'customerId', 'placedAt'],
    search: ['city', 'note'],
    sort: ['id', 'total', 'placedAt'],
    choices: { customerId: customers },
    forms: {
      create: {
        method: 'POST',
        title: 'Place an order',
        schema: newOrder,
        choices: { sku: products, 'lines.sku': products },
      },
    },
  },
});
