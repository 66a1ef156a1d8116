import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, get, HAL_FORMS } from '../support/app';
import { serve } from '../support/routers';

const person = route('/people/:id');
const context = (req) => ({ isBoss: req.get('User') === 'ann' });
const forBoss = { read: (row, caller) => caller.isBoss };
const define = (spec) => defineResource()({ links: { self: person }, ...spec });
const editing = (schema) => ({ edit: { method: 'PUT', schema } });

test('fields cannot ask for a secret', async () => {
  const secret = z.string().meta({ writeOnly: true }).optional();
  const forms = editing(z.object({ password: secret, smtp: z.object({ host: z.string(), key: secret }) }));
  const store = memoryStore([{ id: 1, password: 'hash', smtp: { host: 'mail', key: 'k' } }]);
  const api = serve(resourceRouter(define({ forms, sparseFields: true }), { store }));
  const { body } = await api.get('/people/1?fields=password,smtp').expect(200);
  expect(body).toEqual({ _links: expect.anything(), smtp: { host: 'mail' } });
});

test.each([
  ['a view renames it', { views: { v: { fields: { wage: 'payID' } } }, access: { payID: forBoss } }],
  ['a view names it', { views: { v: { fields: { wage: 'payID' } } }, access: { wage: forBoss } }],
  [
    'it is computed, and a view shows its property',
    {
      fields: { payID: (row) => row.payID },
      views: { v: { fields: { wage: 'payID' } } },
      access: { payID: forBoss },
    },
  ],
  [
    'the row has an unusual spelling',
    {
      case: 'snake',
      links: { self: person, pay: route('/pay/:payID') },
      views: { v: { fields: { wage: 'payID' } } },
      access: { pay_id: forBoss },
    },
  ],
])('a field is hidden in every view where %s', async (_, spec) => {
  const Person = define({ ...spec, collection: { href: '/people', view: 'v' } });
  const api = serve(resourceRouter(Person, { context, store: memoryStore([{ id: 1, payID: 731 }]) }));
  for (const path of ['/people', '/people/1']) {
    expect((await api.get(path).set('User', 'ann').expect(200)).text).toContain('731');
    expect((await api.get(path).expect(200)).text).not.toContain('731');
  }
});

describe('anonymous reviews', () => {
  function site() {
    const reviews = [{ id: 5, authorId: 1 }];
    const Review = define({ links: { self: route('/reviews/:id') }, access: { authorId: forBoss } });
    const Person = define({
      embedded: { reviews: { resource: Review, inverse: 'authorId' } },
      version: () => 1,
    });
    const related = { reviews: resourceRouter(Review, { context, store: memoryStore(reviews) }) };
    return { reviews, api: serve(resourceRouter(Person, { store: memoryStore([{ id: 1 }]), related })) };
  }
  const path = '/people/1?embed=reviews';

  test('are embedded in their author only for those who may read who that is', async () => {
    const { api } = site();
    expect((await api.get(path).set('User', 'ann')).body._embedded.reviews).toHaveLength(1);
    expect((await api.get(path)).body._embedded.reviews).toEqual([]);
  });

  test('are refused when there are too many, even if none would be shown, and so never cut short', async () => {
    const { api, reviews } = site();
    for (let id = 6; reviews.length <= 10_000; id++) reviews.push({ id, authorId: 1 });
    await api.get(path).expect(400);
  });

  test("change their author's ETag, though its version stays", async () => {
    const { api, reviews } = site();
    const { etag } = (await api.get(path).set('User', 'ann')).headers;
    await api.get(path).set({ User: 'ann', 'If-None-Match': etag }).expect(304);
    reviews.push({ id: 6, authorId: 1 });
    await api.get(path).set({ User: 'ann', 'If-None-Match': etag }).expect(200);
  });
});

test('a version gives no 304 for what another caller was shown, and still serves for If-Match', async () => {
  const Person = define({
    access: { pay: forBoss },
    version: () => 1,
    forms: { drop: { method: 'DELETE' } },
  });
  const api = serve(resourceRouter(Person, { context, store: memoryStore([{ id: 1, pay: 731 }]) }));
  const { etag } = (await api.get('/people/1').set('User', 'ann')).headers;
  await api.get('/people/1').set('If-None-Match', etag).expect(200);
  await api.delete('/people/1').set('If-Match', etag).expect(204);
});

test.each([
  ['snake', 'imageURL', 'image_url'],
  ['camel', 'dueOn', 'dueOn'],
  ['camel', 'line_1', 'line1'],
])('in %s case, a store finds the column %s behind %s', async (keyCase, column, key) => {
  const schema = z.object({ [key]: z.string() });
  const rows = ['a', 'b'].map((text, index) => ({ id: index + 1, [column]: text }));
  const collection = { href: '/people', filter: [key], search: [key], sort: [key] };
  const Person = define({ case: keyCase, schema, forms: editing(schema), collection });
  const api = serve(resourceRouter(Person, { store: memoryStore(rows) }));
  const ids = async (query) => (await api.get(`/people?${query}`)).body._embedded.item.map(({ id }) => id);
  expect([await ids(`${key}=b`), await ids('q=a'), await ids(`sort=-${key}`)]).toEqual([[2], [1], [2, 1]]);
  await api
    .patch('/people/1')
    .send({ [key]: 'c' })
    .expect(200);
  expect(rows[0]).toEqual({ id: 1, [column]: 'c' });
});

test("a child gets its parent's id as that is stored, however the path spells it", async () => {
  const team = route('/orgs/:org/teams/:teamId');
  const parent = resourceRouter(define({ links: { self: team } }), {
    load: () => ({ org: 'abc', teamId: 7 }),
  });
  const create = { method: 'POST', schema: z.object({ name: z.string() }) };
  const Person = define({
    links: { self: team.child('/people/:id') },
    collection: { href: team.child('/people'), forms: { create } },
  });
  const rows = [];
  const api = serve(resourceRouter(Person, { parent, store: memoryStore(rows) }));
  await api.post('/orgs/ABC/teams/7/people').send({ name: 'Ann' }).expect(201);
  expect(rows).toEqual([{ id: 1, org: 'abc', teamId: 7, name: 'Ann' }]);
  expect((await api.get('/orgs/ABC/teams/7/people').expect(200)).body.total).toBe(1);
});

test('a wildcard finds the row that has its segments as one text', async () => {
  const File = define({ links: { self: route('/files/*path') } });
  const api = serve(resourceRouter(File, { store: memoryStore([{ path: 'a' }, { path: 'a/b' }]) }));
  expect((await api.get('/files/a/b').expect(200)).body.path).toBe('a/b');
});

test('a PUT may leave out what identifies the row, but not change it', async () => {
  const schema = z.object({ id: z.int().optional(), slug: z.string().optional(), name: z.string() });
  const rows = [{ id: 1, slug: 'ann', name: 'Ann' }];
  const Person = define({ links: { self: route('/people/:slug') }, forms: editing(schema) });
  const api = serve(resourceRouter(Person, { store: memoryStore(rows, { primaryKey: ['id'] }) }));
  await api.put('/people/ann').send({ name: 'Anne' }).expect(200);
  await api.put('/people/ann').send({ id: 2, name: 'Bob' }).expect(403);
  expect(rows).toEqual([{ id: 1, slug: 'ann', name: 'Anne' }]);
});

test('a duplicate key names no field that the caller may not read', async () => {
  const create = { method: 'POST', schema: z.object({ name: z.string(), pay: z.int().default(5) }) };
  const Person = define({ access: { pay: forBoss }, collection: { href: '/people', forms: { create } } });
  const store = memoryStore([{ id: 1, name: 'Ann', pay: 5 }], { primaryKey: ['name', 'pay'] });
  const api = serve(resourceRouter(Person, { context, store }));
  const { body } = await api.post('/people').send({ name: 'Ann' }).expect(409);
  expect(body.errors.map(({ pointer }) => pointer)).toEqual(['#/name']);
});

test("a hidden field does not show in a relation's path", async () => {
  const staff = route('/sites/:siteId/staff');
  const Mentor = define({
    fields: ['id'],
    links: { self: staff.child('/:id') },
    collection: { href: staff },
  });
  const Person = define({
    embedded: { mentor: { resource: Mentor, key: 'mentorId' } },
    access: { siteId: forBoss },
    forms: editing(z.object({ mentorId: z.int() })),
  });
  const related = { mentor: resourceRouter(Mentor, { store: memoryStore([{ id: 2, siteId: 731 }]) }) };
  const store = memoryStore([{ id: 1, siteId: 731, mentorId: 2 }]);
  const api = serve(resourceRouter(Person, { context, store, related }));
  const seen = (user) => api.get('/people/1?embed=mentor').set({ User: user, Accept: HAL_FORMS });
  expect((await seen('ann').expect(200)).text).toContain('/sites/731/staff/2');
  expect((await seen('bob').expect(200)).text).not.toContain('731');
});

test('an untouched tick box does not overwrite a boolean that a function withholds', async () => {
  const rows = [{ id: 1, name: 'Ann', vip: true }];
  const Person = define({
    fields: { name: 'name', vip: (row, caller) => (caller.isBoss ? row.vip : undefined) },
    forms: editing(z.object({ name: z.string(), vip: z.boolean() })),
  });
  const api = serve(resourceRouter(Person, { context, store: memoryStore(rows) }));
  await api.put('/people/1').send({ name: 'Anne', vip: false }).expect(200);
  expect(rows).toEqual([{ id: 1, name: 'Anne', vip: true }]);
  await api.put('/people/1').set('User', 'ann').send({ name: 'Anne', vip: false }).expect(200);
  expect(rows[0].vip).toBe(false);
});

test.each([
  ['renamed', { fields: { name: 'name', payGrade: 'pay_grade' } }],
  ['in another case', { case: 'camel' }],
])(
  "what json replacer hides is not in a form under the row's name, for a key that is %s",
  async (_, spec) => {
    const rows = [{ id: 1, name: 'Ann', pay_grade: 731 }];
    const forms = editing(z.object({ name: z.string().default('?'), pay_grade: z.int().default(555) }));
    const app = appWith((app) =>
      app.use(resourceRouter(define({ ...spec, forms }), { store: memoryStore(rows) })),
    );
    app.set('json replacer', (key, value) => (key === 'payGrade' ? undefined : value));
    expect((await get(app, '/people/1', HAL_FORMS).expect(200)).text).not.toMatch(/731|555/);
    await supertest(app).put('/people/1').send({ name: 'Anne' }).expect(200);
    expect(rows).toEqual([{ id: 1, name: 'Anne', pay_grade: 731 }]);
  },
);

test('a memory store compares as numbers the texts that the schema describes as decimals', async () => {
  const rows = ['20.00', '100.00', '-0.50', '3.10'].map((pay, index) => ({ id: index + 1, pay }));
  const Person = define({
    schema: z.object({ pay: z.string().regex(/^-?\d+\.\d\d$/) }),
    collection: { href: '/people', filter: ['pay'], sort: ['pay'], paging: { by: 'cursor' } },
  });
  const api = serve(resourceRouter(Person, { store: memoryStore(rows) }));
  const pays = async (path) => (await api.get(path)).body._embedded.item.map(({ pay }) => pay);
  expect(await pays('/people?pay[lt]=100&sort=pay')).toEqual(['-0.50', '3.10', '20.00']);
  expect(await pays('/people?pay=20,3.1')).toEqual(['20.00', '3.10']);
  const { next } = (await api.get('/people?sort=pay&limit=2')).body._links;
  expect(await pays(next.href)).toEqual(['20.00', '100.00']);
});

test('related rows among the fields are hidden with their key', () => {
  const Person = define({
    fields: ['id', 'mentor'],
    embedded: { mentor: { resource: define({}), key: 'mentorId' } },
    access: { mentorId: forBoss },
  });
  const stateFor = (isBoss) =>
    Person.represent({ id: 1, mentorId: 7, mentor: { id: 7 } }, { context: { isBoss } }).state;
  expect([stateFor(true), stateFor(false)]).toEqual([{ id: 1, mentor: { id: 7 } }, { id: 1 }]);
});

test('the page draws a boolean that may be written but not read as a choice, since a tick box would say false', async () => {
  const access = { vip: { ...forBoss, write: () => true } };
  const Person = define({ access, forms: editing(z.object({ vip: z.boolean() })) });
  const api = serve(resourceRouter(Person, { context, store: memoryStore([{ id: 1, vip: true }]) }));
  const { text } = await api.get('/people/1').set('Accept', 'text/html');
  expect(text).toMatch(/<select[^>]* name="vip"/);
});

test.each([
  [
    { links: { self: route('/orgs/:orgId/people/:id') } },
    'has the column "org_id", but the path has "orgId"',
  ],
  [
    { collection: { href: route('/orgs/:orgID/people') } },
    'has the column "org_id", but the path has "orgID"',
  ],
  [
    {
      schema: z.object({ lang: z.string() }),
      collection: { href: route('/:lang/people'), filter: ['lang'] },
    },
    'has no column "lang". Take it out of collection.filter',
  ],
])('%#: a condition that no column would answer is refused at start-up', (spec, message) => {
  expect(() => resourceRouter(define(spec), { store: memoryStore([{ id: 1, org_id: 1 }]) })).toThrow(message);
});

test('a renamed field is written to its own column, though another column has its name', async () => {
  const rows = [{ id: 1, role: 'user', jobTitle: 'Cook' }];
  const Person = define({ fields: { role: 'jobTitle' }, forms: editing(z.object({ role: z.string() })) });
  const forms = { edit: ({ changes, update }) => update({ ...changes, isEdited: true }) };
  const api = serve(resourceRouter(Person, { store: memoryStore(rows), forms }));
  await api.patch('/people/1').send({ role: 'admin' }).expect(200);
  expect(rows).toEqual([{ id: 1, role: 'user', jobTitle: 'admin', isEdited: true }]);
});

test('a member that is sent back keeps the ids of embeds that the caller may not see', async () => {
  const Tag = defineResource()({ links: { self: route('/tags/:id') } });
  const Person = define({
    embedded: { tags: { resource: Tag, key: 'tagIds' } },
    forms: editing(z.object({ tagIds: z.array(z.int()) })),
    views: { row: { links: [] } },
    collection: { href: '/people', view: 'row' },
  });
  const rows = [{ id: 1, tagIds: [1, 2] }];
  const tags = resourceRouter(Tag, { load: ({ params }) => params.id === '1' && { id: 1 } });
  const api = serve(resourceRouter(Person, { store: memoryStore(rows), related: { tags } }));
  const [member] = (await api.get('/people?embed=tags')).body._embedded.item;
  await api.put('/people/1').type('application/hal+json').send(JSON.stringify(member)).expect(200);
  expect(rows[0].tagIds).toEqual([1, 2]);
});
