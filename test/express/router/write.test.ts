import { setImmediate as tick } from 'node:timers/promises';
import { defineResource, invalidField, resourceRouter, route } from 'express-hypermedia';
import LinkHeader from 'http-link-header';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith } from '../../support/app';
import { ISSUE, tracker } from '../../support/tracker';

const LIST = '/projects/3/issues';
const ONE = '/projects/3/issues/7';
const invalidated = ({ headers }) =>
  LinkHeader.parse(headers.link)
    .rel('invalidates')
    .map(({ uri }) => uri);
const withForms = (forms) => ({ forms: { ...ISSUE.forms, ...forms } });

test("the collection's POST is 201 with Location", async () => {
  const { api, calls } = tracker();
  const response = await api.post(LIST).send({ title: 'New' }).expect(201).expect('Location', `${LIST}/9`);
  expect(calls.create).toMatchObject({
    params: { projectId: 3 },
    input: { title: 'New', priority: 'low', assigneeId: null },
  });
  expect([response.body.title, invalidated(response)]).toEqual(['New', [LIST]]);
  await api.post('/projects/4/issues').send({ title: 'New' }).expect(403);
});

test('the row that a handler returns is the answer, with its new version', async () => {
  const { api } = tracker();
  const response = await api.put(ONE).send({ title: 'Renamed' }).expect(200);
  expect([response.body.title, invalidated(response)]).toEqual(['Renamed', [ONE, LIST]]);
  await api.post(`${ONE}/closure`).set('If-Match', response.headers.etag).expect(200);
});

test('a form answers with the definition and the status that it names', async () => {
  const { body } = await tracker().api.post(`${ONE}/jobs`).expect(202).expect('Location', '/jobs/j1');
  expect(body.token).toBe('j1');
});

test('nothing returned, and a DELETE without returns, is 204', async () => {
  const { api } = tracker({ forms: { edit: () => {}, delete: ({ row }) => row } });
  for (const response of [await api.put(ONE).send({ title: 'a' }), await api.delete(ONE)]) {
    expect([response.status, response.headers['content-type'], invalidated(response)]).toEqual([
      204,
      undefined,
      [ONE, LIST],
    ]);
  }
  const spec = withForms({ delete: { method: 'DELETE', returns: defineResource({ fields: ['id'] }) } });
  await tracker({ spec, forms: { delete: ({ row }) => row } })
    .api.delete(ONE)
    .expect(200, { id: 7 });
});

test('a row that moves invalidates where it was and where it is', async () => {
  const { api } = tracker({ forms: { edit: ({ row }) => Object.assign(row, { projectId: 4 }) } });
  expect(invalidated(await api.patch(ONE).send({}))).toEqual([
    ONE,
    LIST,
    '/projects/4/issues/7',
    '/projects/4/issues',
  ]);
});

test('each refusal comes before those below it', async () => {
  const { api, calls } = tracker();
  const { etag } = (await api.get(ONE)).headers;
  const attempts = [
    [404, 70, { Role: 'guest' }, 'text/csv', '{'],
    [403, 8, { Role: 'guest' }, 'text/csv', '{'],
    [428, 8, {}, 'text/csv', '{'],
    [412, 8, { 'If-Match': '"0"' }, 'text/csv', '{'],
    [409, 8, { 'If-Match': etag }, 'text/csv', '{'],
    [415, 7, { 'If-Match': etag }, 'text/csv', '{'],
    [415, 7, { 'If-Match': etag }, 'form', 'reason=a'],
    [400, 7, { 'If-Match': etag }, 'json', '{'],
    [422, 7, { 'If-Match': etag }, 'json', '{"reason":"too long"}'],
  ];
  for (const [status, id, headers, type, body] of attempts) {
    await api.post(`${LIST}/${id}/closure`).set(headers).type(type).send(body).expect(status);
  }
  expect(calls.close).toBeUndefined();
});

test("a form's contentType is the consent to form-encoded bodies, and limit bounds a body", async () => {
  const edit = { ...ISSUE.forms.edit, contentType: 'application/x-www-form-urlencoded' };
  const { api, calls } = tracker({ spec: withForms({ edit }), limit: 30 });
  await api.put(ONE).type('form').send('title=a&assigneeId=2').expect(200);
  expect(calls.edit.input).toEqual({ title: 'a', priority: 'low', assigneeId: 2 });
  await api
    .put(ONE)
    .send({ title: 'a'.repeat(30) })
    .expect(413);
});

test('a definition with no version still honours If-Match', async () => {
  const { api } = tracker({
    spec: {
      lockVersion: undefined,
      ...withForms({ close: { ...ISSUE.forms.close, requireVersion: false } }),
    },
  });
  const { etag } = (await api.get(`${ONE}?embed=assignee`)).headers;
  const changed = await api.patch(ONE).set('If-Match', etag).send({ title: 'a' }).expect(200);
  await api.patch(ONE).set('If-Match', etag).send({ title: 'b' }).expect(412);
  await api.patch(ONE).set('If-Match', changed.headers.etag).send({ title: 'b' }).expect(200);
});

test('a handler refuses a field, or answers by itself', async () => {
  const edit = () => Promise.reject(invalidField('assigneeId', 'Nobody has this id'));
  const { api, app } = tracker({ forms: { edit, export: ({ res }) => void res.send('csv') } });
  expect((await api.patch(ONE).send({}).expect(422)).body.errors[0].pointer).toBe('#/assigneeId');
  await api.post(`${ONE}/jobs`).expect(200, 'csv');
  expect(app.errors).toEqual([]);
});

test("load gets self's names for the parameters of a target that calls them otherwise", async () => {
  const target = route('/teams/:id/members/:who').with({ id: 'teamId', who: 'id' });
  const User = defineResource({
    links: { self: route('/users/:id') },
    forms: { leave: { method: 'DELETE', target } },
  });
  const load = jest.fn(({ params }) => ({ id: params.id, teamId: params.id === '1' ? 5 : null }));
  const api = supertest(
    appWith((app) => app.use(resourceRouter(User, { load, forms: { leave: () => {} } }))),
  );
  await api.delete('/teams/5/members/1').expect(204);
  expect(load.mock.calls[0][0].params.id).toBe('1');
  await api.delete('/teams/5/members/2').expect(409);
});

describe('a transaction', () => {
  test('holds load and the handler, and the answer waits for its commit', async () => {
    const events = [];
    const { api } = tracker({
      async transaction(work) {
        events.push('begin');
        await work('tx');
        await tick();
        events.push('commit');
      },
      load: async ({ tx, res }) => {
        events.push(`load ${tx}`);
        res.on('finish', () => events.push('answer'));
        return { id: 7, projectId: 3, revision: 1, assigneeId: null };
      },
      forms: { edit: async ({ tx, row }) => events.push(`edit ${tx}`) && row },
    });
    await api.put(ONE).send({ title: 'a' }).expect(200);
    expect(events).toEqual(['begin', 'load tx', 'edit tx', 'commit', 'answer']);
  });

  test('of synchronous functions is synchronous', async () => {
    let hasEdited;
    const { api, calls } = tracker({
      transaction(work) {
        expect(work()).not.toHaveProperty('then');
        hasEdited = 'edit' in calls;
      },
    });
    await api.patch(ONE).send({ title: 'a' }).expect(200);
    expect(hasEdited).toBe(true);
  });

  test('is not needed for one of many synchronous writes to win', async () => {
    const { api } = tracker();
    const { etag } = (await api.get(ONE)).headers;
    const writes = await Promise.all(
      Array.from({ length: 10 }, () => api.patch(ONE).set('If-Match', etag).send({})),
    );
    expect(writes.map(({ status }) => status).sort()).toEqual([200, ...Array(9).fill(412)]);
  });

  const fails = async () => Promise.reject(new Error('No'));
  test.each([
    ['whose commit fails', async (work) => fails(await work()), undefined],
    ["that swallows the handler's error", (work) => work().catch(() => {}), fails],
    ['that does not wait for its work', (work) => void work(), fails],
    ['that never runs its work', () => {}, undefined],
  ])('%s is not answered as success', async (_, transaction, edit) => {
    const { api, app } = tracker({ transaction, forms: edit && { edit } });
    const { headers } = await api.patch(ONE).send({}).expect(500);
    expect([app.errors.length, headers.link]).toEqual([1, undefined]);
  });

  test('sees a refusal, and a row that cannot be shown, as a failure', async () => {
    const failures = [];
    const transaction = async (work) => {
      try {
        return await work();
      } catch (error) {
        failures.push(error.message);
        throw error;
      }
    };
    const { api } = tracker({ transaction, forms: { edit: ({ row }) => [row] } });
    await api.patch(ONE).send({ title: '' }).expect(422);
    await api.patch(ONE).send({}).expect(500);
    expect(failures).toEqual([
      'title must not be empty',
      expect.stringContaining('forms.edit: the row is an array'),
    ]);
  });

  test('may run its work again, with the same input', async () => {
    const inputs = [];
    const edit = ({ input, row, tx }) => inputs.push(input.title) && { ...row, title: tx };
    const { api } = tracker({
      transaction: async (work) => (await work('first'), work('second')),
      forms: { edit },
    });
    expect((await api.patch(ONE).send({ title: 'a' })).body.title).toBe('second');
    expect(inputs).toEqual(['a', 'a']);
  });
});

test('an asynchronous schema is waited for, and an asynchronous permit is a mistake', async () => {
  const schema = z.object({ title: z.string().refine(async (title) => title !== 'taken') });
  const { api } = tracker({ spec: withForms({ edit: { method: 'PUT', schema } }) });
  await api.put(ONE).send({ title: 'taken' }).expect(422);
  await api.put(ONE).send({ title: 'free' }).expect(200);

  const lax = tracker({ spec: withForms({ delete: { method: 'DELETE', permit: async () => false } }) });
  await lax.api.delete(ONE).expect(500);
  expect([lax.rows.has(7), lax.app.errors[0].message]).toEqual([
    true,
    expect.stringContaining('forms.delete.permit gave a promise'),
  ]);
});
