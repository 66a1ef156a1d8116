import { Type as Classic } from '@sinclair/typebox';
import { toStandardJsonSchema as standard } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { bigint, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { createInsertSchema } from 'drizzle-zod';
import { validate, validateQuery } from 'express-hypermedia';
import supertest from 'supertest';
import Type from 'typebox';
import * as v from 'valibot';
import { z } from 'zod';
import { HAL_FORMS, render, serving } from '../support/app';

/** The status, the errors, and what the handler was given. */
async function submit(schema, body, { inQuery = false, method = 'post' } = {}) {
  let input;
  const app = serving([
    inQuery ? validateQuery(schema) : validate(schema, { urlencoded: true }),
    (req, res) => {
      input = inQuery ? res.locals.query : req.body;
      res.end();
    },
  ]);
  const agent = supertest(app);
  const response = await (inQuery ? agent.get('/x').query(body) : agent[method]('/x').send(body));
  expect(app.errors).toEqual([]);
  const {
    status,
    text,
    body: { errors = [] },
  } = response;
  return { status, text, input, errors, details: errors.map(({ detail }) => detail) };
}

const propertiesOf = async (schema, values = {}) => {
  const document = await render({ forms: { f: { method: 'POST', schema, values } } }, HAL_FORMS);
  return Object.fromEntries(document._templates.f.properties.map((property) => [property.name, property]));
};

describe.each([
  [
    'Zod',
    z.object({ name: z.string().max(3), qty: z.int().min(1), size: z.enum(['M', 'S']), on: z.boolean() }),
  ],
  [
    'Valibot',
    standard(
      v.object({
        name: v.pipe(v.string(), v.maxLength(3)),
        qty: v.pipe(v.number(), v.integer(), v.minValue(1)),
        size: v.picklist(['M', 'S']),
        on: v.boolean(),
      }),
    ),
  ],
  ['ArkType', type({ name: 'string <= 3', qty: 'number.integer >= 1', size: "'M' | 'S'", on: 'boolean' })],
  ...[Classic, Type].map((T, index) => [
    index ? 'typebox' : '@sinclair/typebox',
    T.Object({
      name: T.String({ maxLength: 3 }),
      qty: T.Integer({ minimum: 1 }),
      size: T.Union([T.Literal('M'), T.Literal('S')]),
      on: T.Boolean(),
    }),
  ]),
])('%s', (_, schema) => {
  test('converts what a form sends', async () => {
    const { input } = await submit(schema, 'name=a&qty=2&size=S&on=true');
    expect(input).toEqual({ name: 'a', qty: 2, size: 'S', on: true });
  });

  test('refuses in the same words as the others', async () => {
    expect((await submit(schema, { name: 'abcdef', qty: 0, size: 'L' })).details.sort()).toEqual([
      'name must be at most 3 characters long',
      'on is required',
      'qty must be at least 1',
      'size must be one of M, S',
    ]);
  });

  test('points at the whole body when that is wrong', async () => {
    const app = serving(validate(schema));
    const { body } = await supertest(app).post('/x').type('json').send('5').expect(422);
    expect(body.errors).toEqual([{ pointer: '#', detail: 'the body must be an object' }]);
  });

  test('draws a form', async () => {
    expect(await propertiesOf(schema)).toMatchObject({
      name: { maxLength: 3, required: true },
      qty: { type: 'number', min: 1 },
      size: { options: { inline: ['M', 'S'] } },
    });
  });
});

describe('what JSON Schema has no word for', () => {
  const valibot = standard(
    v.object({
      name: v.pipe(
        v.string(),
        v.trim(),
        v.toLowerCase(),
        v.maxLength(3),
        v.check((name) => name !== 'bob', 'is taken'),
      ),
    }),
  );
  const arkType = type({
    name: type('string.trim')
      .to('string.lower')
      .narrow((name, ctx) => name !== 'bob' || ctx.reject({ message: 'is taken' })),
  });

  test.each([
    ['Valibot', valibot],
    ['ArkType', arkType],
  ])('still runs in %s', async (_, schema) => {
    expect((await submit(schema, { name: '      ANN       ' })).input).toEqual({ name: 'ann' });
    expect((await submit(schema, { name: 'Bob' })).details).toEqual(['name: is taken']);
    expect((await propertiesOf(schema)).name.type).toBe('text');
  });

  test('a bare Valibot schema is told how to give its JSON Schema', () => {
    expect(() => validate(v.object({}))).toThrow('Wrap it in toStandardJsonSchema');
  });
});

describe('a secret', () => {
  const password = (definition) => type(definition).configure({ format: 'password' });
  const hidden = v.metadata({ writeOnly: true });
  const saying = (message) =>
    z.object({
      pw: z
        .string()
        .meta({ writeOnly: true })
        .refine(() => false, { error: ({ input }) => message(input) }),
    });

  test.each([
    ['a pattern', type({ pw: password(/^\d+$/) })],
    ['a union', type({ pw: password("'a' | 'b' | /^c/") })],
    ['a check of what holds it', type({ pw: password('string') }).narrow(() => false)],
    ['a union of what holds it', type({ pw: password(/^\d+$/) }).or({ token: 'string' })],
    ['Valibot', standard(v.object({ pw: v.pipe(v.string(), hidden, v.toUpperCase(), v.ipv4()) }))],
    ['escapes', saying((input) => `not ${JSON.stringify(input)}`)],
    ['a shortened quotation', saying((input) => `not '${input.slice(0, 9)}…'`)],
    [
      'an author who prints the object',
      z
        .object({ pw: z.string().meta({ writeOnly: true }) })
        .refine(() => false, { error: ({ input }) => JSON.stringify(input) }),
    ],
  ])('is not repeated through %s', async (_, schema) => {
    for (const inQuery of [false, true]) {
      const { status, text } = await submit(schema, { pw: 'hun"ter\\2\nx' }, { inQuery });
      expect(status).toBe(inQuery ? 400 : 422);
      expect(text).not.toMatch(/hun|\bter\b/i);
    }
  });

  test("keeps its author's message when that does not quote it", async () => {
    const { details } = await submit(
      saying(() => 'Password needs a capital'),
      { pw: 'password' },
    );
    expect(details).toEqual(['pw: Password needs a capital']);
  });
});

const table = pgTable('payments', {
  note: text(),
  at: timestamp().notNull(),
  due: timestamp(),
  cents: bigint({ mode: 'bigint' }).notNull(),
});

describe.each([
  ['drizzle-zod', createInsertSchema(table)],
  ['Valibot', standard(v.object({ at: v.date(), due: v.nullish(v.date()), cents: v.bigint() }))],
  ['ArkType', type({ at: 'Date', 'due?': 'Date | null', cents: 'bigint' })],
  [
    'TypeBox',
    Classic.Object({
      at: Classic.Date(),
      due: Classic.Optional(Classic.Union([Classic.Date(), Classic.Null()])),
      cents: Classic.BigInt(),
    }),
  ],
])('dates and bigints of %s', (_, schema) => {
  const at = '2030-01-31T10:30:00+01:00';
  const expected = { at: new Date(Date.UTC(2030, 0, 31, 9, 30)), cents: 2n ** 53n + 1n };

  test('come from text, in a body and in a query', async () => {
    const given = { at, cents: '9007199254740993' };
    expect((await submit(schema, given)).input).toEqual(expected);
    expect((await submit(schema, new URLSearchParams(given).toString())).input).toEqual(expected);
    expect((await submit(schema, given, { inQuery: true })).input).toEqual(expected);
  });

  test('may be null, and come from a number', async () => {
    const { input } = await submit(schema, { at, due: null, cents: -5 });
    expect(input).toEqual({ at: expected.at, due: null, cents: -5n });
  });

  test('may be emptied where they may be null', async () => {
    expect((await submit(schema, { at, due: '', cents: 1 }, { method: 'patch' })).input.due).toBeNull();
  });

  test.each([
    ['2030-02-30T00:00:00Z', '1.5'],
    ['2030-01-31T09:30', '0x10'],
    ['1', 1.5],
  ])('are not made up from %j and %j', async (date, cents) => {
    expect((await submit(schema, { at: date, cents })).details).toEqual([
      'at must be a date and time such as 2030-01-31T09:30:00Z',
      'cents must be a whole number',
    ]);
  });

  test('are drawn as a timestamp and as digits', async () => {
    const reference = z.object({ at: z.iso.datetime() });
    const drawn = await propertiesOf(schema, expected);
    expect(drawn.at).toMatchObject({
      type: (await propertiesOf(reference)).at.type,
      value: '2030-01-31T09:30:00.000Z',
    });
    expect(drawn.cents).toMatchObject({ type: 'text', regex: '^-?[0-9]+$', value: '9007199254740993' });
  });
});

test('dates and bigints are made inside lists and maps, and keep their bounds', async () => {
  const schema = z.object({
    days: z.array(z.date().min(new Date(0))),
    sums: z.record(z.string(), z.bigint().min(1n)),
  });
  expect((await submit(schema, { days: ['1970-01-02'], sums: { a: '1' } })).input).toEqual({
    days: [new Date(86_400_000)],
    sums: { a: 1n },
  });
  expect((await submit(schema, { days: ['1969-01-02'], sums: { a: '0' } })).details).toEqual([
    'days[0] must be at least 1970-01-01T00:00:00.000Z',
    'sums.a must be at least 1',
  ]);
  const bounded = Type.Object({ n: Type.BigInt({ maximum: 2n ** 60n }) });
  expect((await submit(bounded, { n: String(2n ** 60n) })).input).toEqual({ n: 2n ** 60n });
  expect((await submit(bounded, { n: String(2n ** 60n + 1n) })).status).toBe(422);
});

test.each([
  ['a union that takes text', z.union([z.string(), z.date()])],
  [
    'a preprocessor',
    z
      .preprocess((text) => new Date(`${text}T12:00Z`), z.date())
      .transform((date) => date.toJSON().slice(0, 10)),
  ],
])('%s gets the text that was sent', async (_, at) => {
  expect((await submit(z.object({ at }), { at: '2030-01-31' })).input).toEqual({ at: '2030-01-31' });
});

test('a middleware gives back the input that it passed, and no other', async () => {
  const [body, query] = [validate(z.object({ a: z.int() })), validateQuery(z.object({ b: z.int() }))];
  const answer = (req, res) => res.json([body.of(req), query.of(req)]);
  const send = (app) => supertest(app).post('/x?b=2').send({ a: '1' });
  await send(serving([body, query, answer])).expect([{ a: 1 }, { b: 2 }]);
  const forgetful = serving([body, answer]);
  await send(forgetful).expect(500);
  expect(String(forgetful.errors[0])).toContain('validateQuery: it has not checked this request');
});
