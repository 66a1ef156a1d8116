import { defineResource, route, type Representation } from 'express-hypermedia';
import halson from 'halson';
import { defined, handWritten, plain, withHalson, type Workload } from '../contender';
import { customerState, FIELDS, orderRows, orderState, type CustomerRow, type OrderRow } from './real-rows';

const amendment = {
  type: 'object',
  properties: { status: { enum: ['open', 'cancelled'] }, note: { type: 'string', maxLength: 200 } },
};

export function orderDocument(row: OrderRow): object {
  const { customer } = row;
  return {
    _links: {
      self: { href: `/orders/${row.id}` },
      customer: { href: `/customers/${row.customerId}` },
      invoice: { href: `/invoices/${row.id}`, title: `Invoice ${row.number}` },
    },
    id: row.id,
    number: row.number,
    status: row.status,
    total: row.total,
    note: row.note,
    placedAt: row.placedAt,
    shippedAt: row.shippedAt,
    address: row.address,
    tags: row.tags,
    _embedded: {
      customer: {
        _links: { self: { href: `/customers/${customer.id}` } },
        id: customer.id,
        name: customer.name,
        email: customer.email,
      },
    },
  };
}

export function representOrder(row: OrderRow): Representation {
  const { customer } = row;
  return {
    type: 'Order',
    state: orderState(row),
    links: {
      self: `/orders/${row.id}`,
      customer: `/customers/${row.customerId}`,
      invoice: { href: `/invoices/${row.id}`, title: `Invoice ${row.number}` },
    },
    embedded: {
      customer: {
        type: 'Customer',
        state: customerState(customer),
        links: { self: `/customers/${customer.id}` },
      },
    },
    forms: {
      amend: row.status === 'open' && {
        method: 'PATCH',
        schema: amendment,
        values: { status: row.status, note: row.note },
      },
    },
  };
}

const Customer = defineResource<CustomerRow>({
  type: 'Customer',
  fields: ['id', 'name', 'email'],
  links: { self: route('/customers/:id') },
});

const invoice = route('/invoices/:id');

const Order = defineResource<OrderRow>({
  type: 'Order',
  fields: FIELDS,
  links: {
    self: route('/orders/:id'),
    customer: route('/customers/:customerId'),
    invoice: (row) => ({ href: invoice(row), title: `Invoice ${row.number}` }),
  },
  embedded: { customer: { resource: Customer } },
  forms: { amend: { method: 'PATCH', schema: amendment, when: (row) => row.status === 'open' } },
});

function halsonOrder(row: OrderRow): object {
  const customer = halson(customerState(row.customer)).addLink('self', `/customers/${row.customer.id}`);
  return halson(orderState(row))
    .addLink('self', `/orders/${row.id}`)
    .addLink('customer', `/customers/${row.customerId}`)
    .addLink('invoice', { href: `/invoices/${row.id}`, title: `Invoice ${row.number}` })
    .addEmbed('customer', customer);
}

export const baseline = handWritten(orderDocument);
export const fromPlain = plain(representOrder);
export const fromDefinition = defined(Order.represent);

/** Rows as a database gives them. Only our contenders have the form, which HAL checks and does not write. */
export const real: Workload<OrderRow> = {
  rows: orderRows,
  contenders: [baseline, fromPlain, fromDefinition, withHalson(halsonOrder)],
};
