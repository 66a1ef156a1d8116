import { validate } from 'express-hypermedia';
import { Client } from 'ketting';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, echoing, HAL_FORMS, serving, SIREN, withServer } from '../../support/app';

const schema = z.object({
  assigneeId: z.int(),
  reviewerId: z.int().optional(),
  labelIds: z.array(z.int()),
  address: z.object({ country: z.string() }),
});
const choices = {
  assigneeId: { href: '/people{?q}', value: 'id', label: 'name' },
  reviewerId: [1, 2],
  labelIds: [1, 2, 3],
  'address.country': ['PT', 'SE'],
};
const values = { assigneeId: 7, labelIds: [1, 3], address: { country: 'SE' } };
const check = validate(schema, { choices: Object.keys(choices) });

test.each([HAL_FORMS, SIREN])('Ketting sends a form with choices back unchanged, over %s', async (Accept) => {
  let received;
  const app = appWith((app) => {
    app.get('/', (req, res) => res.hal({ forms: { edit: { method: 'PUT', schema, choices, values } } }));
    app.put('/', check, (req, res) => {
      received = req.body;
      res.hal({});
    });
  });
  await withServer(app, async (origin) => {
    const state = await new Client(origin).go().get({ headers: { Accept } });
    await state.action('edit').submit({});
  });
  expect(received).toEqual(values);
});

test('the schema decides, not the choices', async () => {
  const put = (changes) =>
    supertest(echoing(check))
      .put('/')
      .send({ ...values, ...changes });
  expect((await put({ reviewerId: ['9'] })).body.body.reviewerId).toBe(9);
  expect((await put({ reviewerId: ['1', '2'] })).body.errors).toMatchObject([{ pointer: '#/reviewerId' }]);
});

test('validate refuses a name that is no field', () => {
  expect(() => validate(schema, { choices: ['asigneeId'] })).toThrow(
    'validate: choices.asigneeId is not a field that can have choices.',
  );
});

test('Ketting reads choices that are listed, and choices in a collection', async () => {
  const labelIds = [
    { value: 1, label: 'Bug' },
    { value: 2, label: 'Idée' },
  ];
  const form = { method: 'PUT', schema, choices: { assigneeId: choices.assigneeId, labelIds } };
  await withServer(serving({ forms: { edit: form } }), async (origin) => {
    const edit = (await new Client(origin).go().get()).action('edit');
    expect(edit.field('assigneeId')).toMatchObject({
      type: 'select',
      dataSource: { href: '/people{?q}', valueField: 'id', labelField: 'name' },
    });
    expect(edit.field('labelIds').options).toEqual({ 1: 'Bug', 2: 'Idée' });
  });
});
