import { defineResource, route } from 'express-hypermedia';
import fc from 'fast-check';
import { COLLECTION_JSON, DEFAULT_TYPES, HAL } from '../support/app';
import { check, CURIES, href, key, rel, representation, scalar, state, text } from '../support/arbitraries';
import { usePlayground } from '../support/playground';

const playground = usePlayground({ curies: CURIES, baseUrl: '/api' });

/** Mostly what the fast path takes, with now and then something that it must hand over or refuse. */
const mostly = (usual, ...odd) => fc.oneof({ arbitrary: usual, weight: 12 }, ...odd);
const record = (keys, values) => fc.dictionary(keys, values, { maxKeys: 3, noNullPrototype: true });
const name = fc.constantFrom('a', 'b', 'c', 'd', 'e');
const plainHref = mostly(
  fc.constantFrom('/1', '/2'),
  href,
  fc.constantFrom(null, '//h/a', 'a', '/a{?b}', ['/1', false], { href: '/1' }),
);
const { member } = fc.letrec((tie) => {
  const flat = {
    type: fc.option(text, { nil: undefined }),
    title: fc.option(text, { nil: undefined }),
    state: mostly(
      record(
        mostly(fc.constantFrom('x', 'y', 'z'), key, name),
        mostly(scalar, fc.constantFrom(undefined, NaN, 1n, new Date(0))),
      ),
      state,
    ),
    links: fc
      .tuple(
        mostly(fc.constantFrom('/1', '/2'), fc.constant(null), href),
        record(mostly(name, rel), plainHref),
      )
      .map(([self, links]) => ({ self, ...links })),
  };
  const embedded = record(
    mostly(name, rel),
    mostly(tie('member'), fc.constant(null), fc.array(tie('member'), { maxLength: 2 })),
  );
  return {
    member: fc.oneof(
      { maxDepth: 2 },
      fc.record(flat, { noNullPrototype: true }),
      fc.record({ ...flat, embedded }, { noNullPrototype: true }),
    ),
  };
});
const mistake = fc.constantFrom(
  { link: 1 },
  { type: 1 },
  { state: [] },
  { forms: { a: {} } },
  { links: { self: ['/1'] } },
  { links: { self: '/1', 'a b': '/1' } },
  { embedded: { a: 1 } },
);

// halStream resolves every member in full, and res.hal takes the fast path from 16 members on.
describe.each([...DEFAULT_TYPES, COLLECTION_JSON])('a long list in %s', (Accept) => {
  const list = fc.array(mostly(member, representation, fc.constant(null)), { minLength: 16, maxLength: 20 });

  test('has the same bytes as when it is streamed', () =>
    check(
      fc.asyncProperty(list, async (item) => {
        const whole = await playground.fetchAs(Accept, { embedded: { item }, collection: {} });
        playground.handle = (req, res) => res.halStream({}, item);
        expect(whole.text).toBe((await playground.send({ headers: { Accept } })).text);
      }),
      50,
    ));

  test('has the same mistakes as a short one', () =>
    check(
      fc.asyncProperty(member, mistake, async (usual, wrong) => {
        const errorFor = (item) =>
          playground.fetchAs(Accept, { embedded: { item }, collection: {} }).then(() => 'none', String);
        const first = { ...usual, ...wrong };
        expect(await errorFor([first, ...Array(16).fill({})])).toBe(await errorFor([first]));
      }),
      30,
    ));
});

test('our JSON writer gives the text of JSON.stringify', () =>
  check(
    fc.asyncProperty(
      fc.array(
        fc.oneof(
          scalar,
          fc.string({
            unit: fc.nat(0xffff).map((code) => String.fromCharCode(code)),
            maxLength: 300,
            size: 'max',
          }),
        ),
      ),
      async (values) => {
        const given = Object.fromEntries(values.map((value, index) => [`k${index}${value}`, value]));
        expect((await playground.fetchAs(HAL, { state: given })).text).toBe(
          JSON.stringify({ _links: { self: { href: '/api/x' } }, ...given }),
        );
      },
    ),
  ));

test('a definition gives what a loop over its fields would', () =>
  fc.assert(
    fc.property(state, fc.oneof(fc.integer(), fc.stringMatching(/^[a-z]+$/)), (row, id) => {
      const fields = Object.keys(row).filter(Boolean);
      const { state, links } = defineResource({ fields, links: { self: route('/r/:routeId') } }).represent({
        ...row,
        routeId: id,
      });
      expect(Object.entries(state)).toEqual(fields.map((field) => [field, row[field]]));
      expect(links).toEqual({ self: `/r/${id}` });
    }),
    { seed: 2026 },
  ));
