import { paginate, readBody, readPage, validate, validateQuery } from 'express-hypermedia';
import supertest from 'supertest';
import expected from '../fixtures/order.json-api.json';
import { echoing, get, JSON_API, render } from '../support/app';
import { order } from '../support/order';

const person = (id, state = {}, embedded = {}) => ({
  type: 'people',
  state: { id, ...state },
  links: { self: `/people/${id}` },
  embedded,
});

test('writes the whole model but the forms', async () => {
  expect(await render(order, JSON_API)).toEqual(expected);
});

test('writes a page, with each related resource once and none that is primary', async () => {
  const items = [
    person(1, {}, { boss: person(9, { a: 1 }), peer: person(2) }),
    person(2, {}, { boss: person(9, { b: 2 }) }),
  ];
  const document = await render(
    (req, res) => res.hal(paginate(readPage(req), { items, total: 30 })),
    JSON_API,
  );
  expect(document.links).toEqual({ self: '/x', first: '/x?page=1', next: '/x?page=2', last: '/x?page=2' });
  expect(document.meta).toEqual({ page: 1, limit: 20, count: 2, total: 30, pages: 2 });
  expect(document.data.map(({ id }) => id)).toEqual(['1', '2']);
  expect(document.included).toMatchObject([{ type: 'people', id: '9', attributes: { a: 1, b: 2 } }]);
});

test('keeps apart two resources that have one id at different addresses', async () => {
  const line = (order) => ({
    type: 'lines',
    state: { id: 1, order },
    links: { self: `/orders/${order}/lines/1` },
  });
  const { included } = await render({ embedded: { lines: [line(7), line(8)] } }, JSON_API);
  expect(included.map(({ id, attributes }) => [id, attributes.order])).toEqual([
    ['1', 7],
    ['/orders/8/lines/1', 8],
  ]);
});

test.each([
  ['states that disagree', { state: { id: 1, n: 1 } }, { state: { id: 1, n: 2 } }],
  [
    'types with one legal name',
    { type: 'Заказ', state: { id: 1, a: 1 } },
    { type: 'Клиент', state: { id: 1, b: 2 } },
  ],
])('keeps apart two resources with one id and %s', async (_, ...item) => {
  const { data } = await render({ embedded: { item }, collection: {} }, JSON_API);
  expect(data.map(({ attributes }) => ({ id: 1, ...attributes }))).toEqual(item.map(({ state }) => state));
});

test('gives a resource that appears again deeper down one relationship for each rel', async () => {
  const summary = { ...person(1), links: { self: '/people/1', team: '/people/1/team' } };
  const { data } = await render(
    person(1, {}, { boss: person(9, {}, { aide: summary }), team: [person(2)] }),
    JSON_API,
  );
  expect(Object.keys(data.relationships)).toEqual(['boss', 'team']);
  expect(data.relationships.team.data).toEqual([{ type: 'people', id: '2' }]);
});

test('moves what cannot be an attribute to meta, and a relationship away from an attribute', async () => {
  const { data } = await render(
    { state: { id: 7, type: 'book', _rev: 2, parent: 'Books' }, links: { parent: '/c/1' } },
    JSON_API,
  );
  expect(data).toMatchObject({
    id: '7',
    meta: { state: { id: 7, type: 'book', _rev: 2 } },
    relationships: { 'parent-link': { links: { related: '/c/1' }, meta: { rel: 'parent' } } },
  });
  expect(data.attributes).toEqual({ parent: 'Books' });
});

describe('a request document', () => {
  const send = (method, data, middleware = readBody()) =>
    supertest(echoing(middleware))[method]('/x').type(JSON_API).accept(JSON_API).send({ data });

  test("gives its attributes, the ids of its relationships, and a new resource's id", async () => {
    const relationships = {
      author: { data: { type: 'people', id: '9' } },
      tags: { data: [{ type: 't', id: 'a' }] },
    };
    const data = { type: 'books', id: 'b1', attributes: { title: 'T' }, relationships };
    expect((await send('post', data)).body.body).toEqual({ id: 'b1', title: 'T', author: '9', tags: ['a'] });
    expect((await send('patch', data)).body.body).toEqual({ title: 'T', author: '9', tags: ['a'] });
  });

  test('must have one resource object', async () => {
    expect((await send('post', []).expect(400)).body.errors[0].detail).toContain(
      'one resource object in "data"',
    );
  });

  test('gets JSON:API errors that point into it', async () => {
    const schema = { properties: { qty: { minimum: 1 } } };
    const { body, headers } = await send(
      'post',
      { type: 'a', attributes: { qty: 0 } },
      validate(schema),
    ).expect(422);
    expect(headers['content-type']).toBe(JSON_API);
    expect(body.errors).toMatchObject([
      { status: '422', detail: 'qty must be at least 1', source: { pointer: '/data/attributes/qty' } },
    ]);
  });
});

test('an invalid query names its parameter', async () => {
  const { body } = await get(
    echoing(validateQuery({ properties: { n: { type: 'integer' } } })),
    '/x?n=a',
    JSON_API,
  );
  expect(body.errors).toMatchObject([{ status: '400', source: { parameter: 'n' } }]);
});

test.each([
  ['an id', [{ state: { id: 1, tag: null } }, { state: { id: 1, tag: 'x' } }]],
  ['an address', [person(1, { tag: null }), person(1, { tag: 'x' })]],
])('members that share %s and disagree are both kept', async (_, item) => {
  const { data } = await render({ collection: {}, embedded: { item } }, JSON_API);
  expect(data.map(({ attributes }) => attributes.tag)).toEqual([null, 'x']);
  expect(data[0].id).not.toBe(data[1].id);
});
