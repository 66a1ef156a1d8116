import { defineResource, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, JSON_TYPES } from '../../support/app';
import { ISSUE, tracker } from '../../support/tracker';

const Person = defineResource({ type: 'Person', links: { self: route('/people/:id') } });
const ROW = {
  id: 1,
  giftNote: 'Olá "x"',
  heading: 'Tea',
  dueOn: new Date('2030-01-31'),
  seenAt: new Date('2030-01-31T09:30:00Z'),
  remark: null,
  ownerId: 5,
  owner: { id: 5 },
  reviewerId: 6,
  shipTo: { city: 'Braga', zip: '4700', checked: true },
  tags: ['a', 'b'],
  cents: 1850n,
};
const INPUT = {
  giftNote: 'Olá "x"',
  heading: 'Tea',
  dueOn: '2030-01-31',
  seenAt: '2030-01-31T09:30:00.000Z',
  ownerId: 5,
  // The schema does not name `checked`, so no client can change it, and storing the input must not lose it.
  shipTo: { city: 'Braga', zip: '4700', checked: true },
  tags: ['a', 'b'],
};
const ZOD = z.strictObject({
  giftNote: z.string().default(''),
  heading: z.string(),
  dueOn: z.iso.date().nullable().default(null),
  seenAt: z.iso.datetime(),
  remark: z.string().optional(),
  ownerId: z.int().nullable().default(null),
  shipTo: z.strictObject({ city: z.string(), zip: z.string().optional() }),
  tags: z.array(z.string()).default([]),
  password: z.string().meta({ writeOnly: true }).optional(),
});

function editable(form, spec = {}) {
  const inputs = [];
  const Order = defineResource()({
    type: 'Order',
    case: 'snake',
    fields: {
      ...Object.fromEntries(
        ['id', 'giftNote', 'dueOn', 'seenAt', 'remark', 'ownerId', 'shipTo', 'tags'].map((name) => [
          name,
          name,
        ]),
      ),
      title: 'heading',
      total: (row) => Number(row.cents) / 100,
    },
    links: { self: route('/orders/:id'), help: '/help' },
    embedded: { owner: { resource: Person } },
    forms: { edit: { method: 'PUT', ...form } },
    ...spec,
  });
  const forms = { edit: ({ input }) => void inputs.push(input) };
  return {
    inputs,
    api: supertest(appWith((app) => app.use(resourceRouter(Order, { load: () => ROW, forms })))),
  };
}

describe.each([
  ['Zod', ZOD],
  ['JSON Schema', z.toJSONSchema(ZOD, { io: 'input' })],
])('with %s', (_, schema) => {
  test.each(JSON_TYPES)('a document fetched as %s is sent back, and changes nothing', async (type) => {
    const { api, inputs } = editable({ schema });
    const { text } = await api.get('/orders/1').accept(type);
    for (const method of ['put', 'patch']) {
      const response = await api[method]('/orders/1').type(type).send(text);
      expect([response.status, response.body]).toEqual([204, {}]);
    }
    expect(inputs).toEqual([INPUT, INPUT]);
  });

  test.each([
    [{}, {}],
    [{ gift_note: 'a' }, { giftNote: 'a' }],
    [
      { giftNote: 'a', title: 'b' },
      { giftNote: 'a', heading: 'b' },
    ],
    [{ id: 2, total: 0 }, {}],
    [
      { owner_id: null, due_on: '' },
      { ownerId: null, dueOn: null },
    ],
    [{ gift_note: null }, { giftNote: '' }],
    [{ ship_to: { zip: null } }, { shipTo: { city: 'Braga', checked: true } }],
    [{ ship_to: { city: 'Porto' } }, { shipTo: { city: 'Porto', zip: '4700', checked: true } }],
    [
      { tags: ['c'], password: 'p' },
      { tags: ['c'], password: 'p' },
    ],
  ])('PATCH %j gives a complete input', async (patch, changes) => {
    const { api, inputs } = editable({ schema });
    await api.patch('/orders/1').type('application/merge-patch+json').send(JSON.stringify(patch)).expect(204);
    expect(inputs).toEqual([{ ...INPUT, ...changes }]);
  });

  test.each([
    [{ title: null }, '#/heading'],
    [{ ship_to: { city: null } }, '#/shipTo/city'],
    [{ gift_note: 'a', giftNote: 'b' }, '#/giftNote'],
    [{ colour: 'red' }, '#/colour'],
  ])('PATCH %j is refused at %s', async (patch, pointer) => {
    const { body } = await editable({ schema }).api.patch('/orders/1').send(patch).expect(422);
    expect(body.errors.map((error) => error.pointer)).toEqual([pointer]);
  });
});

test('a PUT keeps a field that only the form shows, unless it names that field', async () => {
  const schema = z.object({ heading: z.string(), reviewerId: z.int().nullable().default(null) });
  const { api, inputs } = editable({ schema, values: (row) => row });
  const { body } = await api.get('/orders/1');
  await api.put('/orders/1').send(body).expect(204);
  await api
    .put('/orders/1')
    .send({ ...body, reviewerId: null })
    .expect(204);
  expect(inputs.map(({ reviewerId }) => reviewerId)).toEqual([6, null]);
});

test('a definition that lists no fields takes its own document back', async () => {
  const { api, inputs } = editable({ schema: ZOD }, { fields: undefined });
  await api
    .put('/orders/1')
    .send((await api.get('/orders/1')).body)
    .expect(204);
  expect(inputs).toEqual([INPUT]);
});

test('a PUT replaces, and a form of its own takes PATCH away from it', async () => {
  const rename = { method: 'PATCH', schema: z.object({ title: z.string(), priority: z.string() }) };
  const { api, calls } = tracker({
    spec: { forms: { ...ISSUE.forms, rename } },
    forms: { rename: () => {} },
  });
  await api.patch('/projects/3/issues/7').send({ title: 'a' }).expect(204);
  await api.put('/projects/3/issues/7').send({ title: 'b' }).expect(200);
  expect([calls.rename.input, calls.edit.input]).toEqual([
    { title: 'a', priority: 'high' },
    { title: 'b', priority: 'low', assigneeId: null },
  ]);
});
