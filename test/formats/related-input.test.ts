import { readBody, validate } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import {
  COLLECTION_JSON,
  echoing,
  HAL,
  ION,
  JSON_API,
  JSON_LD,
  JSON_TYPES,
  render,
  SIREN,
} from '../support/app';

// A link or an embedded resource is input where the schema has a field of its name.

const TEXT = { type: 'string' };
const strict = (properties) => ({ type: 'object', properties, additionalProperties: false });
const put = (middleware, type, document) =>
  supertest(echoing(middleware)).put('/x').set('Host', 'shop.test').type(type).send(JSON.stringify(document));

const person = (id) => ({ type: 'people', state: { id, name: 'Ana' }, links: { self: `/people/${id}` } });
const line = {
  type: 'lines',
  state: { id: 4, sku: 'A', qty: 2 },
  links: { self: '/lines/4', product: '/products/A' },
};
const book = {
  type: 'books',
  title: 'Book 1',
  state: { name: 'Os Maias', parent: 'Novels', at: { city: 'Braga', tags: [] } },
  links: {
    self: '/x',
    parent: '/shelves/1',
    editor: '/people/3',
    reviews: [],
    search: { href: '/x{?q}', templated: true },
  },
  embedded: { author: person(9), lines: [line], anonymous: { state: { a: 1 } } },
  forms: {
    edit: { method: 'PUT', schema: strict({ name: TEXT }) },
    note: { method: 'POST', target: '/x/notes' },
  },
};
const own = { name: TEXT, parent: TEXT, at: strict({ city: TEXT, tags: { type: 'array' } }) };

describe.each(JSON_TYPES)('a document in %s that is sent back', (type) => {
  const sendBack = async (properties, change = (text) => text) => {
    const document = JSON.parse(change(JSON.stringify(await render(book, type))));
    return (await put(validate(strict({ ...own, ...properties })), type, document)).body;
  };

  test('gives its state alone to a strict schema', async () => {
    expect(await sendBack({})).toEqual({ body: book.state });
  });

  test.each([
    ['a number', { editor: { type: 'integer' } }],
    ['a UUID', { editor: { ...TEXT, format: 'uuid' } }],
    ['an object', { editor: strict({ name: TEXT }) }],
    ['read-only', { editor: { readOnly: true }, author: { readOnly: true } }],
    ['named as a form, a template or the title is', { note: TEXT, edit: TEXT, search: TEXT, title: TEXT }],
  ])('keeps a control out of a field that is %s', async (_, properties) => {
    expect(await sendBack(properties)).toEqual({ body: book.state });
  });

  test('gives the changed reference to a text field', async () => {
    const change = (text) => text.replaceAll('/people/9', '/people/7').replace('"id":"9"', '"id":"7"');
    expect(await sendBack({ author: TEXT }, change)).toEqual({
      body: { ...book.state, author: type === JSON_API ? '7' : '/people/7' },
    });
  });

  if (type === COLLECTION_JSON) return;

  test('gives changed embeds to a list of objects', async () => {
    const lines = { type: 'array', items: strict({ sku: TEXT, qty: { type: 'integer', minimum: 1 } }) };
    expect(await sendBack({ lines }, (text) => text.replace('"qty":2', '"qty":3'))).toEqual({
      body: { ...book.state, lines: [{ sku: 'A', qty: 3 }] },
    });
    expect((await sendBack({ lines }, (text) => text.replace('"qty":2', '"qty":0'))).detail).toBe(
      'lines[0].qty must be at least 1',
    );
  });
});

describe.each([
  [
    'JSON Schema',
    strict({
      author: { type: ['string', 'null'] },
      ownerId: { type: 'integer' },
      title: TEXT,
      href: TEXT,
      tags: { type: 'array', items: TEXT },
      address: strict({ city: TEXT, country: TEXT }),
      sites: { type: 'array', items: strict({ href: TEXT, title: TEXT }) },
    }),
  ],
  [
    'Zod',
    z
      .strictObject({
        author: z.string().nullable(),
        ownerId: z.int(),
        title: z.string(),
        href: z.string(),
        tags: z.array(z.string()),
        address: z.strictObject({ city: z.string(), country: z.string().optional() }),
        sites: z.array(z.strictObject({ href: z.string(), title: z.string() })),
      })
      .partial(),
  ],
])("a client's own document, with %s,", (_, schema) => {
  const sites = [{ href: '/a', title: 'A' }];
  const related = (relationships) => ({ data: { type: 'books', relationships } });

  test.each([
    [JSON_LD, { author: { '@id': '/people/1' }, other: { '@id': '/x' } }, { author: '/people/1' }],
    [JSON_LD, { address: { '@type': 'Address', city: 'Braga' } }, { address: { city: 'Braga' } }],
    [
      JSON_LD,
      { address: { city: 'Braga', country: { '@id': '/pt' } } },
      { address: { city: 'Braga', country: '/pt' } },
    ],
    [JSON_LD, { tags: ['a', { '@id': '/b' }] }, { tags: ['a', '/b'] }],
    [JSON_LD, { tags: { '@id': '/b' } }, { tags: ['/b'] }],
    [JSON_LD, { tags: { '@list': ['a'] } }, { tags: ['a'] }],
    [JSON_LD, { 'http://shop.test/vocab#author': [{ '@id': '/people/1' }] }, { author: '/people/1' }],
    [ION, { tags: { value: ['a'] }, other: { value: [] } }, { tags: ['a'] }],
    [ION, { tags: { value: [] } }, { tags: [] }],
    [ION, { author: { href: '/people/1' }, ownerId: { value: 2 } }, { author: '/people/1', ownerId: 2 }],
    [ION, { author: { value: null } }, { author: null }],
    [
      ION,
      { address: { value: { city: 'Braga', country: { href: '/pt' } } } },
      { address: { city: 'Braga', country: '/pt' } },
    ],
    [ION, { href: '/a', sites }, { href: '/a', sites }],
    [ION, { sites: { value: sites } }, { sites }],
    [
      HAL,
      { _links: { author: { href: '/people/1' }, tags: [{ href: '/a' }] } },
      { author: '/people/1', tags: ['/a'] },
    ],
    [HAL, { _embedded: { address: { city: 'Braga' } } }, { address: { city: 'Braga' } }],
    [
      SIREN,
      { title: 'T', entities: [{ rel: ['address'], properties: { city: 'Braga' } }] },
      { title: 'T', address: { city: 'Braga' } },
    ],
    [
      JSON_API,
      related({ ownerId: { data: { type: 'people', id: '2' }, links: { related: '/people/1' } } }),
      { ownerId: 2 },
    ],
    [
      JSON_API,
      related({ author: { data: null, meta: {} }, tags: { data: [], links: {} } }),
      { author: null, tags: [] },
    ],
  ])('in %s, %j, gives %j', async (type, document, state) => {
    expect((await put(validate(schema), type, document)).body).toEqual({ body: state });
    expect((await put([readBody(), validate(schema)], type, document)).body).toEqual({ body: state });
  });

  test.each([
    [JSON_LD, { ownerId: { '@id': '/people/1' } }, '#/ownerId'],
    [JSON_LD, { author: { '@type': 'Person', name: 'Ana' } }, '#/author'],
    [JSON_LD, { address: { '@type': 'Address', city: 'Braga', zip: 1 } }, '#/address/zip'],
    [ION, { author: { value: ['a', 'b'] } }, '#/author'],
    [ION, { address: { href: '/a' } }, '#/address'],
    [HAL, { _links: { ownerId: { href: '/people/1' } } }, '#/ownerId'],
  ])('in %s, %j, is refused at %s', async (type, document, pointer) => {
    const { body } = await put(validate(schema), type, document).expect(422);
    expect(body.errors.map((error) => error.pointer)).toEqual([pointer]);
  });
});

test('what middleware has made of the state is kept', async () => {
  const stamp = (req, res, next) => next(void (req.body.author = 'me'));
  const document = { author: { '@id': '/people/1' }, editor: { '@id': '/people/2' } };
  const { body } = await put(
    [readBody(), stamp, validate(strict({ author: TEXT, editor: TEXT }))],
    JSON_LD,
    document,
  );
  expect(body).toEqual({ body: { author: 'me', editor: '/people/2' } });
});

test.each([
  [{ author: '9' }],
  [{ author: {} }],
  [{ author: { type: 'people', id: '9' } }],
  [{ author: { data: '9' } }],
  [{ author: { data: { type: 'people' }, links: {} } }],
  [{ author: { data: [{ type: 'people', id: '9' }, null] } }],
  [{ name: { data: { type: 'people', id: '9' } } }],
  [[]],
])('the JSON:API relationships %j are a 400', async (relationships) => {
  const document = { data: { type: 'books', attributes: { name: 'A' }, relationships } };
  expect((await put(validate({}), JSON_API, document).expect(400)).body.detail).toContain('relationship');
});

test('a Collection+JSON entry that stands for an empty list cannot have a value', async () => {
  const document = { template: { data: [{ name: 'tags[]', value: 'a' }] } };
  expect((await put(readBody(), COLLECTION_JSON, document).expect(400)).body.detail).toContain('"tags[]"');
});
