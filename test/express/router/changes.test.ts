import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { defineResource, validate } from 'express-hypermedia';
import supertest from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { echoing } from '../../support/app';
import { editable, thing } from '../../support/editable';

const name = z.string();
const secret = z.string().meta({ writeOnly: true });
const price = z.number().transform((euros) => euros * 100);

describe('what a PUT leaves out, or a PATCH removes', () => {
  const schema = z.object({
    name,
    size: z.int().default(1),
    ownerId: z.int().nullish(),
    note: z.string().optional(),
  });
  const row = { name: 'a', size: 3, ownerId: 5, note: 'hi' };

  test.each([
    ['put', { name: 'a' }],
    ['patch', { size: null, ownerId: null, note: null }],
  ])('is its default, else null, else undefined (%s)', async (method, body) => {
    const { changes } = await editable(row, { schema }).send(method, body);
    expect(Object.fromEntries(Object.entries(changes))).toStrictEqual({
      size: 1,
      ownerId: null,
      note: undefined,
    });
  });

  test('is no change if it was empty, or had its default', async () => {
    const { changes } = await editable({ name: 'a', size: 1, ownerId: null }, { schema }).send('put', {
      name: 'a',
    });
    expect(Object.keys(changes)).toEqual([]);
  });
});

test('an empty text over null is an untouched control in a PUT, and a value in a PATCH', async () => {
  const { send } = editable({ name: 'a', note: null }, { schema: z.object({ name, note: name.nullable() }) });
  expect(await send('put', { name: 'a', note: '' })).toMatchObject({ input: { note: null } });
  expect((await send('patch', { name: 'a', note: '' })).changes).toEqual({ note: '' });
});

test('a field that the row lacks is not prefilled with its default, and can be set to it', async () => {
  const { send, read } = editable({ name: 'a' }, { schema: z.object({ name, size: z.int().default(1) }) });
  expect((await read()).body._templates.edit.properties[1]).not.toHaveProperty('value');
  expect((await send('put', { name: 'a', size: 1 })).changes).toEqual({ size: 1 });
});

test.each([
  ['patch', { name: 'b' }],
  ['put', { name: 'b' }],
  ['put', { name: 'b', rate: '' }],
  ['put', { name: 'b', rate: null }],
])('a field that a function hides is kept by %s %j', async (method, body) => {
  const fields = { id: 'id', name: 'name', rate: (row, role) => (role === 'owner' ? row.rate : undefined) };
  for (const rate of [z.number().nullable().default(null), z.number().nullable()]) {
    const { send } = editable({ name: 'a', rate: 80 }, { schema: z.object({ name, rate }) }, { fields });
    const { input, changes } = await send(method, body);
    expect([input, changes]).toEqual([{ name: 'b' }, { name: 'b' }]);
  }
});

describe('a secret', () => {
  const form = (pin) => ({ schema: z.object({ name, pin }), values: (row) => row });

  test('that is stored does not stand in for one that is required', async () => {
    const { status, body } = await editable({ name: 'a', pin: '1234' }, form(secret)).send('patch', {
      name: 'b',
    });
    expect([status, body.detail]).toEqual([422, 'pin is required']);
  });

  test('is a change whenever it is sent, and otherwise absent', async () => {
    const { send } = editable({ name: 'a', pin: '1234' }, form(secret.optional()));
    expect((await send('patch', { pin: '1234' })).changes).toEqual({ pin: '1234' });
    expect((await send('put', { name: 'a', pin: '' })).input).toEqual({ name: 'a' });
  });

  test.each([
    ["the definition's schema", (schema) => ({ schema })],
    ["a form's", (schema) => ({ forms: { edit: { method: 'POST', schema } } })],
    [
      "the collection's form",
      (schema) => ({ collection: { href: '/a', forms: { add: { method: 'POST', schema } } } }),
    ],
  ])('in %s is not sent by a definition without fields', (_, toSpec) => {
    const schema = z.object({ pin_code: secret, keys: z.array(z.object({ name, token: secret })) });
    const row = { id: 1, pinCode: '1234', keys: [{ name: 'ci', token: 't' }] };
    const Account = defineResource({ case: 'snake', links: { self: thing }, ...toSpec(schema) });
    const Team = defineResource({ fields: ['lead'], embedded: { lead: { resource: Account } } });
    const shown = { id: 1, keys: [{ name: 'ci' }] };
    expect([Account.represent(row).state, Team.represent({ lead: row }).state]).toEqual([
      shown,
      { lead: shown },
    ]);
  });
});

test.each([
  [{ pin: '1234' }, { pin: '0000' }],
  [{ box: { code: 'x' } }, { box: { code: 'y' } }],
])(
  'a guess at a hidden column that values passes on is refused, right or wrong: %j',
  async (right, wrong) => {
    const schema = z.strictObject({ name, box: z.strictObject({ width: z.int() }) });
    const row = { name: 'a', pin: '1234', box: { width: 1, code: 'x' } };
    const { send } = editable(row, { schema, values: (row) => row }, { fields: ['id', 'name'] });
    const [first, second] = [await send('patch', right), await send('patch', wrong)];
    expect([first.status, first.text]).toEqual([422, second.text]);
  },
);

describe("values in the client's terms", () => {
  const form = {
    schema: z.object({ name, price }),
    values: (row) => ({ name: row.name, price: row.price / 100 }),
  };

  test('go through the schema', async () => {
    const { input, changes } = await editable({ name: 'a', price: 1250 }, form).send('patch', { name: 'b' });
    expect([input, changes]).toEqual([{ name: 'b', price: 1250 }, { name: 'b' }]);
  });

  test("are not confused with the state's, when a document comes back", async () => {
    const { send, read } = editable({ name: 'a', price: 1250 }, form);
    const { input, changes } = await send('put', (await read()).body);
    expect([input, changes]).toEqual([{ name: 'a', price: 1250 }, {}]);
    expect((await send('put', { name: 'a', price: 1250 })).changes).toEqual({ price: 125000 });
  });
});

test.each([
  ['Zod', z.object({ name, tags: name.transform((text) => text.split(',')) })],
  [
    'Valibot',
    toStandardJsonSchema(
      v.object({
        name: v.string(),
        tags: v.pipe(
          v.string(),
          v.transform((text) => text.split(',')),
        ),
      }),
    ),
  ],
  ['ArkType', type({ name: 'string', tags: type('string').pipe((text) => text.split(',')) })],
])("a row's value of a type that a transform of %s makes is the programmer's mistake", async (_, schema) => {
  const { app, send } = editable({ name: 'a', tags: ['x'] }, { schema });
  expect((await send('patch', { name: 'b' })).status).toBe(500);
  expect(String(app.errors[0])).toMatch(/^TypeError: .*forms\.edit.* tags.* values/);
  expect((await send('patch', { tags: 5 })).status).toBe(422);
  expect((await send('patch', { tags: 'y,z' })).changes).toEqual({ tags: ['y', 'z'] });
});

describe('the items of a list', () => {
  const item = z.object({ id: z.int().readonly().optional(), name, price });
  const lines = [
    { id: 7, name: 'b', price: 1250 },
    { id: 8, name: 'c', price: 300 },
  ];

  test('keep their ids and prices when they are moved, renamed or sent without ids', async () => {
    const { send } = editable({ lines }, { schema: z.object({ lines: z.array(item) }) });
    const { changes } = await send('patch', {
      lines: [
        { name: 'c', price: 300 },
        { name: 'new', price: 2 },
        { id: 7, name: 'z', price: 1250 },
      ],
    });
    expect(changes.lines).toEqual([lines[1], { name: 'new', price: 200 }, { ...lines[0], name: 'z' }]);
  });

  test("get no other item's values when a transform sorts them", async () => {
    const sorted = z
      .array(item.omit({ price: true }))
      .transform((all) => all.toSorted((a, b) => a.name.localeCompare(b.name)));
    const { send } = editable({ lines: [{ name: 'b' }] }, { schema: z.object({ lines: sorted }) });
    expect((await send('patch', { lines: [{ name: 'b' }, { name: 'a' }] })).changes.lines).toEqual([
      { name: 'a' },
      { name: 'b' },
    ]);
  });
});

test.each([[{ kind: 'bank', iban: 'PT' }], [{ kind: 'bank', iban: 'PT', expiry: null }]])(
  'a PATCH moves a union to another strict branch with %j',
  async (payment) => {
    const card = z.strictObject({ kind: z.literal('card'), expiry: name.nullable(), cvv: secret.optional() });
    const bank = z.strictObject({ kind: z.literal('bank'), iban: name });
    const schema = z.object({ payment: z.discriminatedUnion('kind', [card, bank]) });
    const { send } = editable({ payment: { kind: 'card', expiry: '01/30', cvv: '123' } }, { schema });
    expect((await send('patch', { payment })).changes).toEqual({ payment: { kind: 'bank', iban: 'PT' } });
  },
);

test('a member that a transform derives is a change along with its source', async () => {
  const schema = z.object({ name }).transform((input) => ({ ...input, slug: input.name.toLowerCase() }));
  const { send } = editable({ name: 'A', slug: 'custom' }, { schema }, { fields: ['id', 'name'] });
  const untouched = await send('patch', {});
  expect([untouched.input, untouched.changes]).toEqual([{ name: 'A', slug: 'a' }, {}]);
  expect((await send('patch', { name: 'B' })).changes).toEqual({ name: 'B', slug: 'b' });
});

test('an argument of a PUT that is aimed elsewhere gets its default', async () => {
  const schema = z.object({ name, notify: z.boolean().default(true) });
  const { send } = editable({ name: 'a' }, { schema, target: thing.child('/name') });
  const { input, changes } = await send('put', { name: 'b' }, { path: '/things/1/name' });
  expect([input, changes]).toEqual([{ name: 'b', notify: true }, { name: 'b' }]);
});

test.each(['PUT', 'POST'])('a transaction that retries gives a fresh input to a %s', async (method) => {
  const seen = [];
  const schema = { properties: { sent: { type: 'array' }, kept: { type: 'array' } } };
  const transaction = async (work) => (await work(), work());
  function edit({ input }) {
    seen.push(JSON.stringify(input));
    for (const list of Object.values(input)) list.push('again');
  }
  const { row, send } = editable({ kept: [1] }, { method, schema }, {}, { transaction, forms: { edit } });
  await send(method.toLowerCase(), { sent: [2], kept: [1] });
  expect([seen, row.kept]).toEqual([Array(2).fill('{"sent":[2],"kept":[1]}'), [1]]);
});

describe('a version that the router derives', () => {
  test("covers a field that only the form's values show", async () => {
    const form = { schema: z.object({ note: name }), values: (row) => row };
    const { send, read } = editable({ note: 'a' }, form, { fields: ['id'] });
    const headers = { 'If-Match': (await read()).headers.etag };
    const statuses = [
      (await send('put', { note: 'b' }, headers)).status,
      (await send('put', { note: 'c' }, headers)).status,
    ];
    expect(statuses).toEqual([204, 412]);
  });

  test('does not cover what the json replacer hides', async () => {
    const { app, row, read } = editable({ name: 'a', pin: '1234' }, { schema: z.object({ name }) });
    app.set('json replacer', (key, value) => (key === 'pin' ? undefined : value));
    const before = (await read()).headers.etag;
    row.pin = '0000';
    expect((await read()).headers.etag).toBe(before);
  });
});

test.each([
  [
    'a piped ArkType object',
    type({
      'name?': 'string',
      size: 'number = 1',
      'box?': type({ width: 'number = 2' }).pipe((box) => box),
    }).pipe((input) => input),
  ],
  [
    'a Zod transform',
    z.object({
      name,
      size: z
        .int()
        .optional()
        .transform((size) => size ?? null),
      box: z.object({}),
    }),
  ],
])('a PATCH through validate gets no default from %s', async (_, schema) => {
  const { body } = await supertest(echoing(validate(schema)))
    .patch('/x')
    .send({ name: 'a', box: {} })
    .expect(200);
  expect(body.body).toEqual({ name: 'a', box: {} });
});
