import { defineResource, route } from 'express-hypermedia';
import fc from 'fast-check';
import { COLLECTION_JSON, DEFAULT_TYPES, HAL, HTML, SIREN } from '../support/app';
import { check, CURIES, representation, state } from '../support/arbitraries';
import { usePlayground } from '../support/playground';

const playground = usePlayground({ curies: CURIES, baseUrl: '/api' });

const character = (min, max) => fc.integer({ min, max }).map((code) => String.fromCharCode(code));
const text = fc.string({
  unit: fc.oneof(
    { arbitrary: character(0x20, 0x7e), weight: 6 },
    character(0, 0x7f),
    character(0x80, 0xffff),
    character(0xd800, 0xdfff),
    fc.constantFrom('"', '\\', '\n', '\u07ff', '\u0800', '\u2028', '😀', '\u{10ffff}'),
  ),
  maxLength: 40,
  size: 'max',
});
const number = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.maxSafeInteger(),
  fc.tuple(fc.integer(), fc.constantFrom(10, 100, 1000)).map(([units, scale]) => units / scale),
  fc.tuple(fc.nat(9999), fc.nat(9999)).map(([one, other]) => one / 100 + other / 100),
);
const date = fc.oneof(fc.date(), fc.date({ min: new Date('0900-01-01'), max: new Date('+010100-01-01') }));

class Stamp extends Date {
  toISOString() {
    return `at ${this.getTime()}`;
  }
}

class Row {
  constructor(members) {
    Object.assign(this, members);
  }
}

const { members } = fc.letrec((tie) => ({
  members: fc.dictionary(fc.oneof(text, fc.constantFrom('0', '7', 'constructor', 'toJSON')), tie('value'), {
    maxKeys: 5,
  }),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, number, date, fc.bigInt(), fc.constantFrom(true, false, null, undefined, Symbol('s'))),
    fc.oneof(text, number, fc.boolean()).map(Object),
    date.map((one) => new Stamp(one)),
    fc.sparseArray(tie('value'), { maxLength: 4 }),
    tie('members'),
    tie('members').map((given) => new Row(given)),
    tie('members').map((given) => Object.assign(Object.create({ inherited: 1 }), given)),
    tie('value').map((value) => ({ toJSON: () => value })),
    fc.constantFrom(
      { toJSON: (key) => key },
      { method() {} },
      new Map([[1, 2]]),
      Buffer.from('a'),
      new URL('a:b'),
    ),
  ),
}));

const withBigInts = (key, value) => (typeof value === 'bigint' ? String(value) : value);

/** Siren has the state in an object of its own, under the keys as they are. */
async function expectWritten(given) {
  const { bytes } = await playground.fetchAs(SIREN, { state: given });
  const document = { properties: given, links: [{ rel: ['self'], href: '/api/x' }] };
  // As latin1, each byte is compared, and a malformed one is not replaced first.
  expect(bytes.toString('latin1')).toBe(
    Buffer.from(JSON.stringify(document, withBigInts)).toString('latin1'),
  );
}

test('state has the bytes that JSON.stringify gives it', () =>
  check(fc.asyncProperty(members, expectWritten), 300));

test('so has every code unit, at each place in a group of four', () =>
  expectWritten({
    all: Array.from(
      { length: 0x10000 },
      (_, code) => `${'abcd'.slice(code % 4)}${String.fromCharCode(code)}efg`,
    ),
    ascii: [0, 1, 2, 3].flatMap((place) =>
      Array.from({ length: 0x80 }, (_, code) => `${'abc'.slice(place)}${String.fromCharCode(code)}defg`),
    ),
  }));

test('so has every number', () =>
  check(
    fc.asyncProperty(fc.array(number, { minLength: 200 }), (numbers) => expectWritten({ numbers })),
    20,
  ));

test('so has every day of a cycle of leap years, and each end of the years of four digits', () => {
  const days = Array.from({ length: 146_097 }, (_, day) => new Date(Date.UTC(1800, 0, 1 + day) + day * 591));
  const ends = ['0000', '1000', '1970', '+010000'].flatMap((year) =>
    [-1, 0].map((step) => new Date(Date.parse(`${year}-01-01T00:00:00Z`) + step)),
  );
  return expectWritten({ days, ends });
});

test("an application's own Date.prototype.toJSON is used", async () => {
  const toJSON = jest.spyOn(Date.prototype, 'toJSON').mockReturnValue('today');
  const { body } = await playground
    .fetchAs(HAL, { state: { at: new Date(0) } })
    .finally(() => toJSON.mockRestore());
  expect(body.at).toBe('today');
});

test('a page has any text as UTF-8, with entities for what is markup', () =>
  check(
    fc.asyncProperty(text, async (title) => {
      const [, heading] = /<h1>(.*?)<\/h1>/s.exec((await playground.fetchAs(HTML, { title })).text);
      const characters = { lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' };
      expect(heading).not.toMatch(/[<>"']/);
      expect(heading.replace(/&(.*?);/g, (_, name) => characters[name])).toBe(title.toWellFormed());
    }),
    50,
  ));

test.each([...DEFAULT_TYPES, COLLECTION_JSON])(
  'a list in %s has the same bytes when it is streamed',
  (Accept) =>
    check(
      fc.asyncProperty(fc.array(fc.option(representation), { maxLength: 4 }), async (item) => {
        const whole = await playground.fetchAs(Accept, { embedded: { item }, collection: {} });
        playground.handle = (req, res) => res.halStream({}, item);
        expect(whole.text).toBe((await playground.send({ headers: { Accept } })).text);
      }),
      30,
    ),
);

test('a definition gives what a loop over its fields would', () =>
  check(
    fc.property(state, fc.oneof(fc.integer(), fc.stringMatching(/^[a-z]+$/)), (row, id) => {
      const fields = Object.keys(row).filter(Boolean);
      const definition = defineResource({ fields, links: { self: route('/r/:routeId') } });
      const { state, links } = definition.represent({ ...row, routeId: id });
      expect(Object.entries(state)).toEqual(fields.map((field) => [field, row[field]]));
      expect(links).toEqual({ self: `/r/${id}` });
    }),
  ));
