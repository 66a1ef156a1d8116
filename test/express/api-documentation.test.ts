import express from 'express';
import { apiDocumentation, defineResource, hypermedia, route } from 'express-hypermedia';
import jsonld from 'jsonld';
import { appWith, get, HAL, HTML, JSON_LD } from '../support/app';
import { expand, HYDRA } from '../support/json-ld';

const DOCS = 'http://shop.test/docs';
const Author = defineResource({ type: 'Author', fields: ['name'] });
const Book = defineResource({
  type: 'Book',
  description: 'Has <pages>.',
  fields: ['id', 'pageCount', 'cost'],
  omit: ['cost'],
  case: 'snake',
  links: { self: route('/books/:id'), 'lib:reviews': route('/books/:id/reviews') },
  embedded: { author: { resource: Author } },
  forms: {
    edit: { method: 'PUT', schema: { properties: { page_count: { type: 'integer' } } } },
    lend: { method: 'POST', target: route('/books/:id/loan') },
  },
  collection: { href: '/books' },
});

const app = appWith(
  (app) => {
    app.use(apiDocumentation({ title: 'Library', resources: [Book] }));
    app.get('/', (req, res) => res.hal({}));
  },
  { formatters: undefined, curies: { lib: '/docs#{rel}' } },
);

test('describes each type, those they embed and the entry point in Hydra', async () => {
  const documentation = await expand((await get(app, '/docs', '*/*').expect('Content-Type', JSON_LD)).body);
  const classes = documentation[`${HYDRA}supportedClass`];
  expect(documentation[`${HYDRA}entrypoint`]).toEqual([{ '@id': 'http://shop.test/' }]);
  expect(classes.map((one) => one['@id'])).toEqual(
    ['Entrypoint', 'Book', 'Author', 'BookCollection'].map((name) => `${DOCS}#${name}`),
  );
  expect(classes[1][`${HYDRA}supportedProperty`].map((one) => one[`${HYDRA}property`][0]['@id'])).toEqual(
    ['id', 'page_count', 'reviews', 'author', 'lend'].map((name) => `${DOCS}#${name}`),
  );
  expect(classes[1][`${HYDRA}supportedOperation`].map((one) => one[`${HYDRA}method`][0]['@value'])).toEqual([
    'GET',
    'PUT',
  ]);
});

test('is advertised to JSON-LD clients only, and types the entry point for them', async () => {
  const { headers, body } = await get(app, '/', JSON_LD);
  expect(headers.link).toContain(`<${DOCS}>; rel="${HYDRA}apiDocumentation"`);
  expect(await expand(body)).toMatchObject({
    '@type': [`${DOCS}#Entrypoint`, `${HYDRA}Resource`],
    [`${DOCS}#books`]: [{ '@id': 'http://shop.test/books' }],
  });
  expect((await get(app, '/', HAL)).headers.link).toBe('</>; rel="self"');
});

test('gives problems the context that Hydra demands', async () => {
  const { headers, body } = await get(app, '/nowhere', JSON_LD).expect(404);
  expect(headers.link).toContain(
    `<${DOCS}>; rel="http://www.w3.org/ns/json-ld#context"; type="application/ld+json"`,
  );
  const [node] = await jsonld.expand(body, {
    expandContext: (await get(app, '/docs', JSON_LD)).body['@context'],
  });
  expect(node[`${HYDRA}statusCode`]).toEqual([{ '@value': 404 }]);
});

test('is a page to a browser, with an anchor for every term, even without html()', async () => {
  const { text, headers } = await get(app, '/docs', HTML).expect(200).expect('Vary', 'Accept');
  for (const id of ['Book', 'Author', 'page_count', 'reviews', 'lend', 'books', 'BookCollection']) {
    expect(text).toContain(` id="${id}"`);
  }
  expect(text).toContain('Has &lt;pages&gt;.');
  expect(text).not.toContain('cost');
  expect(headers['content-security-policy']).toContain("default-src 'none'");
});

test('is served below its mount point', async () => {
  const mounted = express().use(
    '/v1',
    hypermedia(),
    apiDocumentation({ title: 'T', path: '/about', resources: [] }),
  );
  expect((await get(mounted, '/v1/about', JSON_LD)).body).toMatchObject({
    '@id': '/v1/about',
    'hydra:entrypoint': { '@id': '/v1' },
  });
});

test('reaches as far as the hypermedia() before it', async () => {
  const empty = (req, res) => res.hal({});
  const nested = appWith((app) => {
    app.use(apiDocumentation({ title: 'Public', resources: [] }));
    const documentation = apiDocumentation({ title: 'Admin', path: '/admin/docs', resources: [] });
    app.use(express.Router().use(hypermedia(), documentation).get('/admin', empty));
    app.use(express.Router().use(hypermedia()).get('/inner', empty));
    app.get('/outer', empty);
  });
  for (const [url, path] of [
    ['/admin', '/admin/docs'],
    ['/inner', '/docs'],
    ['/outer', '/docs'],
  ]) {
    expect((await get(nested, url, JSON_LD)).headers.link).toContain(`<http://shop.test${path}>`);
  }
});

test('follows the host, the prefix and the mount point of each request', async () => {
  const shared = apiDocumentation({ title: 'T', resources: [Book] });
  const proxied = express()
    .set('trust proxy', 'loopback')
    .use('/one', hypermedia({ curies: { lib: '/rels/{rel}' } }), shared)
    .use('/two', hypermedia({ curies: { lib: '/terms/{rel}' } }), shared);
  for (const [url, Host, prefix, rel] of [
    ['/one/docs', 'a.test', '', 'http://a.test/rels/reviews'],
    ['/one/docs', 'b.test', '', 'http://b.test/rels/reviews'],
    ['/one/docs', 'b.test', '/api', 'http://b.test/api/rels/reviews'],
    ['/two/docs', 'b.test', '/api', 'http://b.test/api/terms/reviews'],
  ]) {
    const { body, text } = await get(proxied, url, JSON_LD).set({ Host, 'X-Forwarded-Prefix': prefix });
    expect(body['@id']).toBe(prefix + url);
    expect(text).toContain(`"${rel}"`);
  }
});

test.each([
  [{ resources: [] }, 'title is undefined'],
  [{ title: 'T', resources: [{}] }, 'resources[0] is an object. Give a result of defineResource.'],
  [{ title: 'T', resources: [defineResource({})] }, 'resources[0] has no type'],
])('%#: checks its options', (options, message) => {
  expect(() => apiDocumentation(options)).toThrow(`apiDocumentation: ${message}`);
});
