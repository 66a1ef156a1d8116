import { validate } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { echoing } from '../support/app';

// Schemas made of unions, maps and references, where the form and the check could most easily disagree.

const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const TEXT = { type: 'string' };
const ID = { type: 'integer', readOnly: true };
const send = (schema, body, method = 'post') => {
  const agent = supertest(echoing(validate(schema, { urlencoded: true })));
  return agent[method]('/x').send(body);
};
const strict = (k, name) =>
  object({ k: { const: k }, id: ID, [name]: TEXT }, { required: ['k'], additionalProperties: false });
const needsId = {
  $defs: { base: { required: ['id'] } },
  ...object({ a: { allOf: [{ $ref: '#/$defs/base' }, object({ id: ID })] }, b: { $ref: '#/$defs/base' } }),
};

test.each([
  [
    'a union drops what every branch has read-only',
    { oneOf: [strict('a', 'x'), strict('b', 'y')] },
    { k: 'a', id: 5 },
    { k: 'a' },
  ],
  [
    "a union's form sends other branches' fields empty",
    { oneOf: [strict('a', 'x'), strict('b', 'y')] },
    'k=a&x=1&y=',
    { k: 'a', x: '1' },
  ],
  [
    'a map converts and drops',
    { additionalProperties: object({ id: ID, n: { type: 'number' } }) },
    { a: { id: 1, n: '2' } },
    { a: { n: 2 } },
  ],
  [
    'a pattern converts',
    { patternProperties: { '^n': { type: 'number' } } },
    { n1: '1', m: '1' },
    { n1: 1, m: '1' },
  ],
  [
    'a tuple converts',
    object({ at: { prefixItems: [TEXT, { type: 'number' }] } }),
    { at: ['1', '2'] },
    { at: ['1', 2] },
  ],
  [
    'a default outside a union applies',
    object({ n: { default: 1 } }, { anyOf: [object({ m: { default: 2 } }), { required: ['b'] }] }),
    {},
    { n: 1 },
  ],
  ['a read-only override excuses its own place', needsId, { a: {} }, { a: {} }],
  ['a read-only field can be forbidden', object({ id: ID }, { not: { required: ['id'] } }), {}, {}],
  [
    'an untouched group is absent',
    object({ at: object({ city: TEXT, kind: { enum: ['a'] } }, { required: ['city'] }) }),
    { 'at.city': '', 'at.kind': [] },
    {},
  ],
  ['an example may hold a $ref', object({}, { examples: [{ $ref: 'elsewhere.json' }] }), {}, {}],
  [
    'a transform never sees a read-only field',
    z.object({ id: z.int().optional().meta({ readOnly: true }) }).transform(({ id }) => ({ own: id ?? 0 })),
    { id: 5 },
    { own: 0 },
  ],
])('%s', async (_, schema, body, state) => {
  expect((await send(schema, body)).body).toEqual({ body: state });
});

test.each([
  ['clears nested text', object({ at: object({ city: TEXT }) }), { at: { city: '' } }, { at: { city: '' } }],
  [
    'clears it by a dotted name',
    object({ at: object({ city: TEXT }) }),
    { 'at.city': '' },
    { at: { city: '' } },
  ],
  [
    'keeps what a transform adds',
    z.object({ slug: z.string().optional() }).transform(() => ({ slug: 's' })),
    {},
    { slug: 's' },
  ],
  [
    'adds no default inside a map',
    z.record(z.string(), z.object({ n: z.int().default(1) })),
    { a: {} },
    { a: {} },
  ],
])('a PATCH %s', async (_, schema, body, state) => {
  expect((await send(schema, body, 'patch')).body).toEqual({ body: state });
});

const branch = (op) => object({ op: { const: op }, x: { $ref: '#' } }, { required: ['op'] });
const nest = (depth, wrap, inner = {}) => (depth ? wrap(nest(depth - 1, wrap, inner)) : inner);

test.each([
  ['a shared schema keeps its own required', needsId, { b: {} }, ['b.id is required']],
  [
    'a value may have a valueOf',
    object({ a: { const: { x: 1 } } }),
    { a: { valueOf: 1 } },
    ['a must be {"x":1}'],
  ],
  [
    'a deep recursive union fails at once',
    { anyOf: [branch('and'), branch('or')] },
    { op: 'bad', x: nest(60, (x) => ({ op: 'or', x }), { op: 'or' }) },
    ['the body must match one of the allowed alternatives'],
  ],
  [
    'a long list that fits a union hides no error',
    object({ a: { anyOf: [{ items: { type: 'integer' } }, { items: TEXT }] }, b: TEXT }),
    { a: Array(3000).fill('s'), b: 1 },
    ['b must be a string'],
  ],
  [
    'a union beside a $ref hides none',
    {
      $defs: { b: object({ b: TEXT }) },
      $ref: '#/$defs/b',
      anyOf: [{ required: ['x'] }, { required: ['y'] }],
    },
    { b: 1 },
    ['b must be a string', 'the body must match one of the allowed alternatives'],
  ],
  [
    'a union in a document with an $id',
    {
      $id: 'https://example.com/s',
      $defs: { n: { type: 'number' } },
      ...object({ 'a/b é': { oneOf: [{ $ref: '#/$defs/n' }, TEXT] }, c: TEXT }),
    },
    { 'a/b é': 1, c: 1 },
    ['c must be a string'],
  ],
  [
    'a very long path gives way to its ancestor',
    { type: 'object', additionalProperties: { $ref: '#' } },
    { a: { ['€'.repeat(200)]: { b: 1, c: 2 } } },
    ['a has a member that must be an object'],
  ],
])('%s', async (_, schema, body, details) => {
  expect((await send(schema, body).expect(422)).body.errors.map(({ detail }) => detail)).toEqual(details);
});

test('dotted names cannot nest past the limit', async () => {
  const schema = object({ a: { $ref: '#' } });
  await send(schema, { [`${'a.'.repeat(63)}b`]: 1 }).expect(200);
  expect((await send(schema, { [`${'a.'.repeat(64)}b`]: 1 }).expect(400)).body.detail).toContain(
    'more than 64 levels',
  );
});
