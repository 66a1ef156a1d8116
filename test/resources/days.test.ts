import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import request from 'supertest';
import { z } from 'zod';
import { appWith, get } from '../support/app';

const MIDNIGHT = new Date('2020-01-02T00:00:00Z');
const schema = z.object({ bornOn: z.iso.date().nullable() });
const stateOf = (spec, row, view = undefined) => defineResource(spec).represent(row, { view }).state;

test.each([
  ['no fields', { schema }, 'bornOn'],
  ['listed fields', { schema, fields: ['bornOn'] }, 'bornOn'],
  ['a computed field', { schema, fields: { bornOn: (row) => row.bornOn } }, 'bornOn'],
  ['another case', { schema, case: 'snake' }, 'born_on'],
  ['the name in the row', { schema, fields: { birthday: 'bornOn' } }, 'birthday'],
  ['JSON Schema', { schema: { properties: { bornOn: { type: 'string', format: 'date' } } } }, 'bornOn'],
])('a Date at midnight UTC is a day where the schema says so, with %s', (name, spec, key) => {
  expect(stateOf(spec, { bornOn: MIDNIGHT })).toEqual({ [key]: '2020-01-02' });
});

test('a view that renames the field shows the day too', () => {
  const spec = { schema, fields: { bornOn: 'dob' }, views: { brief: { fields: { born: 'dob' } } } };
  expect(stateOf(spec, { dob: new Date('1969-07-20') }, 'brief')).toEqual({ born: '1969-07-20' });
});

test.each([[new Date('2020-01-01T23:00:00Z')], [new Date(NaN)], ['2020-01-02'], [null]])(
  '%p is left as it is',
  (bornOn) => {
    expect(stateOf({ schema }, { bornOn }).bornOn).toBe(bornOn);
  },
);

test.each([
  ['no schema', undefined],
  ['a Date', z.object({ bornOn: z.date() })],
  ['a timestamp', z.object({ bornOn: z.iso.datetime() })],
  ['a day or a timestamp', z.object({ bornOn: z.union([z.iso.date(), z.iso.datetime()]) })],
])('midnight stays a timestamp with %s', (name, other) => {
  expect(stateOf({ schema: other }, { bornOn: MIDNIGHT }).bornOn).toBe(MIDNIGHT);
});

test('a router sends the day, also among sparse fields, and sending it back changes nothing', async () => {
  const rows = [{ id: 1, name: 'Rex', bornOn: MIDNIGHT }];
  const input = schema.extend({ name: z.string() });
  const Animal = defineResource({
    fields: ['name', 'bornOn'],
    schema: input,
    sparseFields: true,
    links: { self: route('/animals/:id') },
    forms: { edit: { method: 'PUT', schema: input } },
  });
  const edit = jest.fn(({ row }) => row);
  const app = appWith((app) =>
    app.use(resourceRouter(Animal, { store: memoryStore(rows), forms: { edit } })),
  );

  expect((await get(app, '/animals/1?fields=bornOn')).body.bornOn).toBe('2020-01-02');
  for (const bornOn of ['2020-01-02', '2020-01-02T00:00:00.000Z']) {
    const { body } = await request(app).put('/animals/1').send({ name: 'Rex', bornOn }).expect(200);
    expect(body.bornOn).toBe('2020-01-02');
    expect(edit.mock.lastCall[0].changes).toEqual({});
  }
  expect(rows[0].bornOn).toBe(MIDNIGHT);
});
