import { validate, validateQuery } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { echoing } from '../support/app';

// The ways in which clients spell a field's name, and join its values.

const TEXT = { type: 'string' };
const INTEGER = { type: 'integer' };
const listOf = (items) => ({ type: 'array', items });
const UUID = '0b9e2c1e-7a44-4c57-9a3e-5d2f6b1c8a90';

describe.each([
  [
    'JSON Schema',
    {
      properties: {
        q: TEXT,
        tag: listOf(TEXT),
        id: listOf(INTEGER),
        key: listOf({ ...TEXT, format: 'uuid' }),
        size: listOf({ enum: ['S', 'M', 'S,M'] }),
        point: { type: 'array', prefixItems: [{ type: 'number' }, { type: 'number' }] },
        filter: { properties: { status: { enum: ['open'] }, id: listOf(INTEGER), ownerId: INTEGER } },
        lines: listOf({ properties: { sku: TEXT, qty: INTEGER } }),
        totals: { type: 'object', additionalProperties: INTEGER },
        'page[size]': INTEGER,
        page: { properties: { size: TEXT } },
        ownerId: INTEGER,
        shipTo: { properties: { city: TEXT } },
      },
    },
  ],
  [
    'Zod',
    z
      .object({
        q: z.string(),
        tag: z.array(z.string()),
        id: z.array(z.int()),
        key: z.array(z.uuid()),
        size: z.array(z.enum(['S', 'M', 'S,M'])),
        point: z.tuple([z.number(), z.number()]),
        filter: z.object({ status: z.enum(['open']), id: z.array(z.int()), ownerId: z.int() }).partial(),
        lines: z.array(z.object({ sku: z.string(), qty: z.int() })),
        totals: z.record(z.string(), z.int()),
        'page[size]': z.int(),
        page: z.object({ size: z.string() }),
        ownerId: z.int(),
        shipTo: z.object({ city: z.string() }),
      })
      .partial(),
  ],
])('with %s', (_, schema) => {
  const searching = echoing(validateQuery(schema));
  const writing = echoing(validate(schema, { urlencoded: true }));
  const both = (text) =>
    Promise.all([supertest(searching).get(`/x?${text}`), supertest(writing).post('/x').send(text)]);

  test.each([
    ['page[size]=5', { 'page[size]': 5 }],
    ['tag[999999999]=b&tag[7]=a', { tag: ['a', 'b'] }],
    ['lines[0].sku=a&lines[0][qty]=2', { lines: [{ sku: 'a', qty: 2 }] }],
    ['filter[status]=open&filter.id[]=1', { filter: { status: 'open', id: [1] } }],
    ['totals[0]=1', { totals: { 0: 1 } }],
    ['id=1,2', { id: [1, 2] }],
    ['id=1%2C2&id=3', { id: [1, 2, 3] }],
    ['filter[id]=1,2', { filter: { id: [1, 2] } }],
    ['size=M,S', { size: ['M', 'S'] }],
    ['size=S,M', { size: ['S,M'] }],
    [`key=${UUID},${UUID}`, { key: [UUID, UUID] }],
    ['point=41.5,-8.4', { point: [41.5, -8.4] }],
    ['tag=a,b&q=1,2', { tag: ['a,b'], q: '1,2' }],
  ])('%s gives %j', async (text, state) => {
    const [found, sent] = await both(text);
    expect([found.body, sent.body]).toEqual([{ query: state }, { body: state }]);
  });

  test.each([
    ['filter[status]=shut', 'filter.status must be'],
    ['q[]=a', 'q must be a string'],
    ['id=1,x', 'id[1] must be a'],
    ['id=1,,2', 'id[1] must be a'],
    ['tag=a&tag[]=b', 'tag was given twice'],
    ['filter[id]=1&filter[id][0]=2', 'filter.id was given twice'],
    ['lines[][sku]=a&lines[][qty]=1', 'lines needs an index'],
    ['owner_id=2', 'owner_id is not a known field (did you mean ownerId?)'],
    ['filter[OwnerID]=2', 'filter.OwnerID is not a known field (did you mean ownerId?)'],
    ['ship-to.city=Braga', 'ship-to.city is not a known field (did you mean shipTo?)'],
  ])('%s is refused: %s', async (text, detail) => {
    expect((await both(text)).map(({ body }) => [body.status, body.detail])).toEqual([
      [400, expect.stringContaining(detail)],
      [422, expect.stringContaining(detail)],
    ]);
  });

  test.each([
    ['totals[__proto__][x]=1', '"__proto__" is not allowed'],
    [`totals${'[a]'.repeat(64)}=1`, 'more than 64 levels'],
  ])('%s cannot be read', async (text, detail) => {
    for (const { body } of await both(text)) {
      expect(body).toMatchObject({ status: 400, detail: expect.stringContaining(detail) });
    }
  });

  test("a DELETE form's query is read in the same way", async () => {
    expect((await supertest(writing).delete('/x?tag[]=a&id=1,2')).body).toEqual({
      body: { tag: ['a'], id: [1, 2] },
    });
    await supertest(writing).delete('/x?owner_id=2').expect(422);
  });
});

describe.each([
  [
    'JSON Schema',
    {
      properties: {
        id: {},
        ownerId: { type: ['integer', 'null'], default: null },
        createdAt: { readOnly: true },
      },
    },
  ],
  [
    'Zod',
    z.object({
      id: z.int().optional(),
      ownerId: z.int().nullable().default(null),
      createdAt: z.string().optional().meta({ readOnly: true }),
    }),
  ],
])('a name in another case, with %s,', (_, schema) => {
  const app = echoing(validate(schema));

  test.each(['put', 'patch'])('is refused on %s, with both spellings', async (method) => {
    const { body } = await supertest(app)[method]('/x').send({ owner_id: 2 }).expect(422);
    expect(body.errors).toEqual([
      { pointer: '#/owner_id', detail: 'owner_id is not a known field (did you mean ownerId?)' },
    ]);
  });

  test.each([
    { ownerId: 3, owner_id: 2 },
    { ownerId: 3, created_at: 'x' },
    { ownerId: 3, _id: 1 },
  ])('is no mistake in %j', async (body) => {
    expect((await supertest(app).put('/x').send(body).expect(200)).body.body.ownerId).toBe(3);
  });
});

test('a schema may change the case itself', async () => {
  const schema = z.preprocess(
    ({ owner_id }) => ({ ownerId: owner_id }),
    z.object({ ownerId: z.int().default(1) }),
  );
  expect(
    (
      await supertest(echoing(validate(schema)))
        .put('/x')
        .send({ owner_id: 2 })
    ).body,
  ).toEqual({ body: { ownerId: 2 } });
});

test('a field may have a name that every object inherits', async () => {
  const app = echoing(validate({ properties: { toString: TEXT }, required: ['constructor'] }));
  expect((await supertest(app).post('/x').send({})).body.detail).toBe('constructor is required');
  await supertest(app).post('/x').send({ constructor: 1 }).expect(200);
});
