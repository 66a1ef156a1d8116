import { Readable } from 'node:stream';
import { setImmediate as tick } from 'node:timers/promises';
import express from 'express';
import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, sendOnce } from '../../support/app';
import { serve } from '../../support/routers';

const note = route('/orgs/:orgId/notes/:id');
const noteAt = (self, spec = {}) =>
  defineResource()({ links: { self }, forms: { delete: { method: 'DELETE' } }, ...spec });
const Note = noteAt(note);

test('context reads the parameters of the path from req.params', async () => {
  const context = jest.fn((req) => ({ ...req.params }));
  await serve(resourceRouter(Note, { context, load: ({ params }) => params, forms: { delete: null } })).get(
    '/orgs/a%20b/notes/1',
  );
  expect(context).toHaveReturnedWith({ orgId: 'a b', id: '1' });
});

describe.each([
  ['redirects', (res) => res.redirect('/login'), 302],
  ['sends a status', (res) => res.sendStatus(401), 401],
  ['sends a file', (res) => res.status(401).sendFile(__filename), 401],
  ['renders a page', (res) => res.status(401).render(__filename), 401],
  ['pipes a stream', (res) => Readable.from(['no']).pipe(res.status(401)), 401],
  ['streams a collection', (res) => void res.status(403).halStream({}, []), 403],
])('nothing is written after a function %s', (_, answer, status) => {
  test.each(['context', 'scope', 'load', 'transaction', 'permit'])('%s', async (name) => {
    const rows = [{ orgId: 'a', id: 1 }];
    let response;
    const refusing = (result) => () => (answer(response), result);
    const options = {
      context: refusing({}),
      scope: refusing({}),
      load: refusing(rows[0]),
      transaction: (work) => (answer(response), work()),
    };
    const forms = { delete: { method: 'DELETE', permit: name === 'permit' ? refusing(true) : () => true } };
    const router = resourceRouter(noteAt(note, { forms }), {
      store: memoryStore(rows),
      ...(options[name] && { [name]: options[name] }),
    });
    const app = appWith((app) => app.use((req, res, next) => ((response = res), next()), router));
    app.engine('ts', (file, data, done) => setImmediate(done, null, 'Sign in'));
    await supertest(app).delete('/orgs/a/notes/1').expect(status);
    expect([rows.length, app.errors]).toEqual([1, []]);
  });
});

test('nothing is written after a time-out has answered', async () => {
  const remove = jest.fn();
  const timeOut = (req, res, next) => (setImmediate(() => res.sendStatus(503)), next());
  const load = async ({ params }) => (await tick(), await tick(), params);
  await serve(timeOut, resourceRouter(Note, { load, forms: { delete: remove } }))
    .delete('/orgs/a/notes/1')
    .expect(503);
  expect(remove).not.toHaveBeenCalled();
});

test('a handler may send a file, and render a text without sending it', async () => {
  const respond = (handler) => {
    const app = appWith((app) =>
      app.use(resourceRouter(Note, { load: ({ params }) => params, forms: { delete: handler } })),
    );
    return supertest(app.engine('ts', (file, data, done) => done(null, 'Dear'))).delete('/orgs/a/notes/1');
  };
  await respond(({ res }) => res.sendFile(__filename)).expect(200);
  await respond(({ res }) => res.render(__filename, () => {})).expect(204);
});

test('a transaction that commits only when its work gives a promise, as Knex does, commits', async () => {
  const transaction = (work) => new Promise((commit) => setImmediate(() => work({}).then(commit)));
  await serve(
    resourceRouter(
      noteAt(note, { forms: {}, collection: { href: '/notes', forms: { add: { method: 'POST' } } } }),
      {
        transaction,
        load() {},
        list: null,
        forms: { add() {} },
      },
    ),
  )
    .post('/notes')
    .expect(204);
});

test('a synchronous driver behind an asynchronous lock gets no promise', async () => {
  const results = [];
  const transaction = async (work) => results.push((await tick(), work()));
  await serve(resourceRouter(Note, { transaction, load: ({ params }) => params, forms: { delete() {} } }))
    .delete('/orgs/a/notes/1')
    .expect(204);
  expect(results[0]).not.toHaveProperty('then');
});

describe("no path is served that Express's own route of the pattern does not match", () => {
  const PATHS = [
    ['/notes/:id', ['/notes/1', '/notes/1/', '/notes/1//', '/NOTES/1', '/notes//1']],
    ['/notes/:id/', ['/notes/1/', '/notes/1', '/notes/1//', '/Notes/1/']],
    ['/notes/v:id', ['/notes/v1', '/notes/vv1', '/notes/V1', '/notes/v1v/']],
    ['/notes/all.:id', ['/notes/all.csv', '/notes/all.tar.gz']],
    ['/notes/é/:id', ['/notes/%C3%A9/1', '/notes/%c3%a9/1']],
  ];
  const PLACES = [
    ['an application', () => undefined],
    ['a strict router', () => express.Router({ strict: true })],
    ['a case-sensitive router', () => express.Router({ caseSensitive: true })],
  ];
  test.each(PLACES.flatMap(([name, make]) => PATHS.map(([pattern, paths]) => [pattern, name, make, paths])))(
    '%s in %s',
    async (pattern, _, make, paths) => {
      const self = route(pattern);
      const router = resourceRouter(noteAt(self), { load: ({ params }) => params, forms: { delete() {} } });
      const statusesWith = (guard, handler) => {
        const app = appWith((app) => {
          const holder = make() ?? app;
          holder.all(self.path, guard).use(handler);
          if (holder !== app) app.use(holder);
        });
        return Promise.all(
          paths.map(async (path) => (await sendOnce(app, { method: 'DELETE', path })).status),
        );
      };
      const wrapped = (...given) => router(...given);
      for (const handler of [router, wrapped]) {
        expect(await statusesWith((req, res) => res.sendStatus(401), handler)).not.toContain(204);
        expect((await statusesWith((req, res, next) => next(), handler))[0]).toBe(204);
      }
    },
  );

  test('behind a mount', async () => {
    const router = resourceRouter(noteAt(route('/notes/:id')), {
      load: ({ params }) => params,
      forms: { delete() {} },
    });
    const app = appWith((app) => app.use('/notes', router).use('/notes/:id', router));
    for (const path of ['/notes//1', '/notes/1//']) {
      expect((await sendOnce(app, { method: 'DELETE', path })).status).toBe(404);
    }
  });
});

test.each([
  ['/notes/:id', '/notes/:id.pdf', '/notes/1.pdf', { id: '1' }],
  ['/notes/:id', '/notes/:id.:type', '/notes/1.pdf', { id: '1', type: 'pdf' }],
  ['/files/*path', '/files/*path/lock', '/files/a/b/lock', { path: ['a', 'b'] }],
  ['/files/*path', '/files/*path/at/:n', '/files/a/at/2', { path: ['a'], n: '2' }],
])('%s gives way to the more specific %s', async (self, target, path, params) => {
  const Thing = defineResource()({
    links: { self: route(self) },
    forms: { own: { method: 'GET', target: route(target) } },
  });
  const own = jest.fn();
  await serve(
    resourceRouter(Thing, { load: (call) => ({ type: 'a', n: 1, ...call.params }), forms: { own } }),
  )
    .get(path)
    .expect(204);
  expect(own.mock.calls[0][0].params).toEqual(params);
});

test.each([
  ['omitted', { omit: ['author'] }, false],
  ['not among the fields', { fields: ['id'] }, false],
  ['hidden from the caller', { access: { author: { read: () => false } } }, false],
  ['shown', {}, true],
])(
  'the link to a stale collection has a parameter that is %s only if the caller sees it',
  async (_, spec, isShown) => {
    const Post = noteAt(route('/posts/:id'), {
      collection: { href: route('/people/:author/posts') },
      ...spec,
    });
    const api = serve(
      resourceRouter(Post, { load: () => ({ id: 1, author: 'ann' }), list: null, forms: { delete() {} } }),
    );
    const { link } = (await api.delete('/posts/1').expect(204)).headers;
    expect([link.includes('</posts/1>'), link.includes('ann')]).toEqual([true, isShown]);
  },
);

describe('a name in params that no path has', () => {
  const start =
    (names, self = note) =>
    () =>
      resourceRouter(
        defineResource()({
          links: { self },
          params: z.object(Object.fromEntries(names.map((name) => [name, z.int()]))),
        }),
        { load() {} },
      );

  test.each(['orgID', 'org_id', 'ogrId', 'orgsId'])(
    'is refused where it is a misspelling such as %s',
    (name) => {
      expect(start([name, 'id'])).toThrow(
        `params.${name} is a parameter of no path, and "orgId" goes unchecked`,
      );
    },
  );

  test('is refused where it is the property that fills a parameter', () => {
    expect(start(['key'], note.with({ id: 'key' }))).toThrow('"id" goes unchecked');
  });

  test('is allowed in a schema that several definitions share', () => {
    expect(start(['orgId', 'orgsId', 'taskId'])).not.toThrow();
  });
});
