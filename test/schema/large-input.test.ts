import { toStandardJsonSchema as standard } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { validate, validateQuery } from 'express-hypermedia';
import supertest from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { echoing } from '../support/app';

const post = (schema, body) =>
  supertest(echoing(validate(schema)))
    .post('/x')
    .send(body);
const detailsOf = async (schema, body) =>
  (await post(schema, body).expect(422)).body.errors.map(({ detail }) => detail);

// This pattern would take centuries on the text below, so a test that ends has not run it there.
const SLOW = /^(?:a+)+$/;
const pattern = SLOW.source;
const LONG = `${'a'.repeat(100)}!`;
const bounded = z.string().max(8).regex(SLOW);

describe('text that is too long is refused before any pattern sees it', () => {
  test.each([
    ['side by side', { properties: { a: { maxLength: 8, pattern } } }],
    ['behind a $ref', { $defs: { t: { pattern } }, properties: { a: { $ref: '#/$defs/t', maxLength: 8 } } }],
    [
      'in another part',
      { allOf: [{ properties: { a: { pattern } } }, { properties: { a: { maxLength: 8 } } }] },
    ],
    ['in a condition', { properties: { a: { maxLength: 8, if: { pattern }, then: { minLength: 1 } } } }],
    ['in a map', { additionalProperties: { allOf: [{ pattern }, { maxLength: 8 }] } }],
    ['in Zod', z.object({ a: bounded })],
    ['in Zod, the other way round', z.object({ a: z.string().regex(SLOW).max(8).nullable() })],
    ['in Zod, after a trim', z.object({ a: z.string().trim().max(8).regex(SLOW) })],
    ["in Zod's union", z.object({ a: bounded.or(z.literal('')) })],
    ['in Zod, asynchronously', z.object({ a: bounded.refine(async () => true) })],
    ['in Valibot', standard(v.object({ a: v.pipe(v.string(), v.maxLength(8), v.regex(SLOW)) }))],
    ['in ArkType', type({ a: type(SLOW).atMostLength(8) })],
  ])('%s', async (_, schema) => {
    for (const a of [LONG, `          ${LONG}`]) {
      expect(await detailsOf(schema, { a })).toEqual(['a must be at most 8 characters long']);
    }
    await supertest(echoing(validateQuery(schema)))
      .get('/x')
      .query({ a: LONG })
      .expect(400);
    await post(schema, { a: 'a'.repeat(8) }).expect(200);
  });

  test.each([
    ['propertyNames', { propertyNames: { maxLength: 8, pattern } }],
    [
      'patternProperties',
      { propertyNames: { maxLength: 8 }, patternProperties: { [pattern]: { type: 'integer' } } },
    ],
    ["Zod's record", z.record(bounded, z.int())],
  ])('as a name, in %s', async (_, schema) => {
    expect(await detailsOf(schema, { [LONG]: 1 })).toEqual([`${LONG} must be at most 8 characters long`]);
    await post(schema, { aaa: 1 }).expect(200);
  });

  test('the other errors are still told, and so is a message of its own', async () => {
    const schema = z.object({ a: z.string().max(8, 'Be brief').regex(SLOW), b: z.int() });
    expect(await detailsOf(schema, { a: LONG })).toEqual(['a: Be brief', 'b is required']);
  });

  test('a format is not asked about it either', async () => {
    const schema = { properties: { a: { allOf: [{ format: 'email' }, { maxLength: 8 }] } } };
    expect(await detailsOf(schema, { a: LONG })).toEqual(['a must be at most 8 characters long']);
  });

  test('its length is in characters', async () => {
    const schema = { properties: { a: { maxLength: 3, pattern: '.' } } };
    await post(schema, { a: '😀😀😀' }).expect(200);
    await post(schema, { a: '😀😀😀😀😀' }).expect(422);
  });

  test.each([
    ['trims', z.string().trim().max(4), '       1234       ', '1234'],
    [
      'removes some of it',
      z.preprocess((text) => text.replaceAll('-', ''), z.string().length(4)),
      '1--2--3--4',
      '1234',
    ],
    ['has a fallback', z.string().max(4).catch('none'), LONG, 'none'],
    ['has another branch for it', z.string().max(4).or(z.string().endsWith('!')), LONG, LONG],
  ])('a schema that %s gets all of the text', async (_, a, text, result) => {
    expect((await post(z.object({ a }), { a: text })).body).toEqual({ body: { a: result } });
  });
});

describe('a list of wrong items', () => {
  const item = { type: 'object', required: ['a', 'b', 'c'] };

  test.each([700, 100_000])('gets the first 100 errors of %i', async (count) => {
    const expected = Array.from(
      { length: 100 },
      (_, n) => `list[${Math.floor(n / 3)}].${'abc'[n % 3]} is required`,
    );
    for (const schema of [
      { properties: { list: { type: 'array', items: item } } },
      {
        properties: { list: { nullable: true, allOf: [{ items: { $ref: '#/$defs/item' } }] } },
        $defs: { item },
      },
      z.object({ list: z.array(z.object({ a: z.int(), b: z.int(), c: z.int() })) }),
      standard(v.object({ list: v.array(v.object({ a: v.number(), b: v.number(), c: v.number() })) })),
      type({ list: type({ a: 'number', b: 'number', c: 'number' }).array() }),
    ]) {
      expect(await detailsOf(schema, { list: Array(count).fill({}) })).toEqual(expected);
    }
  });

  test('is not given whole to a Standard Schema, which would gather every error', async () => {
    let seen = 0;
    const counted = z.preprocess((value) => (seen++, value), z.int().min(1));
    const [first] = await detailsOf(z.array(counted), [...Array(5000).fill(1), ...Array(200_000).fill(0)]);
    expect(first).toBe('[5000] must be at least 1');
    expect(seen).toBeLessThan(10_000);
  });

  test('is given whole to one that forgives them', async () => {
    const { body } = await post(z.array(z.int().catch(0)), Array(6000).fill('x'));
    expect(body.body).toEqual(Array(6000).fill(0));
  });

  test.each([
    [
      'contains',
      { contains: { $ref: '#/$defs/node' } },
      Array(200_000).fill(1),
      'the body must contain at least 1 valid item(s)',
    ],
    [
      'a map in a union',
      { anyOf: [{ patternProperties: { '': { $ref: '#/$defs/node' } } }, { type: 'null' }] },
      { ...Array(90_000).fill(1) },
      '0 must be a list',
    ],
  ])('gets its answer under %s', async (_, schema, body, detail) => {
    const $defs = { node: { type: 'array', items: { $ref: '#/$defs/node' } } };
    expect((await detailsOf({ ...schema, $defs }, body))[0]).toBe(detail);
  });
});

test.each([
  [
    { if: { required: ['a'] }, then: { required: ['b'] }, else: { required: ['c'] } },
    { a: 1 },
    ['b is required'],
  ],
  [{ dependentRequired: { a: ['b', 'c'] } }, { a: 1 }, ['b is required', 'c is required']],
  [{ dependentSchemas: { a: { properties: { b: false } } } }, { a: 1, b: 1 }, ['b is not allowed']],
  [
    { allOf: [{ properties: { a: {} } }], unevaluatedProperties: false },
    { a: 1, b: 1, c: 1 },
    ['b is not allowed', 'c is not allowed'],
  ],
  [
    { prefixItems: [{ type: 'string' }], items: false },
    [1, 2],
    ['the body must have at most 1 item', '[0] must be a string'],
  ],
  [
    { properties: { a: { not: { const: 1 } } }, minProperties: 2 },
    { a: 1 },
    ['the body must not have fewer than 2 properties', 'a is not valid'],
  ],
  [
    { properties: { a: { $ref: 'https://json-schema.org/draft/2020-12/schema' } } },
    { a: { minimum: 'x' } },
    ['a.minimum is not valid'],
  ],
])('%j tells each fault of %j', async (schema, body, details) => {
  expect(await detailsOf(schema, body)).toEqual(details);
});
