import type { Contender } from './contender';
import type { OrderRow } from './rows';

function order(row: OrderRow): Record<string, unknown> {
  const { customer } = row;
  return {
    _links: {
      self: { href: `/orders/${row.id}` },
      customer: { href: `/customers/${row.customerId}` },
      invoice: { href: `/invoices/${row.id}` },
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
}

function orderWithForms(row: OrderRow): object {
  const document = order(row);
  document._templates = {
    pay: {
      method: 'POST',
      target: `/orders/${row.id}/payment`,
      properties: [
        { name: 'method', required: true, options: { inline: ['card', 'cash'], minItems: 1, maxItems: 1 } },
      ],
    },
    amend: {
      method: 'PATCH',
      target: `/orders/${row.id}`,
      properties: [
        { name: 'items', type: 'number', min: 1, step: 1, value: String(row.items) },
        { name: 'note', type: 'text', maxLength: 200 },
      ],
    },
  };
  return document;
}

const pageOf = (orders: object[]) => ({
  _links: { self: { href: '/orders' } },
  total: orders.length,
  _embedded: { orders },
});

/** Object literals passed to `res.json`, with no negotiation, checks or Link header. */
export const baseline: Contender = {
  name: 'hand-written res.json',
  one: (res, row) => res.json(order(row)),
  page: (res, rows) => res.json(pageOf(rows.map(order))),
};

export const baselineWithForms: Contender = {
  name: baseline.name,
  page: (res, rows) => res.json(pageOf(rows.map(orderWithForms))),
};
