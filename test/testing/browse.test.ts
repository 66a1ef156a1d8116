import http from 'node:http';
import express from 'express';
import {
  collectionJson,
  defineResource,
  hal,
  html,
  hypermedia,
  memoryStore,
  problems,
  resourceRouter,
  route,
  validate,
} from 'express-hypermedia';
import { browse } from 'express-hypermedia/testing';
import { z } from 'zod';
import {
  appWith,
  COLLECTION_JSON,
  HAL_FORMS,
  ION,
  JSON_LD,
  serving,
  SIREN,
  withServer,
} from '../support/app';

const WITH_FORMS = [HAL_FORMS, SIREN, ION, JSON_LD];

const input = z.object({
  title: z.string().min(1),
  size: z.enum(['S', 'M']),
  urgent: z.boolean(),
  hours: z.number(),
  dueOn: z.iso.date().nullable(),
  tags: z.array(z.string()),
  days: z.array(z.enum(['mon', 'tue'])),
  place: z.object({ city: z.string(), floor: z.int() }),
});
const FIX = {
  title: '12',
  size: 'M',
  urgent: false,
  hours: 1.5,
  dueOn: null,
  tags: ['a,b', 'c'],
  days: [],
  place: { city: 'Braga', floor: 2 },
};

const taskUnder = (prefix) =>
  defineResource()({
    type: 'Task',
    fields: ['id', 'status', ...Object.keys(FIX)],
    schema: input.extend({ id: z.int(), status: z.enum(['todo', 'doing']) }),
    params: z.object({ id: z.int() }),
    links: { self: route(`${prefix}/tasks/:id`) },
    lockVersion: (row) => row.revision,
    forms: {
      edit: { method: 'PUT', schema: input },
      start: {
        method: 'POST',
        target: route(`${prefix}/tasks/:id/start`),
        when: (row) => row.status === 'todo',
        requireVersion: true,
      },
    },
    collection: {
      href: `${prefix}/tasks`,
      filter: ['status', 'hours'],
      forms: { create: { method: 'POST', schema: input } },
    },
  });

function tracker(options = {}, prefix = '') {
  const rows = [
    { ...FIX, id: 1, status: 'doing', revision: 1 },
    { ...FIX, id: 2, status: 'todo', hours: 8, revision: 1 },
  ];
  const api = express();
  api.use(hypermedia({ curies: { ex: '/rels/{rel}' }, ...options }));
  api.get(prefix || '/', (req, res) =>
    res.hal({ links: { 'ex:tasks': `${prefix}/tasks{?status}`, task: `${prefix}/tasks/{id}` } }),
  );
  api.use(
    resourceRouter(taskUnder(prefix), {
      store: memoryStore(rows, { version: 'revision' }),
      forms: {
        start: ({ update }) => update({ status: 'doing' }),
        create: ({ insert, input }) => insert({ ...input, status: 'todo', revision: 1 }),
      },
    }),
  );
  return Object.assign(api.use(problems()), { rows });
}

async function startsATask(browser, start = '/') {
  const page = await (await browser.get(start)).follow('tasks', { status: 'todo' });
  expect(page.items.map(({ state }) => state.id)).toEqual([2]);
  const started = await page.items[0].submit('start');
  expect([started.status, started.state.status, started.forms]).toEqual([200, 'doing', ['edit']]);
}

describe.each(WITH_FORMS)('in %s', (Accept) => {
  const browser = (app) => browse(app, { headers: { Accept } });

  test('a template is filled, and the form of a member is submitted', () => startsATask(browser(tracker())));

  test('the state is the row, without controls', async () => {
    const task = await browser(tracker()).get('/tasks/1');
    expect([task.href, task.state, task.items]).toEqual(['/tasks/1', { ...FIX, id: 1, status: 'doing' }, []]);
  });

  test('a form is sent with its other values', async () => {
    const app = tracker();
    const task = await browser(app).get('/tasks/1');
    const edited = await task.submit('edit', { hours: 3, place: { city: 'Porto' } });
    expect(edited.problem).toBeUndefined();
    expect(app.rows[0]).toMatchObject({ ...FIX, hours: 3, place: { city: 'Porto', floor: 2 } });
  });

  test('a stale copy is refused, and the answer to a write is fresh', async () => {
    const task = await browser(tracker()).get('/tasks/1');
    const edited = await task.submit('edit', { hours: 3 });
    expect((await task.submit('edit', { hours: 4 })).status).toBe(412);
    expect((await edited.submit('edit', { hours: 5 })).status).toBe(200);
  });

  test('a row is created, and wrong input gives a problem', async () => {
    const page = await browser(tracker()).get('/tasks');
    const created = await page.submit('create', FIX);
    expect([created.status, created.href, created.response.headers.location]).toEqual([
      201,
      '/tasks/3',
      '/tasks/3',
    ]);
    const refused = await page.submit('create', { ...FIX, title: undefined });
    expect([refused.state, refused.problem]).toMatchObject([
      {},
      { status: 422, errors: [{ pointer: '#/title' }] },
    ]);
  });

  test('embeds are found by rel, and followed to their own URL', async () => {
    const label = (id) => ({ state: { id }, links: { self: `/labels/${id}` } });
    const embedded = { 'ex:labels': [label(1), label(2)], owner: label(3) };
    const task = await browser(serving({ state: { id: 1 }, embedded }, { curies: { ex: '/r#{rel}' } })).get(
      '/x',
    );
    expect(task.embedded('ex:labels').map(({ href }) => href)).toEqual(['/labels/1', '/labels/2']);
    expect(task.embedded('owner')[0].state).toEqual({ id: 3 });
    expect((await task.follow('owner')).href).toBe('/labels/3');
  });

  test.each(['application/x-www-form-urlencoded', 'multipart/form-data'])(
    'a form is sent as %s',
    async (type) => {
      const app = appWith((app) => {
        const forms = { edit: { method: 'PUT', contentType: type, schema: input, values: FIX } };
        app.get('/x', (req, res) => res.hal({ state: FIX, forms }));
        app.put('/x', validate(input, { urlencoded: true, multipart: true }), (req, res) =>
          res.hal({ state: { ...req.body, sent: req.is(type) } }),
        );
      });
      const { state, problem } = await (await browser(app).get('/x')).submit('edit', { days: ['tue'] });
      expect(problem ?? state).toEqual({ ...FIX, days: ['tue'], sent: type });
    },
  );

  test('files are uploaded', async () => {
    const schema = z.object({ note: z.string().default('none'), files: z.array(z.file()) });
    const app = appWith((app) => {
      app.get('/x', (req, res) => res.hal({ forms: { attach: { method: 'POST', schema } } }));
      app.post('/x', validate(schema, { multipart: true }), async ({ body }, res) => {
        const files = await Promise.all(body.files.map(async (file) => `${file.name} ${await file.text()}`));
        res.hal({ state: { ...body, files } });
      });
    });
    const files = [new File(['tea'], 'chá.txt'), Buffer.from('cup')];
    const { state } = await (await browser(app).get('/x')).submit('attach', { files });
    expect(state).toEqual({ note: 'none', files: ['chá.txt tea', 'files cup'] });
  });
});

test('Collection+JSON has items, queries and one template', async () => {
  const app = tracker({ formatters: [hal(), collectionJson()] });
  const page = await (await browse(app).get('/')).follow('tasks', { status: 'todo' });
  expect([page.response.type, page.items[0].state]).toEqual([
    COLLECTION_JSON,
    { ...FIX, id: 2, status: 'todo', hours: 8 },
  ]);
  const edited = await (await page.items[0].follow('self')).submit('edit', { title: 'Mend' });
  expect(edited.problem ?? edited.state).toMatchObject({ ...FIX, hours: 8, title: 'Mend' });
  expect((await page.submit('create', FIX)).status).toBe(201);
});

test('beside HAL, forms are read from the HTML page', async () => {
  const line = z.object({ sku: z.string(), parts: z.array(z.object({ n: z.int() })) });
  const schema = input.extend({
    lines: z.array(line),
    text: z.string(),
    size: input.shape.size.nullable().default('S'),
  });
  const lines = [
    { sku: '<a> & "b"', parts: [{ n: 1 }] },
    { sku: 'c', parts: [] },
  ];
  const values = { ...FIX, size: null, days: ['mon', 'tue'], lines, text: '\n<two>\nlines' };
  const app = appWith(
    (app) => {
      app.get('/x', (req, res) => res.hal({ forms: { edit: { method: 'PUT', schema, values } } }));
      app.put('/x', validate(schema), (req, res) => res.hal({ state: req.body, links: { self: '/x' } }));
    },
    { formatters: [hal(), html()] },
  );
  const edited = await (await browse(app).get('/x')).submit('edit', { hours: 2 });
  expect([edited.problem ?? edited.state, edited.forms]).toEqual([{ ...values, hours: 2 }, ['edit']]);
});

describe('the target', () => {
  test.each([
    ['absolute hrefs', { absolute: true }, ''],
    ['a base URL', { baseUrl: 'https://api.example.com' }, ''],
    ['a base URL whose path a proxy removes', { baseUrl: 'https://example.com/v1' }, ''],
    ['a prefix that a proxy removes', { baseUrl: '/v1' }, ''],
    ['a path prefix', {}, '/api'],
    ['a path prefix and a base URL', { baseUrl: 'https://example.com/v1' }, '/api'],
  ])('may have %s', (_, options, prefix) => startsATask(browse(tracker(options, prefix)), prefix || '/'));

  test('may be a server that does not listen', () =>
    startsATask(browse(http.createServer(tracker({ absolute: true })))));

  test('may be a server that listens, and stays open', async () => {
    const server = tracker({ absolute: true }).listen(0, '127.0.0.1');
    await new Promise((resolve) => server.on('listening', resolve));
    try {
      await startsATask(browse(server));
      expect(server.listening).toBe(true);
    } finally {
      server.close();
    }
  });

  test('may be a URL with a path', () =>
    withServer(tracker({ absolute: true }, '/api'), (origin) => startsATask(browse(`${origin}/api`))));
});

test('variables are encoded, and those that a template lacks join the query', async () => {
  const links = { find: '/files/{name}{?q,tag*}', plain: '/files?page=2&q=old' };
  const home = await browse(serving((req, res) => res.hal({ state: { url: req.url }, links }))).get('/');
  const urlOf = async (rel, variables) => (await home.follow(rel, variables)).state.url;
  expect(await urlOf('find', { name: 'a/b', q: 'x&y', tag: [1, 2] })).toBe(
    '/files/a%2Fb?q=x%26y&tag=1&tag=2',
  );
  expect(await urlOf('find', { name: 0, due: { lt: 3 } })).toBe('/files/0?due%5Blt%5D=3');
  expect(await urlOf('plain', { q: 'new' })).toBe('/files?page=2&q=new');
  await expect(home.follow('find')).rejects.toThrow('Give a value for name.');
});

test('a redirect after a form is followed with GET', async () => {
  const app = appWith((app) => {
    app.get('/:name', (req, res) => res.hal({ forms: { go: { method: 'POST' } } }));
    app.post('/a', (req, res) => res.redirect(303, '/b'));
  });
  expect(await (await browse(app).get('/a')).submit('go')).toMatchObject({ status: 200, href: '/b' });
});

test('what is missing is an error that lists what is offered', async () => {
  const browser = browse(tracker());
  const [home, task] = [await browser.get('/'), await browser.get('/tasks/1')];
  await expect(home.follow('taks')).rejects.toThrow(
    'follow: / has no link "taks". It offers self, ex:tasks, task.',
  );
  await expect(home.follow('other:tasks')).rejects.toThrow('has no link');
  await expect(task.submit('start')).rejects.toThrow('submit: /tasks/1 has no form "start". It offers edit.');
  expect(() => task.embedded('labels')).toThrow('has no embed "labels". It offers none.');
  await expect((await browser.get('/tasks/9')).submit('edit')).rejects.toThrow('It answered 404');
});

test.each([
  [() => browse('localhost:3000'), 'browse: the target is "localhost:3000".'],
  [() => browse(tracker(), { header: {} }), 'browse: header is not a known key.'],
  [() => browse(tracker(), { headers: { Authorization: undefined } }), 'whose values are strings'],
])('a wrong argument is a TypeError', (call, message) => {
  expect(call).toThrow(TypeError);
  expect(call).toThrow(message);
});
