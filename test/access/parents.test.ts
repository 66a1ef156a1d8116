import http from 'node:http';
import { once } from 'node:events';
import { defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { appWith, withServer } from '../support/app';
import { serve } from '../support/routers';
import { BACKINGS, sampleData, TASKS, workspace } from '../support/workspace';

describe.each(BACKINGS)('with %s parents', (backing) => {
  test.each([
    ['get', ''],
    ['post', ''],
    ['get', '/1'],
    ['put', '/1'],
    ['patch', '/1'],
    ['delete', '/1'],
    ['post', '/1/comments'],
  ])("%s %s under another tenant's project is answered as if there were none", async (method, rest) => {
    const { as, data } = workspace(backing);
    const empty = workspace(backing, { ...sampleData(), projects: sampleData().projects.slice(1) });
    const body = { title: 'Mine', text: 'Mine', authorId: 3 };
    const ask = (client) =>
      client[method](TASKS + rest)
        .send(body)
        .expect(404);
    const [stranger, owner] = [await ask(as('eve')), await ask(empty.as('ann'))];
    expect(stranger.text).toBe(owner.text);
    expect(data).toEqual(sampleData());
  });

  test.each([
    '/orgs/2/projects/1',
    '/orgs/2/projects/1/tasks',
    '/orgs/2/projects/3/tasks/1',
    '/orgs/2/members/1',
    '/orgs/2/projects/3/labels/1',
    '/orgs/2/projects/3/tasks/4/comments/1',
  ])("a stranger's own parent does not open %s", (path) =>
    workspace(backing).as('eve').get(path).expect(404),
  );

  test('each parent is loaded once, from the top', async () => {
    const { as, reads } = workspace(backing);
    await as('bob').patch(`${TASKS}/1/comments/1`).send({ text: 'Now' }).expect(200);
    expect(reads.slice(0, 4)).toEqual(['orgs', 'projects', 'tasks', 'comments']);
    expect(reads.filter((name) => name !== 'comments')).toHaveLength(3);
  });

  test("a context depends on the parent's row, and the routers below inherit it", async () => {
    const { as } = workspace(backing);
    await as('ann').get('/orgs/1/projects/2/tasks/3').expect(200);
    await as('bob').get('/orgs/1/projects/2/tasks/3').expect(404);
    await as('').get('/orgs/1/projects/2/tasks/3').expect(401);
  });
});

const Team = defineResource()({ type: 'Team', links: { self: route('/teams/:id') } });
const notes = route('/teams/:teamId/notes');
const NOTE = {
  type: 'Note',
  links: { self: notes.child('/:id') },
  forms: {
    attach: { method: 'POST', schema: z.object({ file: z.file() }), permit: (row) => row.id !== '2' },
  },
  collection: { href: notes, forms: { create: { method: 'POST', permit: ({ teamId }) => teamId !== 'b' } } },
};
const Note = defineResource()(NOTE);
const teams = (options = {}) =>
  resourceRouter(Team, { load: ({ params }) => params.id !== 'x' && { id: params.id }, ...options });
const notesUnder = (parent, options = {}) =>
  resourceRouter(Note, {
    parent,
    load: ({ params }) => ({ teamId: 'a', id: params.id }),
    list: () => ({ rows: [{ teamId: 'a', id: 1 }] }),
    forms: { attach: () => {}, create: () => {} },
    ...options,
  });

test("every function gets the parent's row, and req.params under its own router's names", async () => {
  const seen = [];
  const note = (name, result) => (call) => (
    seen.push([name, call.parent, call.req.params.id, call.req.params.teamId]),
    result
  );
  const api = serve(
    notesUnder(teams({ load: note('team', { id: 'a' }) }), {
      context: (req, res, parent) => note('context')({ req, parent }),
      load: note('load', { teamId: 'a', id: 1 }),
    }),
  );
  await api.get('/teams/a/notes/1').expect(200);
  expect(seen).toEqual([
    ['team', undefined, 'a', 'a'],
    ['context', { id: 'a' }, '1', 'a'],
    ['load', { id: 'a' }, '1', 'a'],
  ]);
});

test('a parent is loaded without its embeds', async () => {
  const load = jest.fn(() => ({ id: 'a' }));
  await serve(notesUnder(teams({ load })))
    .get('/teams/a/notes/1')
    .set('Prefer', 'transclude=notes');
  expect([...load.mock.calls[0][0].embed]).toEqual([]);
});

test.each([() => ({}), (req) => ({ team: req.params.teamId })])(
  'a shared context function is called once',
  async (given) => {
    const context = jest.fn(given);
    await serve(notesUnder(teams({ context }), { context }))
      .get('/teams/a/notes/1')
      .expect(200);
    expect(context).toHaveBeenCalledTimes(1);
  },
);

test('a row of another parent is a 404, and in a list the error of the programmer', async () => {
  const api = serve(notesUnder(teams()));
  await api.get('/teams/c/notes/1').expect(404);
  expect((await api.get('/teams/c/notes').expect(500)).text).not.toContain('/teams/a');
  expect(api.errors()).toEqual([expect.stringContaining('list: rows[0] belongs to another parent')]);
});

test.each([
  ['a row that names no parent', {}, { load: () => ({ id: '1' }) }, 'teamId is missing'],
  ['a parent that is an empty result set', { load: () => [] }, {}, 'the row is an array'],
])('%s runs no handler', async (_, parent, own, message) => {
  const attach = jest.fn();
  const api = serve(notesUnder(teams(parent), { ...own, forms: { attach, create: null } }));
  await api.post('/teams/a/notes/1').attach('file', Buffer.from('a'), 'a.txt').expect(500);
  expect([attach.mock.calls, api.errors()]).toEqual([[], [expect.stringContaining(message)]]);
});

test.each([
  ['/teams/x/notes/1', 404],
  ['/teams/c/notes/1', 404],
  ['/teams/a/notes/2', 403],
  ['/teams/b/notes', 403],
])('an upload to %s is refused with %i before it is sent', (path, status) =>
  withServer(
    appWith((app) => app.use(notesUnder(teams()))),
    async (origin) => {
      const headers = { 'Content-Type': 'multipart/form-data; boundary=b', 'Content-Length': 1_000_000 };
      const request = http.request(origin + path, { method: 'POST', headers });
      request.flushHeaders();
      const [response] = await once(request, 'response');
      request.destroy();
      expect(response.statusCode).toBe(status);
    },
  ),
);

test.each([
  [() => notesUnder(undefined), 'parent is undefined. Give a result of resourceRouter.'],
  [() => notesUnder(() => teams()), 'parent is a function. Give a result of resourceRouter.'],
  [
    () => notesUnder(resourceRouter(defineResource({ links: { self: route('/team/:id') } }), { load() {} })),
    'parent is at /team/{id}, but collection.href is "/teams/{teamId}/notes", which does not start with that',
  ],
  [
    () =>
      resourceRouter(defineResource({ links: { self: route('/teams/:teamId.json') } }), {
        parent: teams(),
        load() {},
      }),
    'which does not start with that',
  ],
])('%#: a wrong parent is refused at start-up', (make, message) => {
  expect(make).toThrow(TypeError);
  expect(make).toThrow(message);
});
