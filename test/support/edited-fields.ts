import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import fc from 'fast-check';
import Type from 'typebox';
import * as v from 'valibot';
import { z } from 'zod';

/*
 * Kinds of field for a form that edits, each written in five schema libraries. A kind has:
 * - `stored`: the values that a row may have. `hide` puts a hidden value into one, where it has room for that.
 * - `sent`: values that a client may set it to, and `after`, what the row must then have.
 * A key that ends in `?` is optional. Only Zod, Valibot and ArkType can transform.
 */

const word = fc.constantFrom('tea', 'Olá "x"', 'a,b', '7', 'true', 'two\nlines');
const count = fc.integer({ min: 1, max: 9 });
const cents = (euros) => euros * 100;
const [SECRET, READ_ONLY] = [{ writeOnly: true }, { readOnly: true }];
const marked = (schema, keywords) => v.pipe(schema, v.metadata(keywords));
const object = (properties, required = [], more = {}) => ({ type: 'object', properties, required, ...more });
const STRICT = { additionalProperties: false };

export const KINDS = {
  title: {
    stored: word,
    sent: fc.constant('new'),
    zod: z.string(),
    valibot: v.string(),
    arktype: 'string',
    typebox: Type.String(),
    json: { type: 'string' },
    isRequired: true,
  },
  code: {
    stored: fc.constantFrom('AB-12', 'XY-99'),
    sent: fc.constant('CD-34'),
    zod: z.string().regex(/^[A-Z]{2}-\d\d$/),
    valibot: v.pipe(v.string(), v.regex(/^[A-Z]{2}-\d\d$/)),
    arktype: /^[A-Z]{2}-\d\d$/,
    typebox: Type.String({ pattern: '^[A-Z]{2}-\\d\\d$' }),
    json: { type: 'string', pattern: '^[A-Z]{2}-\\d\\d$' },
    isRequired: true,
  },
  giftNote: {
    stored: fc.oneof(word, fc.constantFrom(null, '')),
    sent: fc.constant('new'),
    zod: z.string().nullable().default('none'),
    valibot: v.optional(v.nullable(v.string()), 'none'),
    arktype: ['string | null', '=', 'none'],
    typebox: Type.Optional(Type.Union([Type.String(), Type.Null()], { default: 'none' })),
    json: { type: ['string', 'null'], default: 'none' },
  },
  hourlyRate: {
    stored: fc.oneof(count, fc.constantFrom(null, undefined)),
    sent: fc.constantFrom(10, 50),
    zod: z.number().default(10),
    valibot: v.optional(v.number(), 10),
    arktype: 'number = 10',
    typebox: Type.Optional(Type.Number({ default: 10 })),
    json: { type: 'number', default: 10 },
  },
  price: {
    stored: count.map((n) => n * 1250),
    sent: count,
    after: (sent, stored, transforms) => (transforms ? cents(sent) : sent),
    zod: z.number().transform(cents),
    valibot: v.pipe(v.number(), v.transform(cents)),
    arktype: type('number').pipe(cents),
    typebox: Type.Number(),
    json: { type: 'number' },
    isRequired: true,
  },
  tags: {
    stored: fc.array(word, { maxLength: 2 }),
    sent: fc.constant(['new']),
    zod: z.array(z.string()).default(['x']),
    valibot: v.optional(v.array(v.string()), ['x']),
    arktype: ['string[]', '=', () => ['x']],
    typebox: Type.Optional(Type.Array(Type.String(), { default: ['x'] })),
    json: { type: 'array', items: { type: 'string' }, default: ['x'] },
  },
  lines: {
    stored: fc.array(count, { maxLength: 3 }).map((all) => all.map((qty, index) => ({ id: 7 + index, qty }))),
    hide: (lines, hidden) => lines.map((line) => ({ ...line, key: hidden })),
    // Line 7 is changed, any others are removed, and one is added with an id that the client has made up.
    sent: fc.constant([
      { id: 99, qty: 30 },
      { id: 7, qty: 20 },
    ]),
    after: (sent, [first]) => [{ qty: 30 }, { ...first, qty: 20 }],
    zod: z.array(
      z.object({
        id: z.int().meta(READ_ONLY).optional(),
        qty: z.int(),
        key: z.string().meta(SECRET).optional(),
      }),
    ),
    valibot: v.array(
      v.object({
        id: v.optional(marked(v.number(), READ_ONLY)),
        qty: v.number(),
        key: v.optional(marked(v.string(), SECRET)),
      }),
    ),
    arktype: type({
      'id?': type('number').configure(READ_ONLY),
      qty: 'number',
      'key?': type('string').configure(SECRET),
    }).array(),
    typebox: Type.Array(
      Type.Object({
        id: Type.Integer(READ_ONLY),
        qty: Type.Integer(),
        key: Type.Optional(Type.String(SECRET)),
      }),
    ),
    json: {
      type: 'array',
      items: object(
        {
          id: { type: 'integer', ...READ_ONLY },
          qty: { type: 'integer' },
          key: { type: 'string', ...SECRET },
        },
        ['qty'],
      ),
    },
    isRequired: true,
  },
  smtp: {
    stored: fc.record(
      { host: word, port: count, checked: fc.boolean() },
      { requiredKeys: ['host'], noNullPrototype: true },
    ),
    hide: (smtp, hidden) => ({ ...smtp, password: hidden }),
    sent: fc.constant({ host: 'new', port: 587 }),
    after: (sent, stored) => ({ ...stored, ...sent }),
    zod: z.strictObject({
      host: z.string(),
      port: z.int().default(25),
      password: z.string().meta(SECRET).default('-'),
    }),
    valibot: v.object({
      host: v.string(),
      port: v.optional(v.number(), 25),
      password: v.optional(marked(v.string(), SECRET), '-'),
    }),
    arktype: { host: 'string', port: 'number = 25', 'password?': type('string').configure(SECRET) },
    typebox: Type.Object(
      {
        host: Type.String(),
        port: Type.Optional(Type.Integer({ default: 25 })),
        password: Type.Optional(Type.String(SECRET)),
      },
      STRICT,
    ),
    json: object(
      {
        host: { type: 'string' },
        port: { type: 'integer', default: 25 },
        password: { type: 'string', ...SECRET },
      },
      ['host'],
    ),
    isRequired: true,
  },
  payment: {
    stored: fc.constantFrom({ kind: 'card', last4: '4242' }, { kind: 'bank', iban: 'PT50' }),
    sent: fc.constantFrom({ kind: 'card', last4: '1111' }, { kind: 'bank', iban: 'DE89' }),
    zod: z.discriminatedUnion('kind', [
      z.strictObject({ kind: z.literal('card'), last4: z.string() }),
      z.strictObject({ kind: z.literal('bank'), iban: z.string() }),
    ]),
    valibot: v.variant('kind', [
      v.strictObject({ kind: v.literal('card'), last4: v.string() }),
      v.strictObject({ kind: v.literal('bank'), iban: v.string() }),
    ]),
    arktype: type({ '+': 'reject', kind: "'card'", last4: 'string' }).or({
      '+': 'reject',
      kind: "'bank'",
      iban: 'string',
    }),
    typebox: Type.Union([
      Type.Object({ kind: Type.Literal('card'), last4: Type.String() }, STRICT),
      Type.Object({ kind: Type.Literal('bank'), iban: Type.String() }, STRICT),
    ]),
    json: {
      oneOf: [
        object({ kind: { const: 'card' }, last4: { type: 'string' } }, ['kind', 'last4'], STRICT),
        object({ kind: { const: 'bank' }, iban: { type: 'string' } }, ['kind', 'iban'], STRICT),
      ],
    },
    isRequired: true,
  },
  pin: {
    stored: fc.constant(''),
    hide: (_, hidden) => hidden,
    sent: fc.constantFrom('hidden-one', 'hidden-two'),
    zod: z.string().meta(SECRET).default('0000'),
    valibot: v.optional(marked(v.string(), SECRET), '0000'),
    arktype: [type('string').configure(SECRET), '=', '0000'],
    typebox: Type.Optional(Type.String({ ...SECRET, default: '0000' })),
    json: { type: 'string', format: 'password', default: '0000' },
  },
  photo: {
    stored: fc.constantFrom('stored.png', null),
    zod: z.file().nullable().default(null),
    valibot: v.optional(v.nullable(v.file()), null),
    arktype: ['File | null', '=', null],
    typebox: Type.Optional(Type.Union([Type.String({ format: 'binary' }), Type.Null()], { default: null })),
    json: { type: ['string', 'null'], format: 'binary', default: null },
  },
};

const membersOf = (names, library) => Object.fromEntries(names.map((name) => [name, KINDS[name][library]]));

/** Each gives the schema of an object with these kinds of field. */
export const LIBRARIES = {
  zod: (names, isStrict) => (isStrict ? z.strictObject : z.object)(membersOf(names, 'zod')),
  valibot: (names, isStrict) =>
    toStandardJsonSchema((isStrict ? v.strictObject : v.object)(membersOf(names, 'valibot'))),
  arktype: (names, isStrict) => type({ '+': isStrict ? 'reject' : 'ignore', ...membersOf(names, 'arktype') }),
  typebox: (names, isStrict) => Type.Object(membersOf(names, 'typebox'), isStrict ? STRICT : {}),
  json: (names, isStrict) =>
    object(
      membersOf(names, 'json'),
      names.filter((name) => KINDS[name].isRequired),
      isStrict ? STRICT : {},
    ),
};

export const transforms = (library) => ['zod', 'valibot', 'arktype'].includes(library);
