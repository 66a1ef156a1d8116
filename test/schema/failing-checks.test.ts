import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { validate, validateQuery } from 'express-hypermedia';
import supertest from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { appWith } from '../support/app';

// That none of these ends the process is tested in a process of its own, in project/failing-functions.test.ts.

async function outcomeOf(middleware) {
  const handler = jest.fn((req, res) => res.json({}));
  const app = appWith((app) => app.post('/x', middleware, handler).post('/x', handler));
  const { status } = await supertest(app).post('/x?a=b').send({ a: 'b' });
  return { status, handled: handler.mock.calls.length, reported: app.errors.length };
}

describe.each([[undefined], [null], [0], [''], ['route'], ['router'], [new Error('down')]])(
  'a check that fails with %p',
  (reason) => {
    const rejects = () => Promise.reject(reason);
    const throws = () => {
      throw reason;
    };

    test.each([
      ['a Zod refinement that rejects', z.object({ a: z.string().refine(rejects) })],
      ['a Zod transform that throws', z.object({ a: z.string().transform(throws) })],
      [
        'Valibot',
        toStandardJsonSchema(v.objectAsync({ a: v.pipeAsync(v.string(), v.checkAsync(rejects)) }) as never),
      ],
      ['ArkType', type({ a: type('string').narrow(throws) })],
    ])('is a 500, and no handler runs: %s', async (_, schema) => {
      for (const middleware of [validate(schema), validateQuery(schema)]) {
        expect(await outcomeOf(middleware)).toEqual({ status: 500, handled: 0, reported: 1 });
      }
    });
  },
);

test.each([
  ['refine', (check) => z.object({ a: z.string().refine(check) })],
  ['superRefine', (check) => z.object({ a: z.string() }).superRefine(check)],
  ['transform', (check) => z.object({ a: z.lazy(() => z.string().transform(check)) })],
  ['preprocess', (check) => z.object({ a: z.preprocess(check, z.any()) })],
  ['codec', (check) => z.object({ a: z.codec(z.string(), z.any(), { decode: check, encode: String }) })],
])("an asynchronous function in Zod's %s runs once", async (_, schemaWith) => {
  const check = jest.fn(() => Promise.resolve(true));
  expect((await outcomeOf(validate(schemaWith(check)))).status).toBe(200);
  expect(check).toHaveBeenCalledTimes(1);
});

test('a Zod schema that validate has seen still parses by itself', async () => {
  const schema = z.object({ a: z.string().refine((a) => a === 'b', 'Not b') });
  await outcomeOf(validate(schema));
  expect(schema.parse({ a: 'b' })).toEqual({ a: 'b' });
  expect(schema.safeParse({ a: 'c' }).error.issues).toMatchObject([{ path: ['a'], message: 'Not b' }]);
});

const refuses = (async () => false) as never;

test.each([
  ["Valibot's check", () => toStandardJsonSchema(v.object({ a: v.pipe(v.string(), v.check(refuses)) }))],
  ["Valibot's custom", () => toStandardJsonSchema(v.object({ a: v.custom(refuses) }))],
  ["ArkType's narrow", () => type({ a: type('string').narrow(refuses) })],
])('an async function in %s, which would pass everything, is refused at start-up', (_, schema) => {
  expect(() => validate(schema())).toThrow('validate: the schema has an async function that nothing awaits.');
});
