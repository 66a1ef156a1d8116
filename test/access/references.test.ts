import { defineResource, memoryStore, Problem, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { HAL_FORMS } from '../support/app';
import { serve } from '../support/routers';
import { BACKINGS, sampleData, TASKS, workspace } from '../support/workspace';

describe.each(BACKINGS)('with %s related rows', (backing) => {
  test.each([
    ['post', TASKS, { title: 'a', assigneeId: 3 }, { title: 'a', assigneeId: 99 }, '#/assigneeId'],
    ['patch', `${TASKS}/1`, { assigneeId: 3 }, { assigneeId: 99 }, '#/assigneeId'],
    [
      'put',
      `${TASKS}/1`,
      { title: 'a', labelIds: [1, 3] },
      { title: 'a', labelIds: [1, 99] },
      '#/labelIds/1',
    ],
    ['post', `${TASKS}/1/comments`, { text: 'a', authorId: 3 }, { text: 'a', authorId: 99 }, '#/authorId'],
  ])(
    "%s %s refuses another tenant's id as it does an unknown one",
    async (method, path, foreign, unknown, pointer) => {
      const { as, data } = workspace(backing);
      const { body } = await as('bob')[method](path).send(foreign).expect(422);
      await as('bob')[method](path).send(unknown).expect(422, body);
      expect(body.errors.map((error) => error.pointer)).toEqual([pointer]);
      expect(data).toEqual(sampleData());
    },
  );

  test('only the ids that changed are looked up', async () => {
    const { as, data, reads } = workspace(backing);
    Object.assign(data.tasks[0], { assigneeId: 77, labelIds: [88] });
    await as('bob')
      .put(`${TASKS}/1`)
      .send({ title: 'a', assigneeId: 77, labelIds: [1, 88] })
      .expect(200);
    expect(reads.filter((name) => ['members', 'labels'].includes(name))).toEqual(['labels']);
    await as('bob').patch(`${TASKS}/1`).send({ assigneeId: null }).expect(200);
    expect(data.tasks[0]).toMatchObject({ assigneeId: null, labelIds: [1, 88] });
  });

  test("a key's field offers the related collection", async () => {
    for (const [path, name] of [
      [TASKS, 'create'],
      [`${TASKS}/1`, 'edit'],
    ]) {
      const { body } = await workspace(backing).as('bob').get(path).set('Accept', HAL_FORMS);
      const form =
        body._templates[name] ?? Object.values(body._templates).find(({ method }) => method !== 'GET');
      const optionsOf = (field) => form.properties.find((one) => one.name === field).options;
      expect(optionsOf('assigneeId')).toMatchObject({
        link: { href: '/orgs/1/members' },
        valueField: 'id',
        promptField: 'name',
      });
      expect(optionsOf('labelIds').link.href).toBe('/orgs/1/projects/1/labels');
    }
  });
});

const Person = defineResource()({ type: 'Person', links: { self: route('/orgs/:orgId/people/:id') } });
const bug = route('/orgs/:orgId/bugs/:id');
const BUG = {
  type: 'Bug',
  fields: { id: 'id', owner: 'owner_id' },
  links: { self: bug },
  embedded: { person: { resource: Person, key: 'owner_id' } },
  forms: {
    edit: { method: 'PATCH', schema: z.object({ owner: z.string() }) },
    assign: {
      method: 'POST',
      target: bug.child('/owner'),
      schema: { properties: { orgId: { type: 'string' } } },
    },
  },
};
const people = (options = {}) =>
  resourceRouter(Person, { load: async ({ params }) => params.orgId === params.id[0] && params, ...options });
const bugs = (person, options = {}) =>
  resourceRouter(defineResource()(BUG), {
    load: ({ params }) => ({ ...params, owner_id: 'a1' }),
    related: { person },
    forms: { edit: () => {}, assign: () => {} },
    ...options,
  });

test('an id is checked under the name of the state, and where a loose schema lets it pass', async () => {
  const api = serve(bugs(people()));
  await api.patch('/orgs/a/bugs/1').send({ owner: 'a2' }).expect(204);
  await api.patch('/orgs/a/bugs/1').send({ owner: 'b2' }).expect(422);
  for (const owner_id of ['b2', { not: 'a2' }, '', [['a2']]]) {
    await api.post('/orgs/a/bugs/1/owner').send({ owner_id }).expect(422);
  }
});

test('an id is checked under a name whose case the row does not spell back', async () => {
  const Case = defineResource()({
    case: 'snake',
    links: { self: bug },
    embedded: { person: { resource: Person, key: 'ownerID' } },
    forms: { edit: { method: 'PATCH', schema: z.object({ owner_id: z.string() }) } },
  });
  const load = ({ params }) => ({ ...params, ownerID: 'a1' });
  const api = serve(resourceRouter(Case, { load, related: { person: people() }, forms: { edit() {} } }));
  await api.patch('/orgs/a/bugs/1').send({ owner_id: 'a2' }).expect(204);
  await api.patch('/orgs/a/bugs/1').send({ owner_id: 'b2' }).expect(422);
});

test('the body cannot say under which parent its id is looked up', () =>
  serve(bugs(people())).post('/orgs/a/bugs/1/owner').send({ orgId: 'b', owner_id: 'b2' }).expect(422));

test.each([401, 403, 404])('a %i from the related router means that the id names nothing', async (status) => {
  const refuse = () => Promise.reject(new Problem({ status }));
  for (const options of [{ context: refuse }, { load: refuse }]) {
    await serve(bugs(people(options)))
      .patch('/orgs/a/bugs/1')
      .send({ owner: 'a2' })
      .expect(422);
  }
});

describe('in a transaction', () => {
  const withLog = () => {
    const log = [];
    async function transaction(work) {
      log.push('begin');
      await work('tx');
      log.push('end');
    }
    const load = async ({ params, tx }) => (log.push(`load ${tx}`), params);
    return { log, transaction, load, forms: { edit: () => void log.push('edit'), assign: null } };
  };

  test('a router that has the same transaction function looks the id up inside it', async () => {
    const { log, transaction, load, forms } = withLog();
    await serve(bugs(people({ transaction, load }), { transaction, forms }))
      .patch('/orgs/a/bugs/1')
      .send({ owner: 'a2' });
    expect(log).toEqual(['begin', 'load tx', 'edit', 'end']);
  });

  test('another router is waited for outside it, since it may need the same connection', async () => {
    const { log, transaction, forms } = withLog();
    const isOpen = () => log.lastIndexOf('begin') > log.lastIndexOf('end');
    const connection = async () => {
      while (isOpen()) await new Promise(setImmediate);
    };
    const load = jest.fn(({ params }) => connection().then(() => params));
    const context = jest.fn(connection);
    const api = serve(bugs(people({ context, load }), { transaction, forms }));
    await api.patch('/orgs/a/bugs/1').send({ owner: 'a2' }).expect(204);
    expect(log).toEqual(['begin', 'end', 'begin', 'edit', 'end']);
    expect([context.mock.calls.length, load.mock.calls.map(([{ tx }]) => tx)]).toEqual([1, [undefined]]);
  });
});

test("a shared context is not carried into another tenant's path", async () => {
  const Org = defineResource()({
    type: 'Org',
    links: { self: route('/orgs/:orgId') },
    embedded: { partner: { resource: () => Org, key: 'partnerId' } },
    forms: { edit: { method: 'PATCH', schema: z.object({ partnerId: z.string() }) } },
  });
  const orgs = resourceRouter(Org, {
    context(req) {
      if (req.params.orgId === 'theirs') throw new Problem({ status: 404 });
    },
    load: ({ params }) => ({ orgId: params.orgId, partnerId: params.orgId === 'old' ? 'theirs' : null }),
    related: { partner: () => orgs },
    forms: { edit: () => {} },
  });
  const api = serve(orgs);
  await api.patch('/orgs/mine').send({ partnerId: 'ours' }).expect(204);
  await api.patch('/orgs/mine').send({ partnerId: 'theirs' }).expect(422);
  expect((await api.get('/orgs/old?embed=partner').expect(200)).body._embedded).toBeUndefined();
});

test('references names the property that a key holds', async () => {
  const Country = defineResource()({ type: 'Country', links: { self: route('/countries/:id') } });
  const City = defineResource()({
    links: { self: route('/cities/:id') },
    embedded: { country: { resource: Country, key: 'countryCode', references: 'code' } },
    forms: { edit: { method: 'PUT', schema: z.object({ countryCode: z.string() }) } },
  });
  const country = resourceRouter(Country, {
    store: memoryStore([
      { id: 1, code: 'NO' },
      { id: 2, code: 'SE' },
    ]),
  });
  const api = serve(
    resourceRouter(City, { store: memoryStore([{ id: 1, countryCode: 'NO' }]), related: { country } }),
  );
  await api.patch('/cities/1').send({ countryCode: '2' }).expect(422);
  const { body } = await api.patch('/cities/1?embed=country').send({ countryCode: 'SE' }).expect(200);
  expect(body._links.country.href).toBe('/countries/2');
});

const withEmbed = (embed, related) => () =>
  resourceRouter(
    defineResource()({ links: { self: bug }, embedded: { person: { resource: Person, ...embed } } }),
    { load() {}, related },
  );

test.each([
  [
    withEmbed({ key: 'a' }, undefined),
    'related.person is undefined. Give the router of the related resource',
  ],
  [withEmbed({}, { person: people() }), 'related.person is not an embed with key or inverse'],
  [
    withEmbed({ key: 'a' }, { person: bugs(people()) }),
    "is the router of Bug, but the embed's resource is Person",
  ],
  [withEmbed({ key: 'a', references: 'email' }, { person: people() }), 'load cannot find rows by email'],
  [withEmbed({ key: 'a', inverse: 'b' }, {}), 'embedded.person.inverse is given beside key'],
  [withEmbed({ references: 'b' }, {}), 'embedded.person.references means nothing without key or inverse'],
])('%#: a wrong relation is refused at start-up', (make, message) => {
  expect(make).toThrow(TypeError);
  expect(make).toThrow(message);
});
