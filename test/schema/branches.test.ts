import { Type } from '@sinclair/typebox';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { validate, validateQuery } from 'express-hypermedia';
import supertest from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { echoing } from '../support/app';

const ask = (schema, query) => supertest(echoing(validateQuery(schema))).get(`/x?${query}`);
const post = (schema, body) =>
  supertest(echoing(validate(schema, { urlencoded: true })))
    .post('/x')
    .send(body);

const branch = (by, type) => ({
  type: 'object',
  required: ['by', 'value'],
  properties: { by: { const: by }, value: { type } },
});
const when = (by, type) => ({
  if: { properties: { by: { const: by } } },
  then: { properties: { value: { type } } },
});

describe.each([
  ['oneOf', { oneOf: [branch('name', 'string'), branch('id', 'integer')] }],
  [
    'nested unions',
    { anyOf: [{ anyOf: [branch('on', 'boolean'), branch('id', 'integer')] }, branch('name', 'string')] },
  ],
  [
    'if and then',
    {
      properties: { by: { enum: ['name', 'id'] }, value: { type: ['string', 'integer'] } },
      allOf: [when('name', 'string'), when('id', 'integer')],
    },
  ],
  [
    'Zod',
    z.discriminatedUnion('by', [
      z.object({ by: z.literal('name'), value: z.string() }),
      z.object({ by: z.literal('id'), value: z.int() }),
    ]),
  ],
  [
    'Valibot',
    toStandardJsonSchema(
      v.variant('by', [
        v.object({ by: v.literal('name'), value: v.string() }),
        v.object({ by: v.literal('id'), value: v.number() }),
      ]),
    ),
  ],
  ['ArkType', type({ by: "'name'", value: 'string' }).or({ by: "'id'", value: 'number.integer' })],
  [
    'TypeBox',
    Type.Union([
      Type.Object({ by: Type.Literal('name'), value: Type.String() }),
      Type.Object({ by: Type.Literal('id'), value: Type.Integer() }),
    ]),
  ],
])('a member whose type differs by branch, in %s', (_, schema) => {
  test.each([
    ['by=id&value=3', { by: 'id', value: 3 }],
    ['by=name&value=3', { by: 'name', value: '3' }],
  ])('%s is converted by its branch', async (text, input) => {
    expect((await ask(schema, text)).body.query).toEqual(input);
    expect((await post(schema, text)).body.body).toEqual(input);
  });

  test('is refused when it does not suit its branch', () => ask(schema, 'by=id&value=x').expect(400));
});

test('required members tell the branch where no tag does', async () => {
  const schema = z.union([
    z.object({ name: z.string(), is: z.string() }),
    z.object({ age: z.int(), is: z.int() }),
  ]);
  expect((await ask(schema, 'age=1&is=2')).body.query).toEqual({ age: 1, is: 2 });
  expect((await ask(schema, 'name=1&is=2')).body.query).toEqual({ name: '1', is: '2' });
});

test('each item of a list takes its own branch, Dates included', async () => {
  const rule = z.union([
    z.object({ by: z.literal('name'), value: z.string() }),
    z.object({ by: z.literal('day'), value: z.date().transform((day) => day.getUTCFullYear()) }),
  ]);
  const rules = ['name', 'day'].map((by) => ({ by, value: '2030-01-31' }));
  expect((await post(z.object({ rules: z.array(rule) }), { rules })).body.body.rules).toEqual([
    rules[0],
    { by: 'day', value: 2030 },
  ]);
});

describe.each([
  ['JSON Schema', { properties: { gift: { type: 'boolean' } } }],
  ['Zod', z.object({ gift: z.boolean().nullable() })],
  ['Valibot', toStandardJsonSchema(v.object({ gift: v.boolean() }))],
  ['ArkType', type({ gift: 'boolean' })],
])('a tick box, in %s', (_, schema) => {
  test.each([
    ['gift=on', true],
    ['gift=false&gift=true', true],
    ['gift=true&gift=false', true],
    ['gift=0&gift=1', true],
    ['gift=&gift=on', true],
    ['gift=0', false],
    ['gift=off', false],
  ])('%s is %s', async (text, gift) => {
    expect((await post(schema, text)).body.body).toEqual({ gift });
    expect((await ask(schema, text)).body.query).toEqual({ gift });
  });

  test.each([['gift=yes'], ['gift=false&gift=maybe'], [{ gift: 'on' }], [{ gift: [false, true] }]])(
    '%j is refused',
    (body) => post(schema, body).expect(422),
  );
});

describe('a dynamic reference', () => {
  const node = (reference) => ({
    $dynamicAnchor: 'n',
    type: 'object',
    properties: { size: { type: 'integer' }, v: reference },
  });

  test.each([
    ['$dynamicRef', node({ $dynamicRef: '#n' })],
    ['$ref', node({ $ref: '#n' })],
    ['a root with an $id', { $id: 'https://shop.test/tree', ...node({ $dynamicRef: '#n' }) }],
    ['an anchor in $defs', { $ref: '#n', $defs: { node: node({ $dynamicRef: '#n' }) } }],
    ['a plain anchor', { ...node({ $dynamicRef: '#m' }), $anchor: 'm' }],
    ['the root', node({ $dynamicRef: '#' })],
  ])('is followed, with %s', async (_, schema) => {
    expect((await post(schema, { v: { v: 1 } }).expect(422)).body.errors).toEqual([
      { pointer: '#/v/v', detail: 'v.v must be an object' },
    ]);
    expect((await post(schema, 'v[size]=2')).body.body).toEqual({ v: { size: 2 } });
  });

  // The extensible tree of JSON Schema 2020-12, appendix C.
  const tree = { $id: 'https://shop.test/tree', ...node({ $dynamicRef: '#n' }) };
  const strict = {
    $id: 'https://shop.test/strict',
    $dynamicAnchor: 'n',
    $ref: 'tree',
    unevaluatedProperties: false,
  };

  test.each([
    ['the root', { ...strict, $defs: { tree } }],
    ['an embedded schema', { $ref: 'https://shop.test/strict', $defs: { strict, tree } }],
  ])('leads to the outermost anchor, which is in %s', async (_, schema) => {
    await post(schema, { v: { size: 1 } }).expect(200);
    await post(schema, { v: { sise: 1 } }).expect(422);
  });
});
