import { validate } from 'express-hypermedia';
import supertest from 'supertest';
import Type from 'typebox';
import { ALL_TYPES, echoing, get, HAL_FORMS, render, serving } from '../support/app';

const statusOf = async (middleware, a) =>
  (await supertest(echoing(middleware)).post('/x').send({ a })).status;
const PET = { type: 'object', required: ['name'], properties: { name: { type: 'string' } } };
const TO_PET = { $ref: '#/components/schemas/Pet' };
const components = {
  schemas: {
    Pet: PET,
    Price: { type: 'number', minimum: 0, exclusiveMinimum: true },
    Owner: { nullable: true, allOf: [{ properties: { age: { type: 'integer' } } }] },
  },
};
const tree = { type: 'object', properties: { n: { type: 'integer' } } };
tree.properties.child = tree;

test.each([
  ['nullable beside allOf', { nullable: true, allOf: [TO_PET] }, [null, { name: 'a' }], [{}, 1]],
  ['nullable beside a $ref', { nullable: true, ...TO_PET }, [null, { name: 'a' }], [{}]],
  ['nullable beside a type and oneOf', { type: 'object', nullable: true, oneOf: [TO_PET] }, [null], [{}]],
  ['nullable beside enum', { type: 'string', nullable: true, enum: ['x'] }, [null, 'x'], ['y']],
  ['nullable alone', { nullable: true }, [null, 1], []],
  ['nullable: false', { nullable: false, allOf: [TO_PET] }, [{ name: 'a' }], [null]],
  [
    'a property called nullable',
    { properties: { nullable: { type: 'boolean' } } },
    [{ nullable: true }],
    [{ nullable: 1 }],
  ],
  ['a constant that looks like a schema', { const: { nullable: true } }, [{ nullable: true }], [{}]],
  ['exclusiveMinimum: true in a component', { $ref: '#/components/schemas/Price' }, [0.1], [0]],
  ['exclusiveMaximum: false', { maximum: 5, exclusiveMaximum: false }, [5], [6]],
  [
    'a pointer through what is nullable',
    { $ref: '#/components/schemas/Owner/allOf/0' },
    [{ age: 1 }],
    [{ age: 'x' }],
  ],
  ['a needless escape', { pattern: String.raw`^[a-z\:]+\_\-$` }, ['a:_-'], ['a\\_-', 'A_-']],
  ['one beside a Unicode class', { pattern: String.raw`^\p{L}\@$` }, ['é@'], ['p{L}@']],
  ['a hyphen after a class', { pattern: String.raw`^[\w-.]+$` }, ['a-.'], ['a,']],
  ['lone braces', { pattern: '^{a{2}}]$' }, ['{aa}]'], ['{a}]']],
  ["another language's anchors", { pattern: String.raw`\A\d+\z` }, ['12'], ['A1z']],
  [
    'an escape in a name',
    { patternProperties: { '^x\\-': { type: 'integer' } } },
    [{ 'x-a': 1 }],
    [{ 'x-a': 'b' }],
  ],
  ['a RegExp', Type.String({ pattern: /^a+$/ }), ['aa'], ['b']],
  ['a draft-07 tuple', Type.Tuple([Type.String()]), [['a']], [['a', 'b'], [1]]],
  [
    'draft-07 dependencies',
    { dependencies: { x: ['y'], z: { required: ['y'] } } },
    [{ x: 1, y: 1 }],
    [{ x: 1 }, { z: 1 }],
  ],
  [
    'a cyclic TypeBox type',
    Type.Cyclic({ N: Type.Object({ k: Type.Array(Type.Ref('N')) }) }, 'N'),
    [{ k: [{ k: [] }] }],
    [{ k: [{}] }],
  ],
  ['an object that holds itself', tree, [{ child: { child: { n: 1 } } }], [{ child: { child: { n: 'x' } } }]],
  ...[
    'http://json-schema.org/draft-07/schema#',
    'http://json-schema.org/draft-06/schema',
    'https://json-schema.org/draft/2020-12/schema',
  ].map(($ref) => [$ref, { $ref }, [{ type: 'string' }, true], [{ type: 'text' }, 5]]),
  [
    'a part of a meta-schema',
    { $ref: 'http://json-schema.org/draft-07/schema#/definitions/nonNegativeInteger' },
    [0],
    [-1],
  ],
  [
    'an older meta-schema',
    { $ref: 'http://json-schema.org/draft-04/schema#' },
    [{ minimum: 1, exclusiveMinimum: true }],
    [5],
  ],
  ['formatMinimum', { format: 'date', formatMinimum: '2030-01-31' }, ['2030-01-31'], ['2030-01-30']],
  [
    'formatExclusiveMaximum',
    { format: 'date-time', formatExclusiveMaximum: '2030-01-31T09:00:00Z' },
    ['2030-01-31T09:59:00+01:00'],
    ['2030-01-31T10:00:00+01:00'],
  ],
  ['formatMaximum', { format: 'time', formatMaximum: '17:00:00Z' }, ['17:30:00+01:00'], ['17:00:01Z']],
])('%s works as its author meant', async (_, a, valid, invalid) => {
  const schema = { components, type: 'object', properties: { a } };
  const middleware = validate(schema);
  for (const value of valid) expect([value, await statusOf(middleware, value)]).toEqual([value, 200]);
  for (const value of invalid) expect([value, await statusOf(middleware, value)]).toEqual([value, 422]);
  await render({ forms: { f: { method: 'POST', schema } } }, HAL_FORMS);
});

test("a form reads OpenAPI 3.0's keywords, and leaves the schema as it was", async () => {
  const properties = {
    pet: { nullable: true, allOf: [TO_PET] },
    qty: { type: 'integer', minimum: 0, exclusiveMinimum: true },
    rules: { $ref: 'http://json-schema.org/draft-07/schema#' },
  };
  const schema = { components, properties };
  const before = structuredClone(schema);
  const document = await render({ forms: { f: { method: 'POST', schema } } }, HAL_FORMS);
  expect(document._templates.f.properties).toMatchObject([
    { name: 'pet.name' },
    { name: 'qty', min: 1 },
    { name: 'rules', type: 'textarea' },
  ]);
  expect(schema).toEqual(before);
});

test('bounds on a format work when ajv-formats has an ajv of its own', async () => {
  let formats;
  let library;
  jest.isolateModules(() => {
    formats = jest.requireActual('ajv-formats');
  });
  jest.isolateModules(() => {
    jest.doMock('ajv-formats', () => formats);
    library = jest.requireActual('express-hypermedia');
  });
  jest.dontMock('ajv-formats');
  const middleware = library.validate({ properties: { a: { format: 'date', formatMinimum: '2030-01-31' } } });
  expect([await statusOf(middleware, '2030-02-01'), await statusOf(middleware, '2029-02-01')]).toEqual([
    200, 422,
  ]);
});

describe('a form has a budget of 1,000 fields', () => {
  const names = (count) => Array.from({ length: count }, (_, index) => `f${index}`);
  const object = (count, member) => ({
    type: 'object',
    properties: Object.fromEntries(names(count).map((name) => [name, member])),
  });
  const levels = (wrap) => {
    const level = (depth) =>
      object(6, depth < 7 ? wrap({ $ref: `#/$defs/f${depth + 1}` }) : { type: 'string' });
    return {
      $ref: '#/$defs/f0',
      $defs: Object.fromEntries(names(8).map((name, depth) => [name, level(depth)])),
    };
  };
  const formOf = (schema) => ({ forms: { f: { method: 'POST', schema } } });
  const drawn = async (schema) => (await render(formOf(schema), HAL_FORMS))._templates.f.properties;

  test.each(ALL_TYPES)('in %s, where the schema describes a million', async (mediaType) => {
    for (const wrap of [(items) => ({ type: 'array', items }), (same) => same]) {
      const { text } = await get(serving(formOf(levels(wrap))), '/x', mediaType).expect(200);
      expect(text.length).toBeLessThan(600_000);
    }
  });

  test('which is filled from the top, and the rest is JSON text', async () => {
    const depths = (await drawn(levels((same) => same))).map(
      ({ name, type }) => `${name.split('.').length} ${type}`,
    );
    expect(new Set(depths)).toEqual(new Set(['4 textarea', '3 textarea']));
  });

  test('an object is drawn whole or not at all, and the top always is', async () => {
    const text = { type: 'string' };
    expect(await drawn(object(1, object(999, text)))).toHaveLength(999);
    expect(await drawn(object(1, object(1000, text)))).toMatchObject([{ name: 'f0', type: 'textarea' }]);
    expect(await drawn(object(1001, text))).toHaveLength(1001);
  });
});
