import { validate } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { echoing, PROBLEM } from '../support/app';

const post = (schema, body) =>
  supertest(echoing(validate(schema)))
    .post('/x')
    .send(body);
const errorsOf = async (schema, body) =>
  (await post(schema, body).expect(422).expect('Content-Type', PROBLEM)).body.errors;

test.each([
  [{ type: 'integer', minimum: 1 }, z.int().min(1), 0, 'must be at least 1'],
  [{ exclusiveMaximum: 5 }, z.number().lt(5), 5, 'must be less than 5'],
  [{ type: 'integer' }, z.int(), 1.5, 'must be a whole number'],
  [{ type: 'boolean' }, z.boolean(), 1, 'must be true or false'],
  [{ type: 'string', enum: ['S', 'M'] }, z.enum(['S', 'M']), 5, 'must be one of S, M'],
  [{ type: 'string', minLength: 1 }, z.string().min(1), '', 'must not be empty'],
  [{ maxLength: 2 }, z.string().max(2), 'abc', 'must be at most 2 characters long'],
  [{ minItems: 1 }, z.array(z.any()).min(1), [], 'must have at least 1 item'],
  [{ format: 'email' }, z.email(), 'nope', 'must be an email address'],
  [{ multipleOf: 0.01 }, z.number().multipleOf(0.01), 0.015, 'must be a multiple of 0.01'],
  [{ type: 'string' }, z.string(), undefined, 'is required'],
  [
    { anyOf: [{ type: 'null' }, { type: 'number', minimum: 1 }] },
    z.number().min(1).nullable(),
    0,
    'must be at least 1',
  ],
  [
    { oneOf: [{ required: ['x'] }, { required: ['y'] }] },
    z.union([z.object({ x: z.int() }), z.object({ y: z.int() })]),
    {},
    'must match one of the allowed alternatives',
  ],
])('%j gives the same words as Zod', async (jsonSchema, zodSchema, a, complaint) => {
  const expected = [{ pointer: '#/a', detail: `a ${complaint}` }];
  expect(await errorsOf({ properties: { a: jsonSchema }, required: ['a'] }, { a })).toEqual(expected);
  expect(await errorsOf(z.object({ a: zodSchema }), { a })).toEqual(expected);
});

test('every wrong field has one error that points at it', async () => {
  const schema = {
    $defs: { text: { type: 'string' }, count: { type: 'integer' } },
    additionalProperties: false,
    properties: {
      address: { required: ['city'] },
      lines: { items: { properties: { sku: { minLength: 3, pattern: '^A' } } } },
      id: { anyOf: [{ $ref: '#/$defs/text' }, { $ref: '#/$defs/count' }] },
      size: { oneOf: [{ const: 'S' }, { const: 'M' }] },
    },
  };
  expect(
    await errorsOf(schema, { 'a/b é': 1, address: {}, lines: [{}, { sku: 'b' }], id: true, size: 'L' }),
  ).toEqual([
    { pointer: '#/a~1b%20%C3%A9', detail: 'a/b é is not allowed' },
    { pointer: '#/address/city', detail: 'address.city is required' },
    { pointer: '#/lines/1/sku', detail: 'lines[1].sku must be at least 3 characters long' },
    { pointer: '#/id', detail: 'id must be a string or a whole number' },
    { pointer: '#/size', detail: 'size must be one of S, M' },
  ]);
});

test('a secret is not echoed', async () => {
  const properties = { pin: { type: 'string', writeOnly: true, pattern: '^\\d+$' } };
  const talkative = {
    '~standard': {
      validate: ({ pin }) => ({ issues: [{ path: [{ key: 'pin' }], message: `Received "${pin}"` }] }),
      jsonSchema: { input: () => ({ properties }) },
    },
  };
  for (const schema of [{ properties }, talkative]) {
    expect((await post(schema, { pin: 's3cret' }).expect(422)).text).not.toContain('s3cret');
  }
});

test.each([
  ['JSON Schema', { type: 'array', items: { type: 'string' } }],
  ['a recursive schema', { type: 'array', items: { $ref: '#' } }],
  ['Zod', z.array(z.string())],
])('100,000 wrong items get 100 errors from %s', async (_, schema) => {
  const errors = await errorsOf(schema, Array(100_000).fill(1));
  expect(errors.map(({ pointer }) => pointer)).toEqual(
    Array.from({ length: 100 }, (_, index) => `#/${index}`),
  );
});

test('a repeat is found among 50,000 objects, whatever the order of their keys', async () => {
  const items = Array.from({ length: 50_000 }, (_, a) => ({ a, b: 1 }));
  await post({ uniqueItems: true }, items).expect(200);
  expect((await errorsOf({ uniqueItems: true }, [...items, { b: 1, a: 0 }]))[0].detail).toBe(
    'the body must not have the same item twice',
  );
});

describe('a schema', () => {
  test.each([
    [
      'with unknown keywords and formats',
      { 'x-ui': 1, example: 1, properties: { a: { format: 'tel', type: 'number' } } },
    ],
    [
      'in draft-07',
      {
        $schema: 'http://json-schema.org/draft-07/schema#',
        properties: { a: { $ref: '#/definitions/n' } },
        definitions: { n: { type: 'number' } },
      },
    ],
    [
      'in draft-07 that does not say so',
      { properties: { a: { type: 'number' }, pair: { items: [{}, {}] } } },
    ],
    [
      'with an $id',
      { $id: 'https://example.com/same', properties: { a: { type: 'number', multipleOf: 0.01 } } },
    ],
    ['with the same $id', { $id: 'https://example.com/same', properties: { a: { type: 'number' } } }],
    ['with $async', { $async: true, properties: { a: { type: 'number' } } }],
  ])('%s works', async (_, schema) => {
    await post(schema, { a: 19.99 }).expect(200);
    await post(schema, { a: 'x' }).expect(422);
  });

  test('that is recursive converts at every level', async () => {
    const schema = { properties: { n: { type: 'number' }, child: { $ref: '#' } } };
    expect((await post(schema, { child: { child: { n: '1' } } })).body.body).toEqual({
      child: { child: { n: 1 } },
    });
  });

  test.each([
    [undefined, 'is undefined'],
    [{ type: 'text' }, 'is not valid JSON Schema: #/type must be equal to one of the allowed values'],
    [
      { properties: { a: { $ref: 'https://example.com/remote' } } },
      "cannot be compiled: can't resolve reference https://example.com/remote.",
    ],
    [{ pattern: '(' }, 'cannot be compiled'],
    [{ $schema: 'http://json-schema.org/draft-04/schema#' }, 'has the $schema'],
    [{ '~standard': { validate() {} } }, 'cannot give its JSON Schema'],
  ])('that is broken fails at start-up: %j', (schema, message) => {
    expect(() => validate(schema)).toThrow(`validate: the schema ${message}`);
  });
});
