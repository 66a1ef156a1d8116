import fastJsonStringify, { type Schema } from 'fast-json-stringify';
import { pageDocument, type Contender } from '../contender';
import { orderDocument } from './real';
import type { OrderRow } from './real-rows';

const object = (properties: Record<string, object>) => ({ type: 'object', properties });
const text = { type: 'string' };
const timestamp = { type: 'string', format: 'date-time' };
const link = object({ href: text, title: text });

const order = object({
  _links: object({ self: link, customer: link, invoice: link }),
  id: text,
  number: { type: 'integer' },
  status: text,
  total: { type: 'number' },
  note: text,
  placedAt: timestamp,
  shippedAt: { ...timestamp, nullable: true },
  address: object({ street: text, city: text, country: text }),
  tags: { type: 'array', items: text },
  _embedded: object({
    customer: object({ _links: object({ self: link }), id: text, name: text, email: text }),
  }),
});

const page = object({
  _links: object({ self: link }),
  total: { type: 'integer' },
  _embedded: object({ orders: { type: 'array', items: order } }),
});

const writeOrder = fastJsonStringify(order as Schema);
const writePage = fastJsonStringify(page as Schema);

/** The baseline's object literals, written by a serializer that is compiled from their schema. */
export const withSchema: Contender<OrderRow> = {
  name: 'fast-json-stringify',
  one: (res, row) => res.type('json').send(writeOrder(orderDocument(row))),
  page: (res, rows) => res.type('json').send(writePage(pageDocument(rows.map((row) => orderDocument(row))))),
};
