import type { Response } from 'express';
import { middleware } from 'express-hal';
import Serializer from 'hal-serializer';
import halson from 'halson';
import type { Contender } from './contender';
import { customerState, FIELDS, orderState, type CustomerRow, type OrderRow } from './rows';

function halsonOrder(row: OrderRow) {
  const customer = halson(customerState(row.customer)).addLink('self', `/customers/${row.customer.id}`);
  return halson(orderState(row))
    .addLink('self', `/orders/${row.id}`)
    .addLink('customer', `/customers/${row.customerId}`)
    .addLink('invoice', `/invoices/${row.id}`)
    .addEmbed('customer', customer);
}

const serializer = new Serializer();
serializer.register('customer', {
  whitelist: ['id', 'name', 'email'],
  links: ({ id }: CustomerRow) => ({ self: { href: `/customers/${id}` } }),
});
serializer.register('orders', {
  whitelist: [...FIELDS],
  links: ({ id, customerId }: OrderRow) => ({
    self: { href: `/orders/${id}` },
    customer: { href: `/customers/${customerId}` },
    invoice: { href: `/invoices/${id}` },
  }),
  embedded: { customer: { type: 'customer' } },
  topLevelMeta: (extra: object) => extra,
  topLevelLinks: { self: { href: '/orders' } },
});

const expressHalOrder = (row: OrderRow) => ({
  data: orderState(row),
  links: {
    self: `/orders/${row.id}`,
    customer: `/customers/${row.customerId}`,
    invoice: `/invoices/${row.id}`,
  },
  embeds: {
    customer: { data: customerState(row.customer), links: { self: `/customers/${row.customer.id}` } },
  },
});

/** express-hal has a `res.hal` of its own, with other keys than ours. */
const expressHal = (res: Response, document: object) => res.hal(document);

export const peers: Contender[] = [
  {
    name: 'halson',
    one: (res, row) => res.json(halsonOrder(row)),
    page: (res, rows) =>
      res.json(
        halson({ total: rows.length }).addLink('self', '/orders').addEmbed('orders', rows.map(halsonOrder)),
      ),
  },
  {
    name: 'hal-serializer',
    one: (res, row) => res.json(serializer.serialize('orders', row)),
    page: (res, rows) => res.json(serializer.serialize('orders', rows, { total: rows.length })),
  },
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
];
