import { z } from 'zod';
import { ALL_TYPES, get, HAL_FORMS, render, serving } from '../support/app';

const propertiesOf = async (schema, values = undefined) =>
  (await render({ forms: { f: { method: 'POST', schema, values } } }, HAL_FORMS))._templates.f.properties;
const propertyOf = async (a, value = undefined) =>
  (await propertiesOf({ properties: { a } }, { a: value }))[0];

test.each([
  [
    { type: 'string', title: 'A', description: 'd', minLength: 1, readOnly: true },
    { type: 'text', prompt: 'A', placeholder: 'd', minLength: 1, readOnly: true },
  ],
  [{ type: 'string', format: 'email' }, { type: 'email' }],
  [{ type: 'string', format: 'uri' }, { type: 'url' }],
  [{ type: 'string', format: 'date' }, { type: 'date' }],
  [{ type: 'string', format: 'date-time' }, { type: 'text' }],
  [{ type: 'string', writeOnly: true, default: 'x' }, { type: 'password' }],
  [
    { type: 'number', minimum: 0, maximum: 0.3, multipleOf: 0.1 },
    { type: 'number', min: 0, max: 0.3, step: 0.1 },
  ],
  [
    { type: 'integer', exclusiveMinimum: 0, exclusiveMaximum: 10 },
    { type: 'number', min: 1, max: 9, step: 1 },
  ],
  [
    { type: 'integer', minimum: 1, multipleOf: 5 },
    { type: 'number', min: 5, step: 5 },
  ],
  [
    { type: ['number', 'null'], default: 0 },
    { type: 'number', value: '0' },
  ],
  [{ anyOf: [{ type: 'null' }, { type: 'string', maxLength: 3 }] }, { type: 'text', maxLength: 3 }],
  [
    { allOf: [{ type: 'number', minimum: 1, maximum: 9 }, { minimum: 3 }] },
    { type: 'number', min: 3, max: 9 },
  ],
  [
    { enum: [1, 2, null], default: 2 },
    { options: { inline: ['1', '2'], selectedValues: ['2'], maxItems: 1 } },
  ],
  [
    { oneOf: [{ const: 'S', title: 'Small' }, { const: 'M' }] },
    {
      options: {
        inline: [
          { prompt: 'Small', value: 'S' },
          { prompt: 'M', value: 'M' },
        ],
        maxItems: 1,
      },
    },
  ],
  [
    { type: 'array', items: { enum: ['S', 'M'] }, maxItems: 2 },
    { options: { inline: ['S', 'M'], maxItems: 2 } },
  ],
  [
    { type: 'array', default: ['a'] },
    { type: 'textarea', value: '["a"]' },
  ],
  [{ type: 'string', pattern: '^\\p{L}+$' }, { type: 'text' }],
])('%j is drawn as %j', async (schema, property) => {
  expect(await propertyOf(schema)).toEqual({ name: 'a', ...property });
});

test.each(['b', '^b', 'b$', '^b$', '^a|b$', '^(a|b)$', '^b\\$'])(
  'the pattern %s means the same anchored or not',
  async (pattern) => {
    const { regex } = await propertyOf({ type: 'string', pattern });
    for (const text of ['a', 'b', 'ab', 'ba', 'abc', 'c', 'b$c']) {
      const expected = new RegExp(pattern).test(text);
      expect([text, new RegExp(regex).test(text), new RegExp(`^(?:${regex})$`, 'v').test(text)]).toEqual([
        text,
        expected,
        expected,
      ]);
    }
  },
);

test("0, false and '' survive as values, over a default", async () => {
  expect((await propertyOf({ type: 'number', default: 5 }, 0)).value).toBe('0');
  expect((await propertyOf({ type: 'string', default: 'x' }, '')).value).toBe('');
  expect((await propertyOf({ type: 'boolean', default: true }, false)).options.selectedValues).toEqual([
    'false',
  ]);
});

test('follows $ref by pointer, anchor and $id, and flattens nested objects', async () => {
  const schema = {
    $id: 'https://example.com/order',
    $defs: {
      address: { required: ['city'], properties: { city: { $ref: '#name' } } },
      name: { $anchor: 'name', type: 'string', maxLength: 9 },
      count: { $id: 'count', type: 'number' },
    },
    allOf: [{ properties: { home: { $ref: '#/$defs/address' } } }, { required: ['home'] }],
    properties: { work: { $ref: '#/$defs/address' }, n: { $ref: 'count' } },
  };
  expect(await propertiesOf(schema, { home: { city: 'Braga' } })).toEqual([
    { name: 'work.city', type: 'text', maxLength: 9 },
    { name: 'n', type: 'number' },
    { name: 'home.city', type: 'text', maxLength: 9, required: true, value: 'Braga' },
  ]);
});

test('draws a recursive member as JSON', async () => {
  expect(await propertiesOf({ properties: { name: { type: 'string' }, parent: { $ref: '#' } } })).toEqual([
    { name: 'name', type: 'text' },
    { name: 'parent', type: 'textarea' },
  ]);
});

test('draws the fields of every branch of a union, required only if all require them', async () => {
  const schema = z.discriminatedUnion('by', [
    z.object({ by: z.literal('card'), pan: z.string() }),
    z.object({ by: z.literal('cash') }),
  ]);
  expect(await propertiesOf(schema)).toEqual([
    { name: 'by', required: true, options: { inline: ['card', 'cash'], minItems: 1, maxItems: 1 } },
    { name: 'pan', type: 'text' },
  ]);
});

test('analyses a schema once', async () => {
  const input = jest.fn(() => ({ properties: { a: {} } }));
  const schema = { '~standard': { validate: (value) => ({ value }), jsonSchema: { input } } };
  await propertiesOf(schema);
  await propertiesOf(schema);
  expect(input).toHaveBeenCalledTimes(1);
});

describe.each(ALL_TYPES)('in %s', (type) => {
  test('no secret is prefilled, at any depth', async () => {
    const user = { properties: { name: { type: 'string' }, pin: { type: 'string', writeOnly: true } } };
    const schema = {
      properties: {
        ...user.properties,
        boss: user,
        team: { items: user },
        vault: { ...user, writeOnly: true },
        map: { type: 'object', additionalProperties: user },
        pair: { type: 'array', prefixItems: [user] },
      },
    };
    const one = { name: 'n', pin: 's3cret' };
    const values = {
      ...one,
      boss: one,
      team: [one],
      map: { a: one },
      pair: [one],
      vault: { name: 's3cret' },
      unknown: 's3cret',
    };
    const { text } = await get(
      serving({ forms: { f: { method: 'PUT', schema, values } } }),
      '/x',
      type,
    ).expect(200);
    expect(text).not.toContain('s3cret');
  });
});

test('a Date prefills a date field with its day, and any other field with its time too', async () => {
  const due = new Date('2030-01-31');
  expect((await propertyOf({ type: 'string', format: 'date' }, due)).value).toBe('2030-01-31');
  expect((await propertyOf({ type: 'string', format: 'date-time' }, due)).value).toBe(due.toISOString());
});

test('a default that is different every time prefills nothing', async () => {
  const schema = z.object({
    key: z.uuid().default(() => crypto.randomUUID()),
    size: z.string().default('M'),
  });
  expect((await propertiesOf(schema)).map(({ value }) => value)).toEqual([undefined, 'M']);
});
