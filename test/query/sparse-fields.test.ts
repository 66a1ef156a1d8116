import { z } from 'zod';
import { HAL_FORMS, JSON_API } from '../support/app';
import { catalogue } from '../support/catalogue';

const { api, get, refusal } = catalogue();
const stateOf = ({ _links, _embedded, _templates, ...state }) => state;
const first = ({ body }) => body._embedded.item[0];

test.each([
  'fields=title,shout',
  'fields=shout&fields=title',
  'fields[]=title&fields[]=shout',
  'fields[Book]=title,shout',
])('?%s narrows the members, and neither the page nor their embeds', async (query) => {
  const response = await get(query).expect(200);
  expect(stateOf(first(response))).toEqual({ title: 'Book 1', shout: 'BOOK 1' });
  expect(stateOf(first(response)._embedded.author)).toEqual({ id: 4, name: 'Ada', country: 'GB' });
  expect(response.body.total).toBe(50);
});

test('an item is narrowed, and its embeds by their type', async () => {
  const { body } = await api.get('/books/1?fields=pages&fields[Author]=name').expect(200);
  expect(stateOf(body)).toEqual({ pages: 100 });
  expect(stateOf(body._embedded.author)).toEqual({ name: 'Ada' });
  expect(body._links).toEqual((await api.get('/books/1')).body._links);
});

test('a definition without a list of fields is narrowed too, and what it omits stays out', async () => {
  const { get } = catalogue({
    fields: undefined,
    schema: undefined,
    omit: ['passwordHash'],
    collection: { filter: undefined, search: undefined, sort: undefined },
  });
  expect(stateOf(first(await get('fields=loan_limit,password_hash,cost,author')))).toEqual({ loan_limit: 3 });
});

test('a field that the caller may not read stays out', async () => {
  expect(stateOf(first(await get('fields=cost,pages')))).toEqual({ pages: 100 });
  expect(stateOf(first(await get('fields=cost,pages', 'staff')))).toEqual({ pages: 100, cost: 2.5 });
});

test('JSON:API keeps its ids, may name relationships, and may ask for no field', async () => {
  const { body } = await get('fields[Book]=title,author&fields[Author]=').accept(JSON_API).expect(200);
  expect(body.data[0]).toMatchObject({
    id: '1',
    relationships: { author: { data: { type: 'Author', id: '4' } } },
  });
  expect(body.data[0].attributes).toEqual({ title: 'Book 1' });
  expect(body.included.map(({ id, attributes, meta }) => [id, attributes, meta])).toEqual([
    ['4', {}, undefined],
  ]);
});

test.each([
  ['fields[Author]=nmae', 'fields[Author] must be among id, name, country, not "nmae"'],
  [
    'fields[Writer]=name',
    'fields[Writer] is not a known parameter. Use fields, fields[Book], fields[Author]',
  ],
])('?%s is refused', async (query, detail) => {
  expect(await refusal(query)).toBe(detail);
});

test('without sparseFields, an item ignores the parameter', async () => {
  expect((await catalogue({ sparseFields: false }).api.get('/books/1?fields=pages')).body.title).toBe(
    'Book 1',
  );
});

describe.each([
  ['no version', {}],
  ['a version', { version: () => 7 }],
  ['a lockVersion', { lockVersion: () => 7 }],
])('with %s', (_, versioning) => {
  const edit = {
    method: 'PUT',
    schema: z.object({ title: z.string(), pages: z.int() }),
    when: (row) => row.inPrint,
  };
  const { api } = catalogue({ ...versioning, forms: { edit } }, { forms: { edit: ({ row }) => row } });
  const read = (query) => api.get(`/books/1${query}`).accept(HAL_FORMS);

  test('the edit form has all of its values', async () => {
    const { properties } = (await read('?fields=status')).body._templates.edit;
    expect(properties.map(({ value }) => value)).toEqual(['Book 1', '100']);
  });

  test('the tag of one answer does not stand for the other, but either serves for If-Match', async () => {
    const { etag } = (await read('?fields=status')).headers;
    await read('?fields=status').set('If-None-Match', etag).expect(304);
    await read('').set('If-None-Match', etag).expect(200);
    await read('?fields=pages').set('If-None-Match', etag).expect(200);
    await api.patch('/books/1').set('If-Match', etag).send({ pages: 5 }).expect(200);
  });
});
