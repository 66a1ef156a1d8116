import { paginate, readCursor, readPage } from 'express-hypermedia';
import { get, JSON_LD, mistakeIn, render, serving } from '../support/app';

const pages = (size, options, content = {}) =>
  serving((req, res) => {
    const page = readPage(req, { defaultLimit: 10, ...options });
    const all = Array.from({ length: size }, (_, n) => ({ state: { n } }));
    res.hal(
      paginate(page, { items: all.slice(page.offset, page.offset + page.limit), total: size, ...content }),
    );
  });

async function fetchPage(app, query) {
  const { _links, _embedded, ...state } = (await get(app, `/x${query}`).expect(200)).body;
  const { self, ...others } = _links;
  const links = Object.entries(others).map(([rel, { href }]) => [rel, Number(href.split('=').at(-1))]);
  return { links: Object.fromEntries(links), state, start: _embedded.item[0]?.n };
}

describe('by offset', () => {
  const options = { offsetParam: 'skip' };

  test.each([
    [30, '', 0, { first: 0, next: 10, last: 20 }],
    [30, '?skip=10', 10, { first: 0, prev: 0, next: 20, last: 20 }],
    [30, '?skip=5', 5, { first: 0, prev: 0, next: 15, last: 25 }],
    [30, '?skip=29', 29, { first: 0, prev: 19, last: 29 }],
    [30, '?skip=30', undefined, { first: 0, last: 20 }],
    [0, '?skip=0', undefined, { first: 0, last: 0 }],
  ])('%i members at "%s" start with %p and link to %j', async (size, query, start, links) => {
    expect(await fetchPage(pages(size, options), query)).toMatchObject({ start });
    expect((await fetchPage(pages(size, options), query)).links).toEqual(links);
  });

  test('the state has the offset, and hasMore stands in for a total', async () => {
    expect((await fetchPage(pages(30, options), '?skip=25')).state).toEqual({
      offset: 25,
      limit: 10,
      count: 5,
      total: 30,
    });
    const { links } = await fetchPage(pages(30, options, { total: undefined, hasMore: true }), '?skip=3');
    expect(links).toEqual({ first: 0, prev: 0, next: 13 });
  });

  test.each(['-1', '1.5', '9'.repeat(16)])('?skip=%s is a 400', async (value) => {
    await get(pages(1, options), `/x?skip=${value}`).expect(400);
  });

  test('past the end may be a conflict', async () => {
    const app = pages(30, { ...options, outOfRange: 'conflict' });
    expect((await get(app, '/x?skip=30').expect(409)).body).toMatchObject({ offset: 30, total: 30 });
  });

  test('Hydra names the collection without the offset', async () => {
    expect((await get(pages(30, options), '/x?skip=10', JSON_LD)).body['@id']).toMatch(/\/x$/);
  });
});

describe('from page 0', () => {
  test.each([
    ['', 0, { first: 0, next: 1, last: 2 }],
    ['?page=0', 0, { first: 0, next: 1, last: 2 }],
    ['?page=2', 20, { first: 0, prev: 1, last: 2 }],
    ['?page=3', undefined, { first: 0, last: 2 }],
  ])('"%s" starts with %p and links to %j', async (query, start, links) => {
    const page = await fetchPage(pages(25, { firstPage: 0 }), query);
    expect([page.start, page.links, page.state.pages]).toEqual([start, links, 3]);
  });

  test('a conflict names the last page as the client counts', async () => {
    const app = pages(25, { firstPage: 0, outOfRange: 'conflict' });
    expect((await get(app, '/x?page=3').expect(409)).body.detail).toBe('There is no page 3: the last is 2.');
  });
});

test.each([
  [{ firstPage: 2 }, 'firstPage is 2'],
  [{ offsetParam: 'o', pageParam: 'p' }, 'pageParam is for page numbers'],
  [{ offsetParam: 'limit' }, 'limitParam is "limit"'],
])('%j is refused', (options, message) => {
  expect(() => readPage({ headers: {}, originalUrl: '/' }, options)).toThrow(`readPage: ${message}`);
});

describe('counts as database drivers give them', () => {
  test.each([42n, '42'])('a total of %p is the number', async (total) => {
    const { state, links } = await fetchPage(pages(42, {}, { total }), '');
    expect([state.total, links.last]).toEqual([42, 5]);
    expect((await render({ collection: { total } }, JSON_LD))['hydra:totalItems']).toBe(42);
  });

  test.each([-1n, 2n ** 53n, '', '4.2', '1e3'])('a total of %p is refused', async (total) => {
    expect(await mistakeIn({ collection: { total } })).toContain('collection.total is');
  });

  test('a bigint is a cursor, with all its digits', async () => {
    const app = serving((req, res) =>
      res.hal(paginate(readCursor(req), { items: [], next: 2n ** 63n, prev: 0n, total: '3' })),
    );
    expect((await get(app)).body).toMatchObject({
      _links: { next: { href: '/x?cursor=9223372036854775808' }, prev: { href: '/x?cursor=0' } },
      total: 3,
    });
  });
});
