import { bigint, jsonb, pgTable, text, timestamp, uuid } from 'drizzle-orm/pg-core';
import { createInsertSchema } from 'drizzle-zod';
import { defineResource, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, get, HAL_FORMS } from '../../support/app';

const deeds = pgTable('deeds', {
  title: text().notNull(),
  accession_no: bigint({ mode: 'bigint' }),
  keeper_id: uuid(),
  review_at: timestamp(),
  extra: jsonb(),
});

const schema = createInsertSchema(deeds).extend({
  place: z.object({ room: z.int(), shelf: z.int() }).nullish(),
});

const FILLED = {
  title: 'Deed',
  accession_no: 7n,
  keeper_id: '11111111-1111-4111-8111-111111111111',
  review_at: new Date('2030-01-31T09:30:00Z'),
  extra: { pages: [1, 2] },
  place: { room: 1, shelf: 2 },
};

function archive(row, spec = {}) {
  const inputs = [];
  const record = ({ input }) => void inputs.push(input);
  const Deed = defineResource({
    case: 'camel',
    links: { self: route('/deed') },
    forms: { edit: { method: 'PUT', schema } },
    collection: { href: '/deeds', forms: { create: { method: 'POST', schema } } },
    ...spec,
  });
  const handlers = { load: () => row, list: null, forms: { edit: record, create: record } };
  const app = appWith((app) => app.use(resourceRouter(Deed, handlers)));
  async function send(method, path, body) {
    await supertest(app)[method](path).send(body).expect(204);
    return inputs.at(-1);
  }
  return { app, send };
}

const EMPTY = {
  title: 'Deed',
  accession_no: '',
  keeper_id: '',
  review_at: '',
  'place.room': '',
  'place.shelf': '',
};

test('emptying the control of an optional nullable field clears it, where an ORM would pass over undefined', async () => {
  expect(await archive(FILLED).send('put', '/deed', EMPTY)).toEqual({
    title: 'Deed',
    accession_no: null,
    keeper_id: null,
    review_at: null,
    place: null,
  });
});

test('a control that had no value stays absent', async () => {
  const { send } = archive({ title: 'Deed', keeper_id: null });
  expect(await send('put', '/deed', EMPTY)).toEqual({ title: 'Deed' });
  expect(await send('post', '/deeds', EMPTY)).toEqual({ title: 'Deed' });
});

test.each([[{ pages: [1, 2] }], [[1, 'a']], ['{"pages":[]}']])(
  'a JSON column that holds %j is the same after its form is sent back',
  async (extra) => {
    const { app, send } = archive({ ...FILLED, extra });
    const { properties } = (await get(app, '/deed', HAL_FORMS)).body._templates.edit;
    const body = Object.fromEntries(properties.map(({ name, value }) => [name, value]));
    expect(await send('put', '/deed', body)).toEqual({ ...FILLED, extra });
    expect(await send('patch', '/deed', body)).toEqual({ ...FILLED, extra });
  },
);

test('other text for a JSON column is text', async () => {
  expect((await archive(FILLED).send('patch', '/deed', { extra: '[3]' })).extra).toBe('[3]');
});

describe("the collection's form takes the state's names, as the edit form does", () => {
  test('with case', async () => {
    const input = await archive(FILLED).send('post', '/deeds', { title: 'Will', accessionNo: '8' });
    expect(input).toEqual({ title: 'Will', accession_no: 8n });
  });

  test('with a renamed field', async () => {
    const { send } = archive(FILLED, { fields: { name: 'title' }, forms: { edit: { method: 'POST' } } });
    expect(await send('post', '/deeds', { name: 'Will' })).toEqual({ title: 'Will' });
  });

  test('but not two values under two names', async () => {
    const body = { title: 'Will', accessionNo: '8', accession_no: '9' };
    const response = await supertest(archive(FILLED).app).post('/deeds').send(body).expect(422);
    expect(response.body.detail).toBe('accession_no was given twice');
  });
});
