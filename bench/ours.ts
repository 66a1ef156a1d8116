import {
  collectionJson,
  defaultFormatters,
  defineResource,
  html,
  hypermedia,
  jsonApi,
  route,
  type Representation,
  type ResourceSpec,
} from 'express-hypermedia';
import type { Contender } from './contender';
import { customerState, FIELDS, orderState, type CustomerRow, type OrderRow } from './rows';

export const formatters = [...defaultFormatters, jsonApi(), collectionJson(), html()];

const paySchema = {
  type: 'object',
  properties: { method: { enum: ['card', 'cash'] } },
  required: ['method'],
};
const amendSchema = {
  type: 'object',
  properties: { items: { type: 'integer', minimum: 1 }, note: { type: 'string', maxLength: 200 } },
};

export function plainOrder(row: OrderRow): Representation {
  return {
    state: orderState(row),
    links: {
      self: `/orders/${row.id}`,
      customer: `/customers/${row.customerId}`,
      invoice: `/invoices/${row.id}`,
    },
    embedded: {
      customer: { state: customerState(row.customer), links: { self: `/customers/${row.customer.id}` } },
    },
  };
}

function plainOrderWithForms(row: OrderRow): Representation {
  const order = plainOrder(row);
  order.forms = {
    pay: { method: 'POST', target: `/orders/${row.id}/payment`, schema: paySchema },
    amend: { method: 'PATCH', schema: amendSchema, values: { items: row.items } },
  };
  return order;
}

const Customer = defineResource<CustomerRow>({
  fields: ['id', 'name', 'email'],
  links: { self: route('/customers/:id') },
});

const orderSpec: ResourceSpec<OrderRow> = {
  fields: FIELDS,
  links: {
    self: route('/orders/:id'),
    customer: route('/customers/:customerId'),
    invoice: route('/invoices/:id'),
  },
  embedded: { customer: { resource: Customer } },
};
const Order = defineResource(orderSpec);
const OrderWithForms = defineResource<OrderRow>({
  ...orderSpec,
  forms: {
    pay: { method: 'POST', target: route('/orders/:id/payment'), schema: paySchema },
    amend: { method: 'PATCH', schema: amendSchema },
  },
});

function contender(name: string, represent: (row: OrderRow) => Representation): Contender {
  return {
    name,
    middleware: hypermedia({ formatters }),
    one: (res, row) => res.hal(represent(row)),
    page: (res, rows) =>
      res.hal({
        state: { total: rows.length },
        embedded: { orders: rows.map((row) => represent(row)) },
        collection: { rel: 'orders' },
      }),
  };
}

export const plain = contender('ours, plain representations', plainOrder);
export const defined = contender('ours, defineResource', Order.represent);
export const plainWithForms = contender(plain.name, plainOrderWithForms);
export const definedWithForms = contender(defined.name, OrderWithForms.represent);
