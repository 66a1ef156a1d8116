import { defineResource, route } from 'express-hypermedia';
import supertest from 'supertest';
import { HAL, render, serving } from '../support/app';

const Line = defineResource({
  fields: { code: 'sku' },
  links: { self: route('/orders/:orderId/lines/:number') },
  schema: { properties: { code: { type: 'string' } } },
});
const Order = defineResource({
  fields: { giftNote: 'note', itemCount: 'count', total: (row) => row.count * 2, _links: 'odd' },
  case: 'snake',
  links: { self: route('/orders/:id') },
  embedded: { lines: { resource: Line, from: 'items' } },
  schema: {
    additionalProperties: false,
    properties: {
      gift_note: { type: 'string', default: 'none' },
      item_count: { type: 'integer', minimum: 1 },
      _links: {},
    },
  },
});

test('undoes what represent and res.hal did, under any base URL', async () => {
  const row = { id: 'a/b', note: 'hi', count: 2, odd: 1, items: [{ orderId: 'a/b', number: '1', sku: 'A' }] };
  expect(
    Order.parse(await render(Order.represent(row), HAL, { baseUrl: 'https://api.example/orders/v1' })),
  ).toEqual(row);
});

test('converts as validate does, but adds no default to a partial row', () => {
  expect(Order.parse({ item_count: '3', _links: { self: { href: '/other/1' } } })).toEqual({ count: 3 });
});

test('takes only declared fields, and never an omitted one', () => {
  expect(defineResource({ fields: ['a'] }).parse({ a: 1, isAdmin: true })).toEqual({ a: 1 });
  const open = defineResource({
    omit: ['isAdmin', 'sha256'],
    case: 'snake',
    embedded: { lines: { resource: Line } },
  });
  expect(
    open.parse({ first_name: 'A', is_admin: true, isAdmin: true, 'is-admin': true, sha_256: 1, lines: [] }),
  ).toEqual({ firstName: 'A' });
});

test.each([
  [{ item_count: 0 }, { pointer: '#/item_count', detail: 'item_count must be at least 1' }],
  [
    { _embedded: { lines: [{ code: 5 }] } },
    { pointer: '#/_embedded/lines/0/code', detail: 'lines[0]: code must be a string' },
  ],
  [[], { pointer: '#', detail: 'the document must be an object' }],
])('%j is a 422', async (document, error) => {
  const { body } = await supertest(serving(() => Order.parse(document)))
    .put('/x')
    .expect(422);
  expect(body.errors).toEqual([error]);
});

test('a self link with a broken escape gives no parameters', () => {
  expect(Order.parse({ _links: { self: { href: '/orders/%E0' } } })).toEqual({});
});

test('nothing reaches a prototype', () => {
  expect(() => defineResource({}).parse(JSON.parse('{"__proto__":{"a":1}}'))).toThrow(
    '"__proto__" is not allowed',
  );
});
