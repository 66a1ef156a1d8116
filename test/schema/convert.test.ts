import { validate, validateQuery } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { echoing } from '../support/app';

const jsonSchema = {
  type: 'object',
  additionalProperties: false,
  properties: {
    id: { type: 'integer', readOnly: true },
    qty: { type: 'number' },
    gift: { type: 'boolean' },
    size: { enum: ['S', 'M'] },
    rank: { enum: [1, 2] },
    sizes: { type: 'array', items: { enum: ['S', 'M'] } },
    counts: { type: 'array', items: { type: 'integer' } },
    note: { type: 'string' },
    due: { type: 'string', format: 'date' },
    either: { type: ['string', 'number'] },
    address: {
      type: 'object',
      required: ['city'],
      properties: { city: { type: 'string' }, zip: { type: 'integer' } },
    },
  },
};

const zodSchema = z
  .strictObject({
    id: z.int().meta({ readOnly: true }),
    qty: z.number(),
    gift: z.boolean(),
    size: z.enum(['S', 'M']),
    rank: z.literal([1, 2]),
    sizes: z.array(z.enum(['S', 'M'])),
    counts: z.array(z.int()),
    note: z.string(),
    due: z.iso.date(),
    either: z.union([z.string(), z.number()]),
    address: z.object({ city: z.string(), zip: z.int().optional() }),
  })
  .partial();

describe.each([
  ['JSON Schema', jsonSchema],
  ['Zod', zodSchema],
])('with %s', (_, schema) => {
  const app = echoing(validate(schema, { urlencoded: true }));
  const post = (body) => supertest(app).post('/x').send(body);

  test.each([
    [{ qty: '2' }, { qty: 2 }],
    [{ qty: '-1.50' }, { qty: -1.5 }],
    [{ qty: '1e3' }, { qty: 1000 }],
    [{ gift: 'false' }, { gift: false }],
    [{ gift: ['true'] }, { gift: true }],
    [{ size: ['S'] }, { size: 'S' }],
    [{ size: [{ value: 'S' }, { value: 'M', selected: true }] }, { size: 'M' }],
    [{ rank: ['2'] }, { rank: 2 }],
    [{ sizes: 'S' }, { sizes: ['S'] }],
    [{ counts: '[1, 2]' }, { counts: [1, 2] }],
    [{ either: '2' }, { either: '2' }],
    [{ 'address.city': 'Braga' }, { address: { city: 'Braga' } }],
    [{ 'address.zip': '47', address: { city: 'Braga' } }, { address: { city: 'Braga', zip: 47 } }],
    [{ 'address.city': '', 'address.zip': '' }, {}],
    [{ qty: '', gift: '', size: '', due: '', sizes: '', note: '' }, { note: '' }],
    [{ id: 7, qty: 1 }, { qty: 1 }],
    [
      'qty=2&sizes=S&sizes=M&counts=3&note=a+b%26&address.city=%C3%89vora',
      { qty: 2, sizes: ['S', 'M'], counts: [3], note: 'a b&', address: { city: 'Évora' } },
    ],
  ])('%j reaches the handler as %j', async (body, state) => {
    expect((await post(body).expect(200)).body.body).toEqual(state);
  });

  test.each([
    { qty: null },
    { qty: ' ' },
    { qty: ' 2' },
    { qty: '0x10' },
    { qty: true },
    { qty: ['2'] },
    { qty: '9007199254740993' },
    { qty: '0.1234567890123456789' },
    { qty: '1e999' },
    { qty: '1e-999' },
    { gift: 1 },
    { gift: 'yes' },
    { note: 5 },
    { size: ['S', 'M'] },
    { counts: '1' },
  ])('%j is not converted', async (body) => {
    expect((await post(body).expect(422)).body.errors.map(({ pointer }) => pointer)).toEqual([
      `#/${Object.keys(body)[0]}`,
    ]);
  });

  test('a field that is given twice, differently, is refused', async () => {
    const { body } = await post({ 'address.city': 'A', address: { city: 'B' } }).expect(422);
    expect(body.errors).toEqual([{ pointer: '#/address/city', detail: 'address.city was given twice' }]);
  });

  test('a DELETE form may come in the query', async () => {
    expect((await supertest(app).delete('/x?qty=2&api_key=k').expect(200)).body.body).toEqual({ qty: 2 });
  });
});

describe.each([
  [
    'JSON Schema',
    {
      properties: { n: { default: 1 }, tags: { default: [] }, inner: { properties: { m: { default: 2 } } } },
    },
  ],
  [
    'Zod',
    z.object({
      n: z.int().default(1),
      tags: z.array(z.string()).default([]),
      inner: z.object({ m: z.int().default(2) }),
    }),
  ],
])('defaults from %s', (_, schema) => {
  const app = echoing([validate(schema), (req, res, next) => next(void req.body.tags?.push('seen'))]);

  test('fill missing fields, afresh each time', async () => {
    await supertest(app).post('/x').send({ inner: {} });
    expect((await supertest(app).post('/x').send({ inner: {} })).body.body).toEqual({
      n: 1,
      tags: ['seen'],
      inner: { m: 2 },
    });
  });

  test('are not added on PATCH', async () => {
    expect((await supertest(app).patch('/x').send({ inner: {} })).body.body).toEqual({ inner: {} });
  });
});

test('a read-only field need not be sent even if it is required', async () => {
  const schema = {
    $defs: { id: { readOnly: true } },
    allOf: [{ required: ['id', 'a'] }],
    properties: { id: { $ref: '#/$defs/id' } },
  };
  expect(
    (
      await supertest(echoing(validate(schema)))
        .put('/x')
        .send({ a: 1, id: 2 })
        .expect(200)
    ).body.body,
  ).toEqual({ a: 1 });
});

test("a Standard Schema's transforms and asynchronous checks run", async () => {
  const schema = z.object({
    name: z
      .string()
      .trim()
      .refine(async (name) => name !== 'taken', 'That name is taken'),
  });
  const post = (name) =>
    supertest(echoing(validate(schema)))
      .post('/x')
      .send({ name });
  expect((await post(' a ')).body.body).toEqual({ name: 'a' });
  expect((await post('taken')).body.errors).toEqual([
    { pointer: '#/name', detail: 'name: That name is taken' },
  ]);
});

test.each([
  ['a transformed item', z.array(z.string().transform((tag) => tag.toLowerCase())).default([])],
  ['a coercion', z.stringbool().default(false)],
  ['a transform after it', z.string().default('a').transform(Number)],
  ['a transform before it', z.string().transform(Number).default(1).optional()],
  ['a fallback', z.stringbool().catch(false)],
  ['a computed value', z.uuid().default(() => crypto.randomUUID())],
])('PATCH gets no default from a Zod field with %s', async (_, other) => {
  const app = echoing(validate(z.object({ title: z.string(), other })));
  expect((await supertest(app).patch('/x').send({ title: 'x' })).body.body).toEqual({ title: 'x' });
  expect((await supertest(app).put('/x').send({ title: 'x' })).body.body).toHaveProperty('other');
});

describe('an empty control of a Zod field that coerces', () => {
  const schema = z.object({
    at: z.coerce.date().optional(),
    on: z.stringbool().optional(),
    q: z.string().optional(),
  });

  test.each([
    ['at=&on=&q=', { q: '' }],
    [{ at: '', on: 'yes' }, { on: true }],
  ])('is absent in %j', async (body, state) => {
    const app = echoing(validate(schema, { urlencoded: true }));
    expect((await supertest(app).post('/x').send(body).expect(200)).body.body).toEqual(state);
  });

  test('does not hide other errors, and is refused where the field is required', async () => {
    const app = echoing(validateQuery(schema.required({ at: true })));
    const { body } = await supertest(app).get('/x?at=&on=').expect(400);
    expect(body.errors.map(({ pointer }) => pointer)).toEqual(['#/at']);
  });
});

describe.each([
  ['JSON Schema', { properties: { n: { anyOf: [{ type: 'integer' }, { enum: ['all', '7'] }] } } }],
  ['Zod', z.object({ n: z.union([z.int(), z.enum(['all', '7'])]).optional() })],
])('a number or a listed word, in %s', (_, schema) => {
  test.each([
    ['4', { n: 4 }],
    ['all', { n: 'all' }],
    ['7', { n: '7' }],
    ['', {}],
  ])('%j gives %j', async (text, query) => {
    expect((await supertest(echoing(validateQuery(schema))).get(`/x?n=${text}`)).body.query).toEqual(query);
  });
});

test('an empty control gives null where that is the default', async () => {
  const app = echoing(validate(z.object({ assignee: z.int().nullable().default(null) })));
  expect((await supertest(app).put('/x').send({ assignee: '' })).body.body).toEqual({ assignee: null });
});
