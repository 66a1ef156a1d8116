import express from 'express';
import { paginate, readCursor, readPage } from 'express-hypermedia';
import { appWith, get } from '../support/app';

/** Serves `total` members from a router mounted at /shop. */
function pages(total, options = {}, content = {}) {
  const router = express.Router().get('/orders', (req, res) => {
    const page = readPage(req, options);
    const items = Array.from({ length: total }, (_, n) => ({ state: { n } })).slice(
      page.offset,
      page.offset + page.limit,
    );
    res.hal(paginate(page, { rel: 'orders', items, total, ...content }));
  });
  return appWith((app) => app.use('/shop', router), { omitQuery: ['key'] });
}

async function fetchPage(app, query) {
  const { _links, _embedded, ...state } = (await get(app, `/shop/orders${query}`).expect(200)).body;
  const links = Object.fromEntries(
    Object.entries(_links).map(([rel, { href }]) => [rel, href.replace('/shop/orders', '')]),
  );
  return { links, state, members: _embedded.orders };
}

test('a middle page has all the links, with the rest of the query as it came', async () => {
  const at = (page) => `?tag=a&tag=b&f%5Bs%5D=open&page=${page}&q=a+b%2b&flag`;
  const { links, state, members } = await fetchPage(pages(70), `${at(2)}&key=s3cret`);
  expect(links).toEqual({ self: at(2), first: at(1), prev: at(1), next: at(3), last: at(4) });
  expect(state).toEqual({ page: 2, limit: 20, count: 20, total: 70, pages: 4 });
  expect(members[0]).toEqual({ n: 20 });
});

test.each([
  ['the last page', 20, '?limit=10&page=2', ['self', 'first', 'prev', 'last'], 10, '?limit=10&page=2'],
  ['a page past the end', 20, '?limit=10&page=12', ['self', 'first', 'last'], 0, '?limit=10&page=2'],
  ['an empty collection', 0, '', ['self', 'first', 'last'], 0, '?page=1'],
])('%s has no next', async (_, total, query, rels, count, last) => {
  const { links, state } = await fetchPage(pages(total), query);
  expect([Object.keys(links), state.count, links.last]).toEqual([rels, count, last]);
});

test('a page past the end may be a conflict', async () => {
  const app = pages(20, { outOfRange: 'conflict' });
  expect((await get(app, '/shop/orders?limit=10&page=12').expect(409)).body).toMatchObject({
    page: 12,
    pages: 2,
  });
  await get(pages(0, { outOfRange: 'conflict' }), '/shop/orders').expect(200);
});

test('a limit above the maximum is lowered', async () => {
  const { links, state } = await fetchPage(pages(9, { maxLimit: 5 }), '?limit=99999999999999999999999');
  expect([state.limit, links.next]).toEqual([5, '?limit=5&page=2']);
});

test.each([
  [true, ['self', 'first', 'next']],
  [false, ['self', 'first']],
])('with no total, hasMore: %s decides', async (hasMore, rels) => {
  const { links, state } = await fetchPage(pages(30, {}, { total: undefined, hasMore }), '');
  expect([Object.keys(links), state]).toEqual([rels, { page: 1, limit: 20, count: 20 }]);
});

test('parameters can be renamed, state replaced and links added', async () => {
  const app = pages(
    9,
    { pageParam: 'page[number]', limitParam: 'size' },
    { state: ({ pages }) => ({ of: pages }), links: { up: '/' } },
  );
  const { links, state } = await fetchPage(app, '?page%5Bnumber%5D=2&size=3');
  expect([links.next, links.up, state]).toEqual(['?page%5Bnumber%5D=3&size=3', '/', { of: 3 }]);
});

test.each([
  ['page', 'one'],
  ['page', '0'],
  ['page', '-1'],
  ['page', '1.5'],
  ['page', '1e3'],
  ['page', '9'.repeat(30)],
  ['limit', '0'],
])('?%s=%s is a 400 that names both', async (name, value) => {
  expect((await get(pages(1), `/shop/orders?${name}=${value}`).expect(400)).body.detail).toMatch(
    new RegExp(`^${name} .*"${value}"$`),
  );
});

test('a page that is given twice is a 400', async () => {
  await get(pages(1), '/shop/orders?page=1&page=2').expect(400);
});

test('a cursor survives its link, and the last slice has no next and no total', async () => {
  const app = appWith((app) =>
    app.get('/feed', (req, res) => {
      const slice = readCursor(req);
      res.hal(paginate(slice, { items: [{ state: slice }], next: slice.cursor ? null : 'a+b=' }));
    }),
  );
  const { href } = (await get(app, '/feed?limit=5')).body._links.next;
  await get(app, '/feed?cursor=%ff').expect(400);
  expect(href).toBe('/feed?limit=5&cursor=a%2Bb%3D');
  expect((await get(app, href)).body).toEqual({
    _links: { self: { href }, first: { href: '/feed?limit=5' } },
    _embedded: { item: [{ cursor: 'a+b=', limit: 5 }] },
    limit: 5,
    count: 1,
  });
});

test.each([
  [{ total: 'five' }, {}, 'paginate: total is "five"'],
  [{ next: 'a' }, {}, 'paginate: next is not a known key'],
  [{}, { maxLimit: 0 }, 'readPage: maxLimit is 0'],
])('%j and %j are refused', async (content, options, message) => {
  const app = pages(1, options, content);
  await get(app, '/shop/orders').expect(500);
  expect(String(app.errors[0])).toContain(message);
});

test('a page that did not come from a request is refused', () => {
  expect(() => paginate({ page: 1, limit: 1, offset: 0 }, { items: [] })).toThrow('readPage or readCursor');
});
