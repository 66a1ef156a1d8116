import { defineResource, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, get, HAL_FORMS } from '../../support/app';
import { withFilesRead } from '../../support/multipart';

const profile = route('/profiles/:id');
const Profile = defineResource({
  type: 'Profile',
  fields: ['id', 'name', 'age', 'photo'],
  links: { self: profile },
  forms: {
    edit: {
      method: 'PUT',
      schema: z.object({ name: z.string(), age: z.int(), photo: z.file().max(4).optional() }),
    },
    rename: { method: 'POST', target: profile.child('/name'), schema: z.object({ name: z.string() }) },
    note: {
      method: 'POST',
      target: profile.child('/notes'),
      contentType: 'multipart/form-data',
      permit: ({ id }) => id === '1',
      schema: z.object({ text: z.string() }),
    },
  },
});

function profiles(limits = {}) {
  const inputs = [];
  const record = async ({ input }) => void inputs.push(await withFilesRead(input));
  const router = resourceRouter(Profile, {
    load: ({ params }) => ({ id: params.id, name: 'Zoë', age: 30, photo: 'stored.png' }),
    forms: { edit: record, rename: record, note: record },
    ...limits,
  });
  const app = appWith((app) => app.use(router));
  return { app, inputs, agent: supertest(app) };
}

const photo = (size) => ['photo', Buffer.alloc(size, 1), 'é.png'];
const read = { name: 'é.png', type: 'image/png', hex: '01' };

test("a definition's form with a file is multipart, and does not prefill the file", async () => {
  const { edit } = (await get(profiles().app, '/profiles/1', HAL_FORMS)).body._templates;
  expect([edit.contentType, edit.properties.at(-1)]).toEqual([
    'multipart/form-data',
    { name: 'photo', type: 'file' },
  ]);
});

test("a form's contentType is the consent", async () => {
  const { agent, inputs } = profiles();
  await agent
    .put('/profiles/1')
    .field({ name: 'Ana', age: '31' })
    .attach(...photo(1))
    .expect(204);
  await agent.post('/profiles/1/notes').field({ text: 'a' }).expect(204);
  await agent.post('/profiles/1/name').field({ name: 'Ana' }).expect(415);
  expect(inputs).toEqual([{ name: 'Ana', age: 31, photo: read }, { text: 'a' }]);
});

test('a patch may bring a file, and a stored one is left alone', async () => {
  const { app, agent, inputs } = profiles();
  await agent
    .patch('/profiles/1')
    .attach(...photo(1))
    .expect(204);
  await agent.patch('/profiles/1').send({ age: 31 }).expect(204);
  await agent
    .put('/profiles/1')
    .send((await get(app, '/profiles/1')).body)
    .expect(204);
  expect(inputs).toEqual([
    { name: 'Zoë', age: 30, photo: read },
    { name: 'Zoë', age: 31 },
    { name: 'Zoë', age: 30 },
  ]);
});

test.each([
  [{}, 5, 422],
  [{ uploadLimit: '1kb' }, 1024, 413],
  [{ limit: '1kb' }, 1024, 413],
  [{ maxFiles: 0 }, 1, 413],
  [{ maxParts: 1 }, 1, 413],
])('with %j, a file of %i bytes gets %i', async (limits, size, status) => {
  const { agent, inputs } = profiles(limits);
  await agent
    .patch('/profiles/1')
    .field({ age: '31' })
    .attach(...photo(size))
    .expect(status);
  expect(inputs).toEqual([]);
});

test('a caller who may not use the form learns that first', async () => {
  await profiles({ maxFiles: 0 })
    .agent.post('/profiles/2/notes')
    .attach(...photo(1))
    .expect(403);
});
