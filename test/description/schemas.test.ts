import { Type } from '@sinclair/typebox';
import { scope } from 'arktype';
import { defineResource, hal, openApi, route } from 'express-hypermedia';
import { z } from 'zod';
import { allFormatters, get, HAL, JSON_TYPES, serving } from '../support/app';
import { contractOf, operationIn } from '../support/contract';

const self = route('/things/:id');
const describeApi = (resources, formatters = allFormatters) =>
  openApi({ title: 'T', version: '1', resources, formatters });
const thing = (spec) => defineResource({ type: 'Thing', links: { self }, ...spec });
const halOf = (spec) => describeApi([thing(spec)]).components.schemas['Thing.Hal'];

/** The formats in which a row's document does not fit. */
async function misfits(definition, row) {
  const { faultOf } = contractOf(describeApi([definition]));
  const app = serving(definition.represent(row));
  const types = [];
  for (const type of JSON_TYPES) {
    const body = JSON.parse((await get(app, '/things/1', type)).text);
    if (faultOf({ url: '/things/1', status: 200, type, body })) types.push(type);
  }
  return types;
}

const zodTree = z.object({
  value: z.int(),
  get kids() {
    return z.array(zodTree);
  },
});
const arkTypes = scope({
  tree: { value: 'number.integer', kids: 'tree[]' },
  thing: { id: 'number', at: 'Date', big: 'bigint', tree: 'tree' },
}).export();
const tree = (Self) => Type.Object({ value: Type.Integer(), kids: Type.Array(Self) });

describe.each([
  ['Zod', z.object({ id: z.int(), at: z.date(), big: z.bigint(), tree: zodTree })],
  ['ArkType', arkTypes.thing],
  [
    'TypeBox',
    Type.Object({ id: Type.Integer(), at: Type.Date(), big: Type.BigInt(), tree: Type.Recursive(tree) }),
  ],
  [
    'draft-07',
    {
      $id: 'https://schemas.example/thing.json',
      $schema: 'http://json-schema.org/draft-07/schema#',
      allOf: [
        { $ref: '#/definitions/base' },
        { properties: { tree: { $ref: 'tree.json' } }, additionalProperties: false },
      ],
      definitions: {
        base: { properties: { id: { type: 'integer' }, at: { type: 'string' }, big: { type: 'string' } } },
        tree: {
          $id: 'tree.json',
          properties: { value: { type: 'integer' }, kids: { type: 'array', items: { $ref: '#' } } },
        },
      },
    },
  ],
])('a state schema of %s', (_, schema) => {
  const row = (value) => ({
    id: 1,
    at: new Date(0),
    big: 2n ** 64n,
    tree: { value: 1, kids: [{ value, kids: [] }] },
  });

  test('fits what a client reads in every format', async () => {
    expect(await misfits(thing({ schema }), row(2))).toEqual([]);
  });

  test('refuses a wrong value deep in its recursion, wherever state is nested', async () => {
    expect(await misfits(thing({ schema }), row('2'))).toEqual(JSON_TYPES.slice(0, -1));
  });

  test('leaves nothing of its own document behind', () => {
    const text = JSON.stringify(describeApi([thing({ schema })]));
    expect(text).not.toMatch(
      /\$defs|definitions"|\$id|\$schema|x-native|x-has-default|intersection\d|__schema/,
    );
    expect(text).not.toMatch(/"\$ref":"(?!#\/components\/)/);
  });
});

test('one schema that several use has one name, and two that differ have two', () => {
  const at = (type, properties) =>
    defineResource({
      type,
      schema: { properties: { home: { $ref: '#/$defs/Address' } }, $defs: { Address: { properties } } },
    });
  const { schemas } = describeApi([
    at('A', { city: {} }),
    at('B', { zip: {} }),
    at('C', { city: {} }),
  ]).components;
  expect(
    ['A', 'B', 'C'].map((type) => schemas[`${type}.Hal`].properties.home.$ref.split('/').at(-1)),
  ).toEqual(['Address', 'Address2', 'Address']);
  expect(schemas.Address2).toEqual({ properties: { zip: {} } });
});

test('two schemas that differ only in what they refer to stay two', () => {
  const at = (type, Leaf) =>
    defineResource({
      type,
      schema: {
        properties: { a: { $ref: '#/$defs/Box' } },
        $defs: { Box: { items: { $ref: '#/$defs/Leaf' } }, Leaf },
      },
    });
  const { schemas } = describeApi([at('A', { type: 'string' }), at('B', { type: 'number' })]).components;
  expect(schemas.Box2).toEqual({ items: { $ref: '#/components/schemas/Leaf2' } });
});

test('a named schema is told apart as state, as input and as a patch', () => {
  const login = z
    .object({ user: z.string(), key: z.string().meta({ writeOnly: true }) })
    .meta({ id: 'Login' });
  const { schemas } = describeApi([
    thing({ fields: ['login'], forms: { edit: { method: 'PUT', schema: z.object({ login }) } } }),
  ]).components;
  expect(schemas.Login).toEqual({
    type: 'object',
    properties: { user: { type: 'string' } },
    required: ['user'],
  });
  expect(schemas.LoginInput.required).toEqual(['user', 'key']);
  expect(schemas.LoginPatch.required).toEqual(['key']);
});

test('secrets and omitted fields are in no response', () => {
  const Vault = z.object({ code: z.string() }).meta({ id: 'Vault' });
  const schema = z.object({
    name: z.string(),
    passwordHash: z.string(),
    vault: Vault,
    pin: z.string().meta({ format: 'password' }).nullable(),
    get parent() {
      return schema.optional();
    },
  });
  for (const fields of [undefined, ['name', 'pin', 'parent']]) {
    const text = JSON.stringify(
      describeApi([thing({ schema, fields, omit: ['passwordHash', 'vault'], case: 'snake' })]),
    );
    expect(text).toContain('"name"');
    expect(text).not.toMatch(/password|vault|"pin"/i);
  }
});

test("the state has the keys that a client reads, whether the schema has those or the row's", () => {
  const schema = z.object({ full_name: z.string(), cents: z.int(), createdAt: z.date() });
  const fields = { fullName: 'name', price: 'cents', createdAt: 'createdAt', extra: () => 1 };
  const views = { brief: { fields: { label: 'name', price: () => 'cheap' } } };
  const { schemas } = describeApi([thing({ schema, fields, views, case: 'snake' })]).components;
  const { _links, ...state } = schemas['Thing.Hal'].properties;
  expect(state).toEqual({
    full_name: { type: 'string' },
    price: { type: 'integer' },
    created_at: { type: 'string', format: 'date-time' },
    extra: {},
  });
  expect(schemas['Thing.Hal'].required).toEqual(['full_name', 'price', 'created_at', '_links']);
  expect(schemas['ThingBrief.Hal'].properties).toEqual({ label: { type: 'string' }, price: {}, _links });
});

test('without a schema, types come from the forms, and what a form may leave out may be null', async () => {
  const create = z.object({
    title: z.string(),
    day: z.iso.date(),
    note: z.string().optional(),
    size: z.enum(['S']),
  });
  const edit = create.extend({ size: z.enum(['L']), rank: z.int() });
  const Thing = thing({
    fields: ['id', 'title', 'day', 'note', 'size', 'rank'],
    forms: { edit: { method: 'PUT', schema: edit } },
    collection: { href: '/things', forms: { create: { method: 'POST', schema: create } } },
  });
  const row = { id: 1, title: 'A', day: new Date(0), note: null, size: 'L', rank: null };
  expect(await misfits(Thing, row)).toEqual([]);
  expect(await misfits(Thing, { ...row, title: null })).toEqual(JSON_TYPES);
  expect(await misfits(Thing, { ...row, size: 'M' })).toEqual(JSON_TYPES);
});

describe('HAL', () => {
  const LINK = { $ref: '#/components/schemas/Hal.Link' };
  const Other = defineResource({
    type: 'Other',
    links: { self: route('/others/:id') },
    collection: { href: route('/things/:thingId/others') },
  });
  const OTHER = { $ref: '#/components/schemas/Other.Hal' };
  const to = (id) => route('/others/:id').with({ id });

  test('requires a link only when a schema says that its parameters are never null', () => {
    const { required, properties } = halOf({
      schema: z.object({ ownerId: z.int(), helperId: z.int().nullable() }),
      links: {
        self,
        owner: to('ownerId'),
        helper: to('helperId'),
        maker: to('makerId'),
        unknown: to('x'),
        about: '/about',
        all: ['/a'],
        maybe: () => '/m',
      },
      collection: {
        href: '/things',
        forms: { create: { method: 'POST', schema: z.object({ makerId: z.int() }) } },
      },
    }).properties._links;
    expect(required).toEqual(['self', 'owner', 'maker', 'about', 'all']);
    expect(properties).toMatchObject({
      helper: LINK,
      all: { items: LINK },
      maybe: { anyOf: [LINK, { items: LINK }] },
    });
  });

  test('knows one embed from a list by many, or by the link beside it', () => {
    const resource = Other;
    const { _embedded } = halOf({
      links: { self, owner: to('ownerId'), parts: route('/things/:id/others') },
      embedded: {
        owner: { resource },
        parts: { resource },
        told: { resource, many: true },
        either: { resource },
      },
    }).properties;
    const list = { type: 'array', items: OTHER };
    expect(_embedded.properties).toEqual({
      owner: OTHER,
      parts: list,
      told: list,
      either: { anyOf: [OTHER, list] },
    });
  });

  test('names every form of a view in HAL-FORMS', () => {
    const forms = { pay: { method: 'POST', target: '/pay' }, drop: { method: 'DELETE' } };
    const { schemas } = describeApi([thing({ forms, views: { brief: { forms: ['drop'] } } })]).components;
    const namesIn = (name) => Object.keys(schemas[name].properties._templates.properties);
    expect([namesIn('Thing.HalForms'), namesIn('ThingBrief.HalForms')]).toEqual([['pay', 'drop'], ['drop']]);
  });
});

describe("a user's formatter", () => {
  const render = () => '';
  const contentFor = (formatter) => {
    const document = describeApi([thing({ schema: z.object({ id: z.int() }) })], [formatter, hal()]);
    return { ...document.components, content: operationIn(document, 'getThing').responses[200].content };
  };

  test('gets text or any JSON, when it describes nothing', () => {
    const { content } = contentFor({ mediaTypes: ['text/csv', 'application/x+json'], render });
    expect(content).toMatchObject({ 'text/csv': { schema: { type: 'string' } }, [HAL]: {} });
    expect(content['application/x+json']).toEqual({ schema: {} });
  });

  test('supplies its own schemas, even under the name of another', () => {
    const document = ({ state }, { define }) => ({
      prefixItems: [define('Pair.Tag', () => ({ const: 'v1' })), ...state.map(({ schema }) => schema)],
    });
    const { content, schemas } = contentFor({
      mediaTypes: ['application/x+json'],
      render,
      schemas: { name: 'Hal', document },
    });
    expect(schemas['Thing.Hal']).toEqual({
      prefixItems: [{ $ref: '#/components/schemas/Pair.Tag' }, { type: 'integer' }],
    });
    expect(schemas['Pair.Tag']).toEqual({ const: 'v1' });
    expect(content[HAL].schema.$ref).toBe('#/components/schemas/Thing.Hal2');
  });
});

test('keeps the names and extensions of a published schema, but none that would dangle', () => {
  const line_item = {
    type: 'string',
    'x-unit': 'sku',
    'x-expands': [{ $ref: '#/components/schemas/price' }],
    xml: {},
  };
  const schema = {
    properties: { line: { $ref: '#/components/schemas/line_item' } },
    components: { schemas: { line_item, price: {} } },
  };
  expect(describeApi([thing({ schema })]).components.schemas.line_item).toEqual({
    type: 'string',
    'x-unit': 'sku',
  });
});

test('does with the input of a library that cannot describe its output', () => {
  const jsonSchema = {
    input: () => ({ properties: { id: { type: 'integer' } } }),
    output() {
      throw new Error('Not supported');
    },
  };
  const schema = {
    '~standard': { version: 1, vendor: 'other', validate: (value) => ({ value }), jsonSchema },
  };
  expect(halOf({ schema }).properties.id).toEqual({ type: 'integer' });
});

test('state that nothing declares may take the name of a control', async () => {
  const Thing = thing({ links: { self, owner: route('/people/:owner') } });
  expect(await misfits(Thing, { id: 1, self: null, owner: 7 })).toEqual([]);
});
