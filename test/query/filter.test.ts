import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { route } from 'express-hypermedia';
import Type from 'typebox';
import * as v from 'valibot';
import { z } from 'zod';
import { catalogue } from '../support/catalogue';

const { given, refusal, get } = catalogue();
const conditions = (list) => list.map(([property, operator, value]) => ({ property, operator, value }));

test.each([
  ['', []],
  ['status=live', [['status', 'eq', 'live']]],
  ['status=live&status=gone', [['status', 'in', ['live', 'gone']]]],
  ['status=live,gone', [['status', 'in', ['live', 'gone']]]],
  ['status[]=live&status[]=gone', [['status', 'in', ['live', 'gone']]]],
  ['status[0]=live&filter[status]=gone&status[in]=live', [['status', 'in', ['live', 'gone']]]],
  ['status=live&status=live', [['status', 'eq', 'live']]],
  [
    'status[ne]=draft,gone',
    [
      ['status', 'ne', 'draft'],
      ['status', 'ne', 'gone'],
    ],
  ],
  ['title=War,+and+Peace', [['name', 'eq', 'War, and Peace']]],
  [
    'pages[gt]=0&pages.lte=1e2',
    [
      ['pages', 'gt', 0],
      ['pages', 'lte', 100],
    ],
  ],
  ['filter[due_on][lt]=2030-01-31', [['dueOn', 'lt', '2030-01-31']]],
  ['filter%5Bdue_on%5D%5Bgte%5D=2030-01-31T00:00:00.000Z', [['dueOn', 'gte', '2030-01-31']]],
  ['added_at[gte]=2030-01-31T09:30:00%2B01:00', [['addedAt', 'gte', new Date('2030-01-31T08:30:00Z')]]],
  ['added_at[lt]=2030-01-31', [['addedAt', 'lt', new Date('2030-01-31T00:00:00Z')]]],
  [
    'price[gte]=10&price=1.10,90071992547409931.25',
    [
      ['price', 'gte', '10'],
      ['price', 'in', ['1.10', '90071992547409931.25']],
    ],
  ],
  ['in_print=false', [['inPrint', 'eq', false]]],
  [
    'editor_id[null]=true&due_on.null=false',
    [
      ['editorId', 'null', true],
      ['dueOn', 'null', false],
    ],
  ],
  ['tag_ids=3', [['tagIds', 'eq', 3]]],
  ['tag_ids=3,4', [['tagIds', 'in', [3, 4]]]],
  ['limit=5&filter[limit][gt]=2', [['loanLimit', 'gt', 2]]],
  ['q=&status=&due_on.gte=&sort=&fields=', []],
])('?%s gives its conditions under the names and types of the row', async (query, expected) => {
  expect((await given(query)).where).toEqual(conditions(expected));
});

test.each([
  ['status=lvie', 'status must be one of draft, live, gone, not "lvie"'],
  ['status=live,', 'status must be one of draft, live, gone, not ""'],
  ['pages=1.5', 'pages must be a whole number, not "1.5"'],
  ['pages=0x10', 'pages must be a whole number, not "0x10"'],
  ['pages=9007199254740993', 'pages must be a whole number, not "9007199254740993"'],
  ['price[lt]=cheap', 'price[lt] must be a number, not "cheap"'],
  ['due_on=2030-02-30', 'due_on must be a date such as 2030-01-31, not "2030-02-30"'],
  [
    'added_at.gt=2030-01-31T09:30',
    'added_at.gt must be a date and time such as 2030-01-31T09:30:00Z, not "2030-01-31T09:30"',
  ],
  ['in_print=1', 'in_print must be true or false, not "1"'],
  ['editor_id[null]=yes', 'editor_id[null] must be true or false, not "yes"'],
  ['pages[lt]=1&pages.lt=2', 'pages.lt was given twice'],
  ['status[gt]=live', 'status[gt] is not a known parameter. Use status, status[ne]'],
  ['tag_ids[ne]=1', 'tag_ids[ne] is not a known parameter. Use tag_ids'],
  ['title=a%00', 'title must not contain a NUL character'],
  ['title=%FF', 'title must be valid UTF-8, not "\ufffd"'],
  [`title=${'x'.repeat(501)}`, 'title must be at most 500 characters long'],
])('?%s is refused with what would work', async (query, detail) => {
  expect(await refusal(query)).toBe(detail);
});

test('a problem points at the parameter as the client spelled it', async () => {
  expect((await get('due_on.gte=soon')).body.errors).toMatchObject([{ pointer: '#/due_on.gte' }]);
});

test('a list has at most 100 values, and a query at most 30 conditions', async () => {
  const upTo = (count) => Array.from({ length: count }, (_, index) => index).join();
  expect((await given(`pages=${upTo(100)}`)).where[0].value).toHaveLength(100);
  expect(await refusal(`pages=${upTo(101)}`)).toBe('pages must have at most 100 items');
  expect((await given(`pages[ne]=${upTo(30)}`)).where).toHaveLength(30);
  expect(await refusal(`pages[ne]=${upTo(30)}&status=live`)).toBe(
    'status is one condition too many. A query may have 30',
  );
});

describe('a parameter that nothing reads', () => {
  test.each(['stauts=live', 'Status=live', 'filter[statu]=live'])(
    '%s is refused with the nearest name',
    async (query) => {
      expect(await refusal(query)).toContain('(did you mean status?)');
    },
  );

  test.each([
    'shout=A',
    'name=A',
    'passwordHash=a',
    'notes=a',
    'dueOn=2030-01-01',
    'filter=a',
    '__proto__=a',
    'x=',
  ])('%s is refused', async (query) =>
    expect(await refusal(query)).toMatch(/is not a known parameter.* Use .*status, pages/),
  );

  test('is let through when omitQuery, HAL-FORMS or the address of the collection has it', async () => {
    const { given } = catalogue({ collection: { href: '/books?shelf=1' } }, {}, { omitQuery: ['key'] });
    expect((await given('key=k&_hdoc=x&shelf=1')).where).toEqual([]);
  });

  test('is ignored by a collection that declares no filter, search or sort', async () => {
    const { given } = catalogue({ collection: { filter: undefined, search: undefined, sort: undefined } });
    expect(await given('status=live&sort=title&q=a&page[number]=3')).toMatchObject({
      where: [],
      sort: [{ property: 'bookId', descending: false }],
      page: { page: 1 },
    });
  });
});

describe('a field that the caller may not read', () => {
  test.each(['cost=1', 'cost[gt]=1', 'filter[cost][null]=true', 'cost=wrong', 'cost[like]=1'])(
    '?%s is forbidden',
    async (query) => {
      expect(await refusal(query, 403)).toBe('You are not permitted to filter by cost.');
    },
  );

  test('can be used by a caller who may', async () => {
    expect((await given('cost[gt]=1.5', 'staff')).where).toEqual(conditions([['cost', 'gt', 1.5]]));
  });

  test.each(['cots=1', 'sort=x', 'fields=x'])('is not in the hint for ?%s', async (query) => {
    expect(await refusal(query)).not.toMatch(/cost|notes/);
    expect(await refusal(query, 400, 'staff')).toContain('cost');
  });
});

describe('the types of the values', () => {
  const AT = '2030-01-31T09:30:00Z';
  const plain = {
    properties: {
      count: { type: 'integer' },
      done: { type: 'boolean' },
      level: { enum: [1, 2, 'top'] },
      tags: { type: 'array', items: { $ref: '#/$defs/tag' } },
      at: { type: ['string', 'null'], format: 'date-time' },
      big: { type: 'string', format: 'decimal' },
    },
    $defs: { tag: { enum: ['a', 'b'] } },
  };
  const schemas = {
    Zod: z.object({
      count: z.int(),
      done: z.boolean(),
      level: z.literal([1, 2, 'top']),
      tags: z.array(z.enum(['a', 'b'])),
      at: z.date().nullable(),
      big: z.bigint(),
    }),
    'Zod with codecs': z.object({
      count: z.coerce.number(),
      done: z.stringbool(),
      level: z.literal([1, 2, 'top']),
      tags: z.array(z.enum(['a', 'b'])).default([]),
      at: z.codec(z.iso.datetime(), z.date(), {
        decode: (text) => new Date(text),
        encode: (date) => date.toISOString(),
      }),
      big: z.coerce.bigint(),
    }),
    Valibot: toStandardJsonSchema(
      v.object({
        count: v.number(),
        done: v.boolean(),
        level: v.union([v.literal(1), v.literal(2), v.literal('top')]),
        tags: v.array(v.picklist(['a', 'b'])),
        at: v.nullable(v.date()),
        big: v.bigint(),
      }),
    ),
    ArkType: type({
      count: 'number.integer',
      done: 'boolean',
      level: "1 | 2 | 'top'",
      tags: "('a' | 'b')[]",
      at: 'Date | null',
      big: 'bigint',
    }),
    TypeBox: Type.Object({
      count: Type.Integer(),
      done: Type.Boolean(),
      level: Type.Union([Type.Literal(1), Type.Literal(2), Type.Literal('top')]),
      tags: Type.Array(Type.Enum(['a', 'b'])),
      at: Type.Union([Type.String({ format: 'date-time' }), Type.Null()]),
      big: Type.BigInt(),
    }),
    'JSON Schema': plain,
  };
  const fields = Object.keys(plain.properties);
  const served = (schema, filter = fields) =>
    catalogue({
      schema,
      fields: undefined,
      case: undefined,
      access: undefined,
      links: { self: route('/books/:bookId') },
      collection: { filter, search: undefined, sort: undefined },
    });

  test.each([
    ['Zod', new Date(AT), 9007199254740993n],
    ['Zod with codecs', new Date(AT), 9007199254740993n],
    ['Valibot', new Date(AT), 9007199254740993n],
    ['ArkType', new Date(AT), 9007199254740993n],
    ['TypeBox', AT, 9007199254740993n],
    ['JSON Schema', AT, '9007199254740993'],
  ])('come from %s', async (library, at, big) => {
    const { where } = await served(schemas[library]).given(
      `count=3&done=true&level=2,top&tags=b&at[lt]=${AT}&big[gt]=9007199254740993`,
    );
    expect(where).toEqual(
      conditions([
        ['count', 'eq', 3],
        ['done', 'eq', true],
        ['level', 'in', [2, 'top']],
        ['tags', 'eq', 'b'],
        ['at', 'lt', at],
        ['big', 'gt', big],
      ]),
    );
  });

  test('a time that is held as text is given in UTC', async () => {
    const { where } = await served(plain).given('at[gt]=2030-01-31T10:30:00%2B01:00');
    expect(where[0].value).toBe('2030-01-31T09:30:00.000Z');
  });

  test('an id is held to its format or pattern, and a choice may have a comma', async () => {
    const schema = z.object({
      uuid: z.uuid(),
      hex: z.string().regex(/^[\da-f]{4}$/),
      size: z.enum(['1,5', '1', '5']),
    });
    const { given, refusal } = served(schema, ['uuid', 'hex', 'size']);
    expect(await refusal('uuid=7')).toBe('uuid must be a UUID, not "7"');
    expect(await refusal('hex=xyz')).toBe('hex must be text of the pattern ^[\\da-f]{4}$, not "xyz"');
    expect((await given('hex=00aa,00ab&size=1,5')).where).toEqual(
      conditions([
        ['hex', 'in', ['00aa', '00ab']],
        ['size', 'eq', '1,5'],
      ]),
    );
  });
});
