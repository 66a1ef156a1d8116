import type { Response } from 'express';
import { middleware } from 'express-hal';
import Serializer from 'hal-serializer';
import type { Contender } from '../contender';
import { customerState, FIELDS, orderState, type CustomerRow, type OrderRow } from './real-rows';

const orderLinks = ({ id, number, customerId }: OrderRow) => ({
  self: { href: `/orders/${id}` },
  customer: { href: `/customers/${customerId}` },
  invoice: { href: `/invoices/${id}`, title: `Invoice ${number}` },
});

const serializer = new Serializer();
serializer.register('customer', {
  whitelist: ['id', 'name', 'email'],
  links: ({ id }: CustomerRow) => ({ self: { href: `/customers/${id}` } }),
});
serializer.register('orders', {
  whitelist: [...FIELDS],
  links: orderLinks,
  embedded: { customer: { type: 'customer' } },
  topLevelMeta: (extra: object) => extra,
  topLevelLinks: { self: { href: '/orders' } },
});

const expressHalOrder = (row: OrderRow) => ({
  data: orderState(row),
  links: orderLinks(row),
  embeds: {
    customer: { data: customerState(row.customer), links: { self: `/customers/${row.customer.id}` } },
  },
});

/** express-hal has a `res.hal` of its own, with other keys than ours. */
const expressHal = (res: Response, document: object) => res.hal(document);

/** The slower libraries, which are measured on real rows only. */
export const peers: Contender<OrderRow>[] = [
  {
    name: 'express-hal',
    middleware,
    one: (res, row) => expressHal(res, expressHalOrder(row)),
    page: (res, rows) =>
      expressHal(res, {
        data: { total: rows.length },
        links: { self: '/orders' },
        embeds: { orders: rows.map(expressHalOrder) },
      }),
  },
  {
    name: 'hal-serializer',
    one: (res, row) => res.json(serializer.serialize('orders', row)),
    page: (res, rows) => res.json(serializer.serialize('orders', rows, { total: rows.length })),
  },
];
