import cors from 'cors';
import LinkHeader from 'http-link-header';
import supertest from 'supertest';
import { get, serving } from '../support/app';

async function headerFor(links, options = {}, earlier = undefined) {
  const app = serving((req, res) => (earlier ? res.set('Link', earlier) : res).hal({ links }), options);
  return (await get(app).expect(200)).headers.link;
}

test("holds the root's single, untemplated links, navigation first", async () => {
  const links = { author: '/u', item: ['/a'], search: '/s{?q}', last: '/9', next: '/2', книга: '/k' };
  expect(await headerFor(links)).toBe(
    '</x>; rel="self", </2>; rel="next", </9>; rel="last", </u>; rel="author"',
  );
});

test.each([
  [{ href: '/книги', title: 'Café' }, `</%D0%BA%D0%BD%D0%B8%D0%B3%D0%B8>; rel="a"; title*=UTF-8''Caf%C3%A9`],
  [{ href: '/a', title: "é'(*)" }, `</a>; rel="a"; title*=UTF-8''%C3%A9%27%28%2A%29`],
  [{ href: '/a', title: 'x\r\nSet-Cookie: a' }, `</a>; rel="a"; title*=UTF-8''x%0D%0ASet-Cookie%3A%20a`],
  [
    { href: '/a>', title: '50% \\', type: 'text/csv; header=present' },
    '</a%3E>; rel="a"; type="text/csv"; title="50% \\\\"',
  ],
])('writes %j as %s', async (a, entry) => {
  expect(await headerFor({ a })).toBe(`</x>; rel="self", ${entry}`);
});

test('gives a parser one link for a comma in the href and quotes in the title', async () => {
  const { refs } = LinkHeader.parse(await headerFor({ self: { href: '/o?ids=1,2', title: 'a "b"; c' } }));
  expect(refs).toEqual([{ uri: '/o?ids=1,2', rel: 'self', title: 'a "b"; c' }]);
});

test('stays within its budget, keeping earlier links and navigation, while the body keeps all', async () => {
  const links = {
    ...Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`rel-${n}`, `/r/${n}`])),
    next: '/2',
  };
  const { headers, body } = await get(
    serving((req, res) => res.set('Link', '</a.css>; rel="preload"').hal({ links })),
  );
  expect(headers.link.length).toBeLessThanOrEqual(2000);
  expect(headers.link.length).toBeGreaterThan(1950);
  expect(
    LinkHeader.parse(headers.link)
      .refs.slice(0, 3)
      .map(({ rel }) => rel),
  ).toEqual(['preload', 'self', 'next']);
  expect(Object.keys(body._links)).toHaveLength(502);
});

test.each([
  ['</x>; rel=self', '</x>; rel=self, </2>; rel="next"'],
  [
    ['</f>; rel=preload; crossorigin', '</2>; rel="prefetch NEXT"'],
    '</f>; rel=preload; crossorigin, </2>; rel="prefetch NEXT", </x>; rel="self"',
  ],
  ['broken', 'broken, </x>; rel="self", </2>; rel="next"'],
])('does not repeat or change the earlier header %j', async (earlier, header) => {
  expect(await headerFor({ next: '/2' }, {}, earlier)).toBe(header);
});

test('rels chooses what is sent, and a list goes whole or not at all', async () => {
  const links = { item: ['/1', '/2'], author: '/u' };
  expect(await headerFor(links, { linkHeader: { rels: ['item'] } })).toBe(
    '</1>; rel="item", </2>; rel="item"',
  );
  expect(await headerFor(links, { linkHeader: { rels: ['self', 'item'], maxBytes: 40 } })).toBe(
    '</x>; rel="self"',
  );
});

test('our headers are exposed where CORS is allowed, and only there', async () => {
  const create = (req, res) => res.status(201).hal({ links: { self: '/1' } });
  const exposed = async (handlers) =>
    (await supertest(serving(handlers)).post('/x')).headers['access-control-expose-headers'];
  expect(await exposed([cors({ exposedHeaders: ['X-Own', 'link'] }), create])).toBe(
    'X-Own,link, Location, ETag',
  );
  expect(await exposed([create])).toBeUndefined();
});
