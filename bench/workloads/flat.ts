import { defineResource, route, type Representation } from 'express-hypermedia';
import halson from 'halson';
import { defined, handWritten, plain, withHalson, type Workload } from '../contender';

function flatRow(index: number) {
  const customerId = 1 + (index % 97);
  return {
    id: index + 1,
    number: `ORD-${100_000 + index}`,
    status: index % 3 ? 'open' : 'shipped',
    total: (1000 + ((index * 37) % 9000)) / 100,
    currency: 'EUR',
    items: 1 + (index % 7),
    paid: index % 2 === 0,
    placedAt: new Date(Date.UTC(2026, 0, 1) + index * 60_000).toISOString(),
    customerId,
    customer: { id: customerId, name: `Customer ${customerId}`, email: `customer${customerId}@example.com` },
  };
}

export type FlatRow = ReturnType<typeof flatRow>;

const orderState = ({ id, number, status, total, currency, items, paid, placedAt }: FlatRow) => ({
  id,
  number,
  status,
  total,
  currency,
  items,
  paid,
  placedAt,
});

const customerState = ({ id, name, email }: FlatRow['customer']) => ({ id, name, email });

/** `extra` is one more member of the state, and `invoice` that link. */
export function flatDocument(row: FlatRow, extra?: unknown, invoice?: object): object {
  const { customer } = row;
  const document: Record<string, unknown> = {
    _links: {
      self: { href: `/orders/${row.id}` },
      customer: { href: `/customers/${row.customerId}` },
      invoice: invoice ?? { href: `/invoices/${row.id}` },
    },
    id: row.id,
    number: row.number,
    status: row.status,
    total: row.total,
    currency: row.currency,
    items: row.items,
    paid: row.paid,
    placedAt: row.placedAt,
    _embedded: {
      customer: {
        _links: { self: { href: `/customers/${customer.id}` } },
        id: customer.id,
        name: customer.name,
        email: customer.email,
      },
    },
  };
  if (extra !== undefined) document.extra = extra;
  return document;
}

type Invoice = NonNullable<Representation['links']>[string];

export function representFlat(row: FlatRow, extra?: unknown, invoice?: Invoice): Representation {
  const state: Record<string, unknown> = orderState(row);
  if (extra !== undefined) state.extra = extra;
  return {
    state,
    links: {
      self: `/orders/${row.id}`,
      customer: `/customers/${row.customerId}`,
      invoice: invoice ?? `/invoices/${row.id}`,
    },
    embedded: {
      customer: { state: customerState(row.customer), links: { self: `/customers/${row.customer.id}` } },
    },
  };
}

const Customer = defineResource<FlatRow['customer']>({
  fields: ['id', 'name', 'email'],
  links: { self: route('/customers/:id') },
});

const Order = defineResource<FlatRow>({
  fields: ['id', 'number', 'status', 'total', 'currency', 'items', 'paid', 'placedAt'],
  links: {
    self: route('/orders/:id'),
    customer: route('/customers/:customerId'),
    invoice: route('/invoices/:id'),
  },
  embedded: { customer: { resource: Customer } },
});

function halsonOrder(row: FlatRow): object {
  const customer = halson(customerState(row.customer)).addLink('self', `/customers/${row.customer.id}`);
  return halson(orderState(row))
    .addLink('self', `/orders/${row.id}`)
    .addLink('customer', `/customers/${row.customerId}`)
    .addLink('invoice', `/invoices/${row.id}`)
    .addEmbed('customer', customer);
}

/** Short ASCII text and numbers, on which `JSON.stringify` is at its best. */
export const flat: Workload<FlatRow> = {
  rows: (count) => structuredClone(Array.from({ length: count }, (_, index) => flatRow(index))),
  contenders: [
    handWritten(flatDocument),
    plain(representFlat),
    defined(Order.represent),
    withHalson(halsonOrder),
  ],
};
