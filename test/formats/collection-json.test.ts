import { readBody, validate } from 'express-hypermedia';
import supertest from 'supertest';
import expected from '../fixtures/order.collection-json.json';
import { COLLECTION_JSON, echoing, render } from '../support/app';
import { order } from '../support/order';

const submit = (data, middleware = readBody()) =>
  supertest(echoing(middleware))
    .post('/x')
    .type(COLLECTION_JSON)
    .accept(COLLECTION_JSON)
    .send({ template: { data } });

const state = { address: { city: 'Braga' }, lines: [{ sku: 'A' }, 2], 'a.b': null, none: [], blank: {} };
const data = [
  { name: 'address.city', value: 'Braga' },
  { name: 'lines[0].sku', value: 'A' },
  { name: 'lines[1]', value: 2 },
  { name: 'a\\.b', value: null },
  { name: 'none[]', value: null },
  { name: 'blank{}', value: null },
];

test('writes a single resource as a collection of one', async () => {
  expect(await render(order, COLLECTION_JSON)).toEqual(expected);
});

test('flattens nested state, and reads it back', async () => {
  expect((await render({ state }, COLLECTION_JSON)).collection.items[0].data).toEqual(data);
  expect((await submit(data)).body.body).toEqual(state);
});

test('takes its template from the form that posts to the collection, and always has items', async () => {
  const create = {
    method: 'POST',
    target: '/x',
    schema: { properties: { qty: { title: 'Quantity', default: 1 }, sku: {} } },
  };
  const forms = { elsewhere: { method: 'POST', target: '/y' }, create };
  expect(
    (await render({ collection: {}, forms }, COLLECTION_JSON, {}, '/x?page=2')).collection,
  ).toMatchObject({
    items: [],
    template: {
      data: [
        { name: 'qty', value: 1, prompt: 'Quantity' },
        { name: 'sku', value: '' },
      ],
    },
  });
});

test.each([
  [[{ value: 1 }], 'needs a "name"'],
  [
    [
      { name: 'a', value: 1 },
      { name: 'a', value: 2 },
    ],
    '"a" repeats',
  ],
  [
    [
      { name: 'a', value: 1 },
      { name: 'a.b', value: 2 },
    ],
    '"a.b" repeats, contradicts',
  ],
  [[{ name: 'a[999999999]', value: 1 }], 'skips'],
  [
    [
      { name: 'a[0]', value: 1 },
      { name: 'a.length', value: 1e9 },
    ],
    'contradicts',
  ],
  [[{ name: 'a[x]', value: 1 }], 'is not a path'],
  [[{ name: '__proto__.polluted', value: 1 }], '"__proto__" is not allowed'],
  [[{ name: 'a.'.repeat(65), value: 1 }], 'more than 64 levels'],
])('refuses the data %j', async (entries, message) => {
  expect((await submit(entries).expect(400)).body.collection.error.message).toContain(message);
});

test('writes an error with every wrong field', async () => {
  const { body } = await submit([], validate({ required: ['a', 'b'] })).expect(422);
  expect(body.collection.error).toEqual({
    title: 'Unprocessable Entity',
    code: '422',
    message: 'a is required, and 1 more\nb is required',
  });
});
