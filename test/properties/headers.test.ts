import { once } from 'node:events';
import http from 'node:http';
import { checkVersion, paginate, readPage, validateQuery, wantsEmbedded } from 'express-hypermedia';
import fc from 'fast-check';
import LinkHeader from 'http-link-header';
import { ALL_TYPES, HAL, sendRaw, serving } from '../support/app';
import { check, href, text } from '../support/arbitraries';
import { usePlayground } from '../support/playground';

const playground = usePlayground();

test('the Link header parses back to the same links, and fits its budget', () =>
  check(
    fc.asyncProperty(
      fc.array(fc.record({ href, title: text }), { maxLength: 60, size: 'max' }),
      async (list) => {
        const links = Object.fromEntries(list.map((link, index) => [`rel-${index}`, link]));
        const { link: header } = (await playground.fetchAs(HAL, { links })).headers;
        const [self, ...refs] = LinkHeader.parse(header).refs;
        expect(self).toEqual({ uri: '/x', rel: 'self' });
        for (const ref of refs) {
          expect({
            href: decodeURIComponent(ref.uri),
            title: ref['title*']?.value ?? ref.title ?? '',
          }).toEqual({ ...links[ref.rel] });
        }
        expect(Buffer.byteLength(header)).toBeLessThanOrEqual(2000);
        // No entry here is longer than 300 bytes, so one is dropped only from a header that is nearly full.
        if (refs.length < list.length) expect(header.length).toBeGreaterThan(1700);
      },
    ),
  ));

describe('whatever the client sends', () => {
  const HEADERS = [
    'Accept',
    'Prefer',
    'Prefer-Push',
    'If-Match',
    'If-None-Match',
    'Host',
    'X-Forwarded-Host',
    'X-Forwarded-Proto',
    'X-Forwarded-Prefix',
  ];
  const schema = {
    properties: { q: { type: 'string' }, n: { type: 'number' }, f: { properties: { s: {} } } },
  };
  const app = serving(
    [
      validateQuery(schema),
      (req, res) => {
        checkVersion(req, 1);
        const embedded = { a: wantsEmbedded(req, 'c:a') && {} };
        const forms = {
          find: {
            method: 'GET',
            target: { href: req.url, templated: false },
            schema,
            values: res.locals.query,
          },
        };
        res.hal(
          paginate(readPage(req), {
            items: [],
            total: 99,
            embedded,
            forms,
            links: { near: 'a', t: '{&b}' },
            version: 1,
          }),
        );
      },
    ],
    { absolute: true, omitQuery: ['key'], curies: { c: '/c/{rel}' } },
  ).set('trust proxy', true);

  let server, origin;
  beforeAll(async () => {
    server = http.createServer({ maxHeaderSize: 2 ** 22 }, app).listen(0, '127.0.0.1');
    await once(server, 'listening');
    origin = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => server.close());

  const pieces = fc.constantFrom(
    ...'"\\,;=%/.:@[]{}#?&*_ é'.split(''),
    'q=',
    'W/',
    '%ff',
    '%2e',
    'page=',
    'f.s=',
    '__proto__',
    'transclude=',
    'c:a',
    'https',
    ...ALL_TYPES,
  );
  const junk = fc
    .array(fc.oneof(pieces, fc.string({ maxLength: 3 })), { maxLength: 8 })
    .map((parts) => parts.join(''));

  test('there is no 500', () =>
    check(
      fc.asyncProperty(
        fc.constantFrom(...ALL_TYPES),
        fc.dictionary(fc.constantFrom(...HEADERS), junk, { maxKeys: 3 }),
        junk,
        async (Accept, headers, query) => {
          const { status } = await sendRaw(origin, {
            path: `/x?${query.replaceAll(' ', '+')}`,
            headers: { Accept, ...headers },
          });
          expect(app.errors).toEqual([]);
          expect(status).toBeLessThan(500);
        },
      ),
      400,
    ));

  // At this size, work that grew with the square of the length would take many minutes.
  test.each([
    'a',
    '"',
    '\\"',
    ',',
    ';',
    ' ,',
    'a/*,',
    '*/*;a=b',
    '/',
    '/a',
    'a.',
    '0',
    '%',
    '_',
    'a=1&',
    'f.s&',
  ])('%j, repeated to half a megabyte, is answered', async (unit) => {
    const long = unit.repeat(500_000 / unit.length);
    const query = long.replaceAll(' ', '+');
    const requests = [
      ...HEADERS.map((name) => ({ headers: { [name]: `${long}x` } })),
      ...['', 'n=1', 'page=1'].map((start) => ({ path: `/x?${start}${query}x` })),
    ];
    for (const request of requests) expect((await sendRaw(origin, request)).status).toBeLessThan(500);
  });
});
