import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { validate } from 'express-hypermedia';
import supertest from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { echoing, HAL_FORMS, render } from '../support/app';

const schema = type({
  'title?': 'string',
  qty: 'number = 1',
  ownerId: 'number | null = null',
  at: ['Date', '=', () => new Date(0)],
  'box?': { 'depth?': 'number', width: 'number = 2' },
});
const app = echoing(validate(schema));

describe('those of ArkType', () => {
  test('a PUT gets the defaults', async () => {
    const { body } = await supertest(app).put('/x').send({}).expect(200);
    expect(body.body).toEqual({ qty: 1, ownerId: null, at: '1970-01-01T00:00:00.000Z' });
  });

  test('a PATCH gets none', async () => {
    const patch = { title: 'a', box: { depth: 3 } };
    expect((await supertest(app).patch('/x').send(patch).expect(200)).body.body).toEqual(patch);
  });

  test('a name in another case does not leave its field to the default', async () => {
    const { body } = await supertest(app).put('/x').send({ owner_id: 2, qty: 'x' }).expect(422);
    expect(body.detail).toBe('owner_id is not a known field (did you mean ownerId?), and 1 more');
    await supertest(app).put('/x').send({ owner_id: 2 }).expect(422);
  });

  test('a form shows them', async () => {
    const { _templates } = await render({ forms: { add: { method: 'POST', schema } } }, HAL_FORMS);
    expect(_templates.add.properties).toContainEqual({ name: 'qty', type: 'number', value: '1' });
  });
});

const withFallback = toStandardJsonSchema(v.object({ ownerId: v.fallback(v.number(), 1) }));

test("a PATCH does not get Valibot's fallback", async () => {
  const { body } = await supertest(echoing(validate(withFallback)))
    .patch('/x')
    .send({})
    .expect(200);
  expect(body.body).toEqual({});
});

test.each([
  ['a fallback', withFallback],
  [
    'a transform',
    z.object({
      ownerId: z
        .int()
        .optional()
        .transform((id) => id ?? null),
    }),
  ],
  ['a piped object', type({ ownerId: 'number = 1' }).pipe((input) => input)],
])('a name in another case is refused where the default is in %s', async (_, hiding) => {
  const { body } = await supertest(echoing(validate(hiding)))
    .put('/x')
    .send({ owner_id: 2 })
    .expect(422);
  expect(body.errors).toMatchObject([{ pointer: '#/owner_id' }]);
});
