import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith } from '../support/app';

// What all stores share is tested in test/ecosystem/stores.

const input = z.object({ text: z.string(), slug: z.string().optional() });

function serve(store, { path = '/notes/:id', ...options } = {}) {
  const Note = defineResource()({
    type: 'Note',
    links: { self: route(path) },
    forms: {
      edit: { method: 'PATCH', schema: input.pick({ text: true }) },
      delete: { method: 'DELETE' },
    },
    collection: {
      href: route(path.replace(/\/:\w+$/, '')),
      forms: { create: { method: 'POST', schema: input } },
    },
  });
  const app = appWith((app) => app.use(resourceRouter(Note, { store, ...options })));
  return Object.assign(supertest(app), { errors: app.errors });
}

test('it changes the array in place', async () => {
  const rows = [
    { id: 1, text: 'a' },
    { id: 2, text: 'b' },
  ];
  const api = serve(memoryStore(rows));
  await api.post('/notes').send({ text: 'c', slug: 'c' }).expect(201);
  await api.patch('/notes/2').send({ text: 'B' }).expect(200);
  await api.delete('/notes/1').expect(204);
  expect(rows).toEqual([
    { id: 2, text: 'B' },
    { id: 3, text: 'c', slug: 'c' },
  ]);
});

test.each([
  [[], 1],
  [[9, 10], 11],
  [['9', '10'], '11'],
  [[9n], 10n],
  [['first'], expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/)],
])('after the ids %p comes %p', async (ids, next) => {
  const rows = ids.map((id) => ({ id, text: '' }));
  await serve(memoryStore(rows)).post('/notes').send({ text: 'new' }).expect(201);
  expect(rows.at(-1).id).toEqual(next);
});

test('the id of a deleted row is not given again', async () => {
  const api = serve(memoryStore([{ id: 1, text: 'a' }]));
  await api.delete('/notes/1').expect(204);
  await api
    .post('/notes')
    .send({ text: 'b' })
    .expect('Location', /\/notes\/2$/);
});

test("a path's parameter is stored as a number where the other rows have one", async () => {
  const rows = [{ bookId: 1, id: 1, text: 'a' }];
  await serve(memoryStore(rows), { path: '/books/:bookId/notes/:id' })
    .post('/books/2/notes')
    .send({ text: 'b' });
  expect(rows[1]).toEqual({ bookId: 2, id: 2, text: 'b' });
});

test('a handler that changes its row, however deeply, does not change the array', async () => {
  const rows = [{ id: 1, text: 'a', tags: [{ name: 'x' }], at: new Date(0) }];
  const edit = ({ row }) => {
    row.tags[0].name = row.text = 'changed';
    row.at.setTime(1);
    return row;
  };
  await serve(memoryStore(rows), { forms: { edit } }).patch('/notes/1').send({ text: 'b' }).expect(200);
  expect(rows).toEqual([{ id: 1, text: 'a', tags: [{ name: 'x' }], at: new Date(0) }]);
});

test('an error puts a deleted row back in its place, with its list', async () => {
  const rows = [1, 2, 3].map((id) => ({ id, text: '' }));
  const pairs = [2, 3].map((noteId) => ({ noteId, tagId: 1 }));
  const store = memoryStore(rows, { lists: { tagIds: { through: pairs, own: 'noteId', other: 'tagId' } } });
  const state = () => `${rows.map(({ id }) => id)} ${pairs.map(({ noteId }) => noteId)}`;
  let during;
  const fail = ({ remove }) => {
    remove();
    during = state();
    throw new Error('No');
  };
  await serve(store, { forms: { delete: fail } })
    .delete('/notes/2')
    .expect(500);
  expect([during, state()]).toEqual(['1,3 3', '1,2,3 2,3']);
});

test('softDelete sets a flag where the rows have flags', async () => {
  const rows = [{ id: 1, text: 'a', gone: false }];
  const api = serve(memoryStore(rows, { softDelete: 'gone' }));
  await api.delete('/notes/1').expect(204);
  await api.get('/notes/1').expect(404);
  expect(rows[0].gone).toBe(true);
});

describe('a path that is unique only within a tenant', () => {
  const notes = () => ['a', 'b'].map((tenant) => ({ tenant, slug: 'tea', text: tenant }));
  const options = { path: '/notes/:slug', scope: () => ({ tenant: 'a' }) };

  test("never reaches another tenant's row, and the error asks for a primary key", async () => {
    const rows = notes();
    const api = serve(memoryStore(rows), options);
    await api.patch('/notes/tea').send({ text: 'new' }).expect(500);
    await api.delete('/notes/tea').expect(500);
    expect([rows, api.errors[0].message]).toEqual([notes(), expect.stringContaining('primary key')]);
  });

  test('works with one', async () => {
    const rows = notes();
    const api = serve(memoryStore(rows, { primaryKey: ['tenant', 'slug'] }), options);
    await api.patch('/notes/tea').send({ text: 'new' }).expect(200);
    await api.post('/notes').send({ text: 'again', slug: 'tea' }).expect(409);
    expect(rows.map(({ text }) => text)).toEqual(['new', 'b']);
  });
});

test.each([
  [() => memoryStore({}), 'memoryStore: the first argument is an object. Give an array of objects.'],
  [() => memoryStore([], { versoin: 'v' }), 'memoryStore: versoin is not a known key.'],
  [
    () => memoryStore([], { lists: { ids: { through: 'pairs' } } }),
    'memoryStore: lists.ids.through is "pairs".',
  ],
  [() => serve([]), 'resourceRouter: store is an array. Give a store'],
  [() => serve({ ...memoryStore([]), count: undefined }), 'resourceRouter: store.count is undefined.'],
])('a mistake is told at start-up: %#', (make, message) => {
  expect(make).toThrow(TypeError);
  expect(make).toThrow(message);
});
