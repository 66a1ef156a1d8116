import { defineResource, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, get, HAL_FORMS } from '../support/app';

const issues = route('/projects/:projectId/issues');
const assigneeId = { href: route('/projects/:projectId/members'), value: 'id', label: 'name' };
const schema = z.object({ assigneeId: z.int().optional(), labelId: z.int().optional() });
const choices = { assigneeId, labelId: ({ projectId }, { label }) => [{ value: projectId * 10, label }] };

const Issue = defineResource({
  params: z.object({ projectId: z.int(), id: z.int() }),
  links: { self: issues.child('/:id') },
  collection: {
    href: issues,
    query: schema,
    choices,
    forms: { create: { method: 'POST', schema, choices } },
  },
});
const router = resourceRouter(Issue, {
  context: () => ({ label: 'Bug' }),
  load: () => undefined,
  list: () => ({ rows: [], total: 0 }),
  forms: { create: ({ params, input }) => ({ id: 1, ...params, ...input }) },
});
const app = appWith((app) => app.use(router));

test.each(['create', 'search'])(
  "a collection's %s form gets choices from the parameters and the context",
  async (name) => {
    const { _templates } = JSON.parse((await get(app, '/projects/3/issues', HAL_FORMS)).text);
    expect(_templates[name].properties).toMatchObject([
      { options: { link: { href: '/projects/3/members' } } },
      { options: { inline: [{ value: '30', prompt: 'Bug' }] } },
    ]);
  },
);

test('a single choice may be sent as a list of one, or of none', async () => {
  const { body } = await supertest(app)
    .post('/projects/3/issues')
    .send({ assigneeId: ['7'], labelId: [] })
    .expect(201);
  expect([body.assigneeId, body.labelId]).toEqual([7, undefined]);
});
