import { validate } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { echoing } from '../support/app';

// What an empty control, a missing member and a default mean.

function send(schema, method, body) {
  const api = supertest(echoing(validate(schema, { urlencoded: true })));
  return api[method]('/x').send(body);
}

const orNull = (schema) => ({ anyOf: [schema, { type: 'null' }] });
const DATE = { type: 'string', format: 'date' };

describe.each([
  ['a date', { type: ['string', 'null'], format: 'date' }, z.iso.date()],
  ['a number', orNull({ type: 'integer' }), z.int()],
  ['a boolean', { type: ['boolean', 'null'] }, z.boolean()],
  ['a choice', { enum: ['S', null] }, z.enum(['S'])],
  ['a list', orNull({ type: 'array' }), z.array(z.int())],
  ['text that cannot be empty', orNull({ type: 'string', minLength: 2 }), z.string().min(2)],
  ['an object', orNull({ properties: { a: DATE } }), z.object({ a: z.iso.date() })],
  ['a coerced date', { type: 'string', format: 'date-time', nullable: true }, z.coerce.date()],
])('%s that is nullable and left empty', (_, json, zod) => {
  test.each([
    ['patch', false, { due: null }],
    ['put', true, { due: null }],
    ['post', true, { due: null }],
    ['put', false, {}],
  ])('on %s, where required is %s, gives %j', async (method, isRequired, state) => {
    const schemas = [
      { properties: { due: json }, required: isRequired ? ['due'] : [] },
      z.object({ due: isRequired ? zod.nullable() : zod.nullish() }),
    ];
    for (const schema of schemas) {
      for (const body of [{ due: '' }, 'due=']) {
        expect((await send(schema, method, body)).body).toEqual({ body: state });
      }
    }
  });
});

describe.each([
  [
    'JSON Schema',
    {
      properties: {
        period: { properties: { start: DATE, end: orNull(DATE) } },
        pin: { type: ['string', 'null'], writeOnly: true, minLength: 4 },
        password: { type: 'string', format: 'password' },
        text: { type: 'string', format: 'markdown' },
        slug: { type: ['string', 'null'], pattern: '^[a-z]*$' },
        site: { type: 'string', format: 'uri' },
        lines: { type: 'array', items: { properties: { sku: { type: 'string' }, qty: { default: 1 } } } },
        box: {
          properties: { size: { default: 'M' }, lines: { items: { properties: { qty: { default: 1 } } } } },
        },
      },
    },
  ],
  [
    'Zod',
    z
      .object({
        period: z.object({ start: z.iso.date(), end: z.iso.date().nullable() }).partial(),
        pin: z.string().min(4).nullable().meta({ writeOnly: true }),
        password: z.string().meta({ format: 'password' }),
        text: z.string().meta({ format: 'markdown' }),
        slug: z
          .string()
          .regex(/^[a-z]*$/)
          .nullable(),
        site: z.url(),
        lines: z.array(z.object({ sku: z.string(), qty: z.int().default(1) })),
        box: z.object({
          size: z.string().default('M'),
          lines: z.array(z.object({ qty: z.int().default(1) })),
        }),
      })
      .partial(),
  ],
])('a PATCH, with %s,', (_, schema) => {
  test.each([
    [{ period: { start: '', end: '' } }, { period: { end: null } }],
    ['period.end=', { period: { end: null } }],
    [{ period: { start: '' } }, {}],
    [{ pin: '', password: '' }, {}],
    ['pin=&password=', {}],
    [
      { text: '', slug: '', site: '' },
      { text: '', slug: '' },
    ],
    ['text=&slug=&site=', { text: '', slug: '' }],
    [{ lines: [{ sku: 'a' }] }, { lines: [{ sku: 'a', qty: 1 }] }],
    [{ box: { lines: [{}] } }, { box: { lines: [{ qty: 1 }] } }],
    [{ period: { start: '2030-01-31T00:00:00.000Z' } }, { period: { start: '2030-01-31' } }],
  ])('of %j gives %j', async (body, state) => {
    expect((await send(schema, 'patch', body)).body).toEqual({ body: state });
  });
});

test('empty text of a format that only the library knows is left out where the library refuses it', async () => {
  const schema = z.object({ token: z.jwt().optional() });
  expect((await send(schema, 'put', { token: '' })).body).toEqual({ body: {} });
});

describe('a default that its own schema refuses', () => {
  test.each([
    { type: 'string', default: null },
    { type: 'integer', minimum: 1, default: 0 },
    { type: 'string', format: 'email', default: '' },
    { allOf: [{ $ref: '#/$defs/size' }], default: 'XL' },
    { $ref: '#/$defs/size', enum: ['S'] },
    { type: 'object', required: ['b'], default: {} },
  ])('is not applied: %j', async (a) => {
    const properties = { a, n: { type: ['integer', 'null'], default: null } };
    const schema = {
      $defs: { size: { enum: ['S', 'M'], default: 'M' } },
      properties: { ...properties, list: { items: { properties } } },
    };
    expect((await send(schema, 'post', { list: [{}] })).body).toEqual({
      body: { n: null, list: [{ n: null }] },
    });
  });

  test('leaves a required field missing', async () => {
    const schema = { properties: { a: { type: 'string', default: null } }, required: ['a'] };
    expect((await send(schema, 'post', {})).body.detail).toBe('a is required');
  });
});
