import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import express from 'express';
import { defineResource, hypermedia, Problem, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { appWith, HAL_FORMS } from '../../support/app';
import { ISSUE, tracker } from '../../support/tracker';

const LIST = '/projects/3/issues';
const ONE = '/projects/3/issues/7';

test('a resource is loaded with its checked parameters, the context, req and res', async () => {
  const { api, calls } = tracker();
  const { body, headers } = await api.get(ONE).set('Role', 'owner').expect(200);
  expect(body).toMatchObject({ _links: { self: { href: ONE } }, title: 'Leak' });
  expect(calls.load).toMatchObject({
    params: { projectId: 3, issueId: 7 },
    context: { role: 'owner' },
    req: { method: 'GET' },
    res: { statusCode: 200 },
    tx: undefined,
  });
  await api.head(ONE).expect(200).expect('ETag', headers.etag);
  await api.get(ONE).set('If-None-Match', headers.etag).expect(304);
});

test('an embed or a role changes the tag, but not the version that a write needs', async () => {
  const { api } = tracker();
  const { etag } = (await api.get(ONE).accept(HAL_FORMS).set('Role', 'guest')).headers;
  await api.get(ONE).accept(HAL_FORMS).set('If-None-Match', etag).expect(200);
  await api.patch(ONE).set('If-Match', etag).send({}).expect(200);
});

test.each([
  [`${LIST}/70`, 'There is no issue 70.'],
  ['/projects/4/issues', 'There is nothing at /projects/4/issues.'],
])('nothing from the database at %s is 404', async (path, detail) => {
  expect((await tracker().api.get(path).expect(404)).body.detail).toBe(detail);
});

test.each([
  '/projects/x/issues',
  `${LIST}/x`,
  `${LIST}/7.5`,
  `${LIST}/07`,
  `${LIST}/7e0`,
  `${LIST}/%E0`,
  `${LIST}/${'9'.repeat(30)}`,
])('%s is 404, and reaches no function', async (path) => {
  const { api, calls } = tracker();
  await api.get(path).expect(404);
  await api.post(`${path}/x`).expect(404);
  expect(calls).toEqual({});
});

test.each([
  ['z.int64()', z.int64(), ['0', '7', '-7', '9007199254740993'], ['007', '-0']],
  ['z.coerce.bigint()', z.coerce.bigint(), ['7'], ['07', '0x7', '+7', '%207']],
  ['z.coerce.number()', z.coerce.number(), ['7', '9007199254740991'], ['07', '9007199254740993']],
])('a key of %s has one spelling, and is never rounded', async (_, id, known, unknown) => {
  const Thing = defineResource()({ params: z.object({ id }), links: { self: route('/things/:id') } });
  const app = express().use(hypermedia(), resourceRouter(Thing, { load: ({ params }) => params }));
  for (const key of known) {
    const { body } = await supertest(app).get(`/things/${key}`).expect(200);
    expect(String(body.id)).toBe(key);
  }
  for (const key of unknown) await supertest(app).get(`/things/${key}`).expect(404);
});

const fromHex = (text) => parseInt(text, 16);
test.each([
  ['no schema', undefined, 'ff'],
  [
    'JSON Schema',
    { required: ['a', 'b'], properties: { a: { pattern: '^f+$' }, b: { type: 'integer' } } },
    'ff',
  ],
  ['Zod', z.strictObject({ a: z.hex().transform(fromHex), b: z.int() }), 255],
  ['asynchronous Zod', z.object({ a: z.hex().transform(async (text) => fromHex(text)), b: z.int() }), 255],
  ['ArkType', type({ a: type('string.hex').pipe(fromHex), b: 'number.integer' }), 255],
  [
    'Valibot',
    toStandardJsonSchema(
      v.object({ a: v.pipe(v.string(), v.hexadecimal(), v.transform(fromHex)), b: v.number() }),
    ),
    255,
  ],
])('with %s, each path gets those parameters that it has', async (_, params, a) => {
  const seen = [];
  const definition = defineResource({
    params,
    links: { self: route('/:a/:b') },
    collection: { href: route('/:a') },
  });
  const note = (result) => (call) => seen.push(call.params) && result;
  const api = supertest(
    appWith((app) =>
      app.use(resourceRouter(definition, { load: note({ a: 1, b: 2 }), list: note({ rows: [] }) })),
    ),
  );
  await api.get('/ff').expect(200);
  await api.get('/ff/2').expect(200);
  expect(seen).toEqual([{ a }, { a, b: params ? 2 : '2' }]);
  await api.get('/zz').expect(params ? 404 : 200);
});

test('a page has its members in the view, its links, its forms and its search', async () => {
  const { api, calls } = tracker();
  const { body } = await api.get(`${LIST}?open=true&limit=1`).accept(HAL_FORMS).expect(200);
  expect(calls.list).toMatchObject({ query: { open: true }, page: { page: 1, limit: 1, offset: 0 } });
  expect(body).toMatchObject({
    _links: {
      next: { href: `${LIST}?open=true&limit=1&page=2` },
      search: { href: `${LIST}{?open,tag*}`, templated: true },
    },
    _templates: { create: { method: 'POST', target: LIST }, search: { method: 'GET', target: LIST } },
    total: 2,
  });
  expect(body._templates.search.properties[0].options.selectedValues).toEqual(['true']);
  expect(body._embedded.item.map(({ _links, ...state }) => state)).toEqual([{ id: 7, title: 'Leak' }]);
  expect(Object.keys((await api.get(LIST).accept(HAL_FORMS).set('Role', 'guest')).body._templates)).toEqual([
    'search',
  ]);
  await api.get(`${LIST}?open=maybe`).expect(400);
  await api.get(`${LIST}?opn=true`).expect(400);
});

test.each([
  [{ by: 'offset' }, '?offset=4&limit=2', { hasMore: true }, { offset: 4 }, '?offset=6&limit=2'],
  [{ by: 'page', firstPage: 0, pageParam: 'p' }, '?p=0', { total: '41' }, { offset: 0 }, '?p=1'],
  [{ by: 'cursor', cursorParam: 'after' }, '?after=a', { next: 9n }, { cursor: 'a' }, '?after=9'],
])('paging %j', async (paging, query, extent, page, next) => {
  const list = jest.fn(() => ({ rows: [], ...extent }));
  const { api } = tracker({ spec: { collection: { ...ISSUE.collection, paging } }, list });
  expect((await api.get(LIST + query).expect(200)).body._links.next.href).toBe(LIST + next);
  expect(list.mock.calls[0][0].page).toMatchObject(page);
});

describe.each([ONE, LIST])('embeds at %s', (path) => {
  test.each([
    ['?embed=assignee', {}],
    ['?include=assignee', {}],
    ['?embed[]=assignee', {}],
    ['', { Prefer: 'transclude="assignee other"' }],
    ['', { 'Prefer-Push': 'assignee' }],
  ])('are asked for by %s %j', async (query, headers) => {
    const { api, calls } = tracker();
    await api
      .get(path + query)
      .set(headers)
      .expect(200)
      .expect('Vary', /Prefer/);
    expect([...(calls.load ?? calls.list).embed]).toEqual(['assignee']);
  });

  test.each(['embed', 'include'])(
    'an unknown name in %s is a 400 that lists the known ones',
    async (name) => {
      const { body } = await tracker().api.get(`${path}?${name}=assignee,owner`).expect(400);
      expect(body.errors).toEqual([
        { pointer: `#/${name}`, detail: `${name} must be among assignee, not "owner"` },
      ]);
    },
  );
});

test('a CURIE rel is known by its URI and by its name in JSON:API', async () => {
  const { api, calls } = tracker({
    spec: { embedded: { 'ex:owner': { ...ISSUE.embedded.assignee, from: 'assignee' } } },
    options: { curies: { ex: 'https://example.com/{rel}' } },
  });
  for (const name of ['ex:owner', 'ex-owner', 'https://example.com/owner']) {
    await api.get(ONE).query({ include: name }).expect(200);
    expect([...calls.load.embed]).toEqual(['ex:owner']);
  }
});

test.each(['/projects', '/projects/:other', LIST])('mounted at %s, it matches whole paths', async (mount) => {
  const { api } = tracker({ mount });
  await api.get(LIST).expect(200);
  await api.get(ONE).expect(200);
  await api.get(`/projects${ONE}`).expect(404);
});

test("it follows the application's rules for case and a trailing slash", async () => {
  for (const [setting, path] of [
    ['case sensitive routing', ONE.toUpperCase()],
    ['strict routing', `${ONE}/`],
  ]) {
    const { api, app } = tracker();
    await api.get(path).expect(200);
    app.enable(setting);
    await api.get(path).expect(404);
  }
});

test('another method passes on, and is 405 if no route has it', async () => {
  const { api } = tracker({
    forms: { export: null },
    after: (app) => app.post([ONE, `${ONE}/jobs`], (req, res) => res.end('later')),
  });
  await api.post(ONE).expect(200, 'later');
  await api.post(`${ONE}/jobs`).expect(200, 'later');
  await api.get(`${ONE}/closure`).expect(405).expect('Allow', 'POST, OPTIONS');
  await api.delete(LIST).expect(405).expect('Allow', 'GET, POST, HEAD, OPTIONS');
  await api.options(ONE).expect(204).expect('Allow', 'GET, PUT, PATCH, DELETE, HEAD, OPTIONS');
  await api.get('/projects/3/issues/x/closure').expect(404);
});

test("a form's own path wins over a parameter, and a GET form reads the query", async () => {
  const Count = defineResource({ links: { self: '/count' } });
  const count = { method: 'GET', target: '/notes/count', schema: z.object({ min: z.int() }), returns: Count };
  const Note = defineResource({
    links: { self: route('/notes/:id') },
    collection: { href: '/notes', forms: { count } },
  });
  const handlers = { load: ({ params }) => params, list: null, forms: { count: ({ input }) => input } };
  const api = supertest(appWith((app) => app.use(resourceRouter(Note, handlers))));
  const { body, headers } = await api.get('/notes/count?min=2').expect(200);
  expect([body.min, headers.link]).toEqual([2, '</count>; rel="self"']);
  await api.get('/notes/count').expect(400);
  await api.get('/notes/é').expect(200, /"id":"é"/);
  await api.get('/notes').expect(404);
});

test.each([
  ['a problem', new Problem({ status: 401 }), 401],
  ['an error', new Error('Down'), 500],
  ['nothing', undefined, 500],
  ['the word route', 'route', 500],
])('%s that a function throws or rejects with goes to problems()', async (_, error, status) => {
  const throws = () => {
    throw error;
  };
  for (const fail of [throws, async () => throws()]) {
    for (const name of ['context', 'load']) {
      await tracker({ [name]: fail })
        .api.get(ONE)
        .expect(status);
    }
  }
});

test.each([
  [{ load: () => [{ id: 7 }] }, ONE, 'resourceRouter: load: the row is an array'],
  [{ list: () => [] }, LIST, 'resourceRouter: list: the result is an array'],
  [
    { list: () => ({ items: [] }) },
    LIST,
    'resourceRouter: list: items is not a known key. Use rows, total, hasMore.',
  ],
  [{ list: () => ({ rows: [5] }) }, LIST, 'resourceRouter: list: rows[0] is 5'],
])('%#: a wrong result names its function', async (handlers, path, message) => {
  const { api, app } = tracker(handlers);
  await api.get(path).expect(500);
  expect(app.errors[0].message).toContain(message);
});

test('without hypermedia() it says so before it changes anything', async () => {
  const forms = { delete: jest.fn() };
  const definition = defineResource({ links: { self: '/a' }, forms: { delete: { method: 'DELETE' } } });
  const app = express()
    .set('env', 'test')
    .use(resourceRouter(definition, { load: () => ({}), forms }));
  await supertest(app)
    .delete('/a')
    .expect(500, /Put app.use\(hypermedia\(\)\) first/);
  expect(forms.delete).not.toHaveBeenCalled();
});
