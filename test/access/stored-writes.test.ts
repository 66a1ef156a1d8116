import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { serve } from '../support/routers';

const docs = route('/folders/:folderId/docs');
const doc = docs.child('/:id');
const input = z.object({ title: z.string(), team: z.string().optional(), folderId: z.int().optional() });
const SAMPLE = [
  { id: 1, folderId: 1, tenant: 'a', team: 'red', title: 'One', role: 'plain' },
  { id: 2, folderId: 1, tenant: 'b', team: 'red', title: 'Two', role: 'plain' },
];

function library({ schema = input, act = null, spec = {}, ...options } = {}) {
  const rows = structuredClone(SAMPLE);
  const Doc = defineResource()({
    fields: ['id', 'title', 'team', 'folderId'],
    links: { self: doc },
    forms: {
      edit: { method: 'PUT', schema },
      delete: { method: 'DELETE' },
      act: { method: 'POST', target: doc.child('/act') },
    },
    collection: { href: docs, forms: { create: { method: 'POST', schema } } },
    ...spec,
  });
  const scope = () => ({ tenant: 'a', team: ['red', 'blue'] });
  return {
    rows,
    api: serve(resourceRouter(Doc, { store: memoryStore(rows), scope, forms: { act }, ...options })),
  };
}

test('an insert writes the path and the single values of the scope, whatever the body says', async () => {
  const { api, rows } = library();
  await api.post('/folders/1/docs').send({ title: 'New', team: 'red', folderId: 9, tenant: 'b' }).expect(201);
  expect(rows[2]).toEqual({ id: 3, folderId: 1, tenant: 'a', team: 'red', title: 'New' });
});

test.each([
  ['post', '/folders/1/docs', { title: 'New', team: 'green' }, 403],
  ['patch', '/folders/1/docs/1', { team: 'green' }, 403],
  ['patch', '/folders/1/docs/1', { folderId: 2 }, 403],
  ['patch', '/folders/1/docs/2', { title: 'Mine' }, 404],
  ['patch', '/folders/2/docs/1', { title: 'Mine' }, 404],
  ['delete', '/folders/1/docs/2', undefined, 404],
])('%s %s with %j is a %i, and writes nothing', async (method, path, body, status) => {
  const { api, rows } = library();
  await api[method](path).send(body).expect(status);
  expect(rows).toEqual(SAMPLE);
});

test('a default handler writes no member that the schema merely lets pass', async () => {
  const { api, rows } = library({
    schema: { type: 'object', properties: { title: { type: 'string' }, team: { type: 'string' } } },
  });
  await api.patch('/folders/1/docs/1').send({ title: 'a', role: 'admin' }).expect(200);
  await api.post('/folders/1/docs').send({ title: 'b', team: 'red', role: 'admin', id: 50 }).expect(201);
  expect(rows.map(({ id, title, role }) => [id, title, role])).toEqual([
    [1, 'a', 'plain'],
    [2, 'Two', 'plain'],
    [3, 'b', undefined],
  ]);
});

test.each([() => undefined, () => ({ tenant: undefined }), () => ({ tenant: ['a', undefined] })])(
  '%#: undefined in a scope finds nothing',
  async (scope) => {
    const { api } = library({ scope });
    await api.get('/folders/1/docs').expect(500);
    expect(api.errors()).toEqual([expect.stringContaining('undefined')]);
  },
);

test('a load or list that is given beside the store cannot widen the scope', async () => {
  const load = ({ params }) => SAMPLE[params.id - 1];
  const { api, rows } = library({ load, list: ({ page }) => ({ rows: SAMPLE.slice(0, page.limit) }) });
  await api.get('/folders/1/docs/1').expect(200);
  await api.get('/folders/1/docs/2').expect(404);
  await api.delete('/folders/1/docs/2').expect(404);
  await api.get('/folders/1/docs?limit=1').expect(200);
  await api.get('/folders/1/docs').expect(500);
  expect([rows, api.errors()]).toEqual([SAMPLE, [expect.stringContaining('outside the scope')]]);
});

test('the writes of a handler follow each other, and each gives the row', async () => {
  const act = async ({ row, insert, update }) => {
    const copy = await insert({ title: row.title, team: 'blue' });
    await update({ title: `Copied to ${copy.id}` });
    return update({ team: 'blue' });
  };
  const { api, rows } = library({ act });
  expect((await api.post('/folders/1/docs/1/act').expect(200)).body).toMatchObject({
    title: 'Copied to 3',
    team: 'blue',
  });
  expect(rows[2]).toMatchObject({ folderId: 1, tenant: 'a', title: 'One' });
});

test.each([
  ['throws afterwards', async ({ remove }) => Promise.reject(new Error(String(await remove()))), 500],
  ['catches a refused write', ({ update }) => (async () => update({ team: 'green' }))().catch(() => {}), 403],
  ['gives a row that cannot be shown', ({ update }) => [update({ title: 'a' })], 500],
])('a handler that %s writes nothing', async (_, act, status) => {
  const { api, rows } = library({ act });
  await api.post('/folders/1/docs/1/act').expect(status);
  expect(rows).toEqual(SAMPLE);
});

test('a write after the handler has finished is refused', async () => {
  let later;
  const { api, rows } = library({ act: ({ remove }) => void (later = remove) });
  await api.post('/folders/1/docs/1/act').expect(204);
  expect(later).toThrow('remove: the handler has finished');
  expect(rows).toEqual(SAMPLE);
});

test.each([
  [{ store: undefined, load() {} }, 'scope needs a store'],
  [{ act: undefined, forms: {} }, 'forms.act is undefined'],
  [{ schema: z.object({ title: z.string(), scan: z.file() }) }, 'the store cannot hold the file "scan"'],
  [
    { spec: { collection: { href: docs, query: z.object({ a: z.string() }) } } },
    "does not know what the collection's query means",
  ],
  [{ spec: { links: { self: doc.with({ id: 'key' }) } } }, 'store has no column "key"'],
])('%#: a store that could not serve the definition is refused at start-up', (options, message) => {
  expect(() => library(options)).toThrow(message);
});

test('a parent whose id no column holds is refused at start-up', () => {
  const parent = resourceRouter(defineResource()({ links: { self: route('/folders/:id') } }), { load() {} });
  expect(() => library({ parent, store: memoryStore([{ id: 1, title: '', team: '' }]) })).toThrow(
    'has no column "folderId" for the parent',
  );
});
