import express from 'express';
import { hypermedia, invalidate } from 'express-hypermedia';
import supertest from 'supertest';
import { ALL_TYPES, appWith, get, HAL, HAL_FORMS, render, sendOnce, serving, SIREN } from '../support/app';

const linkFor = async (link, options = {}, url = '/orders/7?a=1') =>
  (await render({ links: { it: link } }, HAL, options, url))._links.it;

describe('an href', () => {
  test.each([
    ['/f/a%20b', '/f/a%20b'],
    ['/книги', '/%D0%BA%D0%BD%D0%B8%D0%B3%D0%B8'],
    ['/a b"<>\\^`|', '/a%20b%22%3C%3E%5C%5E%60%7C'],
    ['/100%', '/100%25'],
    ['/a\r\nb', '/a%0D%0Ab'],
    ['/f[s]=1#a#b', '/f%5Bs%5D=1#a%23b'],
    ['/\ud800', '/%EF%BF%BD'],
    ['/a{b', '/a%7Bb'],
    ['/a{?page-size}', '/a%7B?page-size%7D'],
    ['lines', '/orders/lines'],
    ['../up', '/up'],
    ['?page=2', '/orders/7?page=2'],
    ['#top', '/orders/7?a=1#top'],
    ['https://other.example/é', 'https://other.example/%C3%A9'],
    ['http://[::1]:8080/a', 'http://[::1]:8080/a'],
    [new URL('http://u:p@[::1]/x'), 'http://u:p@[::1]/x'],
    ['//cdn.example/a', '//cdn.example/a'],
    ['mailto:shop@example.com', 'mailto:shop@example.com'],
    [new URL('https://other.example/a?b={c}'), 'https://other.example/a?b=%7Bc%7D'],
    [{ href: '/a/{b}', templated: false }, '/a/%7Bb%7D'],
  ])('%j goes out as %s', async (link, href) => {
    expect(await linkFor(link)).toEqual({ href });
  });

  test.each([
    ['/orders{?status,page%5Bsize%5D}', '/api/orders{?status,page%5Bsize%5D}'],
    ['/é/{id}{.ext:3}{;list*}', '/api/%C3%A9/{id}{.ext:3}{;list*}'],
    ['lines{/number}', '/api/orders/lines{/number}'],
    ['{id}', '/api/orders/{id}'],
    ['{?q}', '/api/orders/7{?q}'],
    ['{&q}', '/api/orders/7?a=1{&q}'],
    ['{/path*}', '/api{/path*}'],
    ['{+url}', '{+url}'],
    ['https://{tenant}.example/{id}', 'https://{tenant}.example/{id}'],
  ])('%s is the template %s under /api', async (link, href) => {
    expect(await linkFor(link, { baseUrl: '/api' })).toEqual({ href, templated: true });
  });
});

describe('self', () => {
  test('is never templated', async () => {
    expect((await render({ links: { self: '/a/{b}' } }))._links.self).toEqual({ href: '/a/%7Bb%7D' });
  });

  test('has no default after a write', async () => {
    expect((await supertest(serving({ state: { a: 1 } })).post('/x')).body).toEqual({ a: 1 });
  });

  test.each([
    '//evil.example/a',
    '/\\evil.example',
    'http://evil.example/a',
    'http://a//evil.example',
    '/.//evil.example',
  ])('and relative links stay on this host for the target %s', async (path) => {
    const { body } = await sendOnce(serving({ links: { next: '?page=2', near: 'b' } }), { path });
    const hosts = Object.values(body._links).map(({ href }) => new URL(href, 'http://shop.test').host);
    expect(hosts).toEqual(['shop.test', 'shop.test', 'shop.test']);
  });

  test.each(ALL_TYPES)('omitQuery keeps a key out of %s', async (type) => {
    const app = serving(
      { links: { top: '#top' }, forms: { edit: { method: 'PUT' } } },
      { omitQuery: ['api_key'] },
    );
    const { text, headers } = await get(app, '/x?a=1&api%5Fkey=s3cret&b=2&api_key=s3cret', type);
    expect(headers.link).toContain('</x?a=1&b=2>; rel="self"');
    expect(text + headers.link).not.toContain('s3cret');
  });
});

describe('the base', () => {
  const forwarded = {
    'X-Forwarded-Proto': 'https',
    'X-Forwarded-Host': 'api.example.com:8443',
    'X-Forwarded-Prefix': '/api',
  };

  async function selfOf(options, headers, trust = true) {
    const app = express().set('trust proxy', trust && 'loopback');
    app.use(
      '/shop',
      express.Router().use(hypermedia(options), (req, res) => res.hal({})),
    );
    const { body } = await sendOnce(app, {
      path: '/shop/orders',
      headers: { Host: 'inner:3000', ...headers },
    });
    return body._links.self.href;
  }

  test('comes from a trusted proxy, around a mounted router', async () => {
    expect(await selfOf({ absolute: true }, forwarded)).toBe('https://api.example.com:8443/api/shop/orders');
    expect(await selfOf({}, forwarded)).toBe('/api/shop/orders');
  });

  test('ignores an untrusted peer', async () => {
    expect(await selfOf({ absolute: true }, forwarded, false)).toBe('http://inner:3000/shop/orders');
  });

  test('is baseUrl alone when that is given', async () => {
    expect(await selfOf({ baseUrl: 'https://fixed.example/v1/' }, forwarded)).toBe(
      'https://fixed.example/v1/shop/orders',
    );
    expect(await selfOf({ baseUrl: (req) => `/${req.get('X-Tenant')}` }, { 'X-Tenant': 't1' })).toBe(
      '/t1/shop/orders',
    );
  });

  test.each(['evil.example/a', 'a@evil.example', 'a b', 'a:99999', '[::g]', '"><b>', 'a..b'])(
    'leaves out the malformed host %s',
    async (Host) => {
      expect(await selfOf({ absolute: true }, { Host })).toBe('/shop/orders');
      expect(await selfOf({ absolute: true }, { 'X-Forwarded-Host': Host })).toBe('/shop/orders');
    },
  );

  test.each(['//evil.example', '/a/../b', '/%2e%2e', 'api', '/a?b', '/\\evil.example'])(
    'ignores the prefix %s',
    async (prefix) => {
      expect(await selfOf({}, { 'X-Forwarded-Prefix': prefix })).toBe('/shop/orders');
    },
  );

  test('goes in front of links, embeds, targets, CURIEs, Link and Location alike', async () => {
    const app = appWith(
      (app) =>
        app.post('/x', (req, res) => {
          invalidate(res, '/list');
          res.status(201).hal({
            links: { self: '/s' },
            embedded: { 'c:e': { links: { self: '/e' } } },
            forms: { f: { method: 'POST', target: '/t' } },
          });
        }),
      { baseUrl: 'https://b.example/v1', curies: { c: '/rels/{rel}' } },
    );
    const { body, headers } = await supertest(app).post('/x').accept(HAL_FORMS);
    expect([
      body._links.self.href,
      body._embedded['c:e']._links.self.href,
      body._templates.f.target,
      body._links.curies[0].href,
      headers.location,
    ]).toEqual(['/s', '/e', '/t', '/rels/{rel}', '/s'].map((path) => `https://b.example/v1${path}`));
    expect(headers.link).toBe(
      '<https://b.example/v1/list>; rel="invalidates", <https://b.example/v1/s>; rel="self"',
    );
  });
});

describe('CURIEs', () => {
  const curies = { shop: 'https://shop.example/rels/{rel}', unused: 'https://unused.example/{rel}' };

  test('that only a nested embed uses are listed once, on the root', async () => {
    const inner = { links: { 'shop:a': '/a', 'shop:b': '/b' } };
    const document = await render({ embedded: { outer: { embedded: { inner } } } }, HAL, { curies });
    expect(document._links.curies).toEqual([{ name: 'shop', href: curies.shop, templated: true }]);
    expect(Object.keys(document._embedded.outer._embedded.inner._links)).toEqual(['shop:a', 'shop:b']);
  });

  test('are expanded in the Link header and in formats that have none', async () => {
    const { body, headers } = await get(serving({ links: { 'shop:pay': '/p' } }, { curies }), '/x', SIREN);
    expect(body.links).toContainEqual({ rel: ['https://shop.example/rels/pay'], href: '/p' });
    expect(headers.link).toContain('</p>; rel="https://shop.example/rels/pay"');
  });

  test("join a handler's own curies", async () => {
    const own = { name: 'own', href: '/own/{rel}' };
    const { _links } = await render({ links: { curies: own, 'shop:a': '/a' } }, HAL, { curies });
    expect(_links.curies.map(({ name }) => name)).toEqual(['own', 'shop']);
  });
});
