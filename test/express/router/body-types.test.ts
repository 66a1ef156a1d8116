import express from 'express';
import { readBody, validate } from 'express-hypermedia';
import multer from 'multer';
import supertest from 'supertest';
import { z } from 'zod';
import { echoing } from '../../support/app';
import { ISSUE, tracker } from '../../support/tracker';

const ALL = '/projects/3/issues';
const ONE = `${ALL}/7`;
const withForms = (forms) => ({ forms: { ...ISSUE.forms, ...forms } });

describe("a parser of the whole application does not open a router's JSON form to other sites", () => {
  const anyAsJson = express.json({ type: () => true });

  test.each([
    ['multer', [multer().none()], (request) => request.field('title', 'a')],
    ['multer, then readBody', [multer().none(), readBody()], (request) => request.field('title', 'a')],
    ['express.urlencoded', [express.urlencoded({ extended: false })], (request) => request.send('title=a')],
    ['JSON as text/plain', [anyAsJson], (request) => request.type('text').send('{"title":"a"}')],
    ['JSON with no type', [anyAsJson], (request) => request.send(Buffer.from('{"title":"a"}'))],
  ])('%s', async (_, parsers, send) => {
    const { app, calls } = tracker();
    const api = supertest(express().use(...parsers, app));
    await send(api.post(ALL)).expect(415);
    expect(calls).not.toHaveProperty('create');
    await api.post(ALL).send({ title: 'a' }).expect(201);
  });
});

describe('a JSON Patch', () => {
  const operations = [{ op: 'replace', path: '/title', value: 'a' }];
  const patch = (app, url) =>
    supertest(app).patch(url).type('application/json-patch+json').send(JSON.stringify(operations));

  test.each([
    ['a router', () => tracker().app],
    ['validate', () => echoing(validate({ type: 'object' }))],
    ['validate after readBody', () => echoing([readBody(), validate(z.object({}))])],
  ])('is refused by %s, with the types that would work', async (_, app) => {
    const { headers } = await patch(app(), ONE).expect(415);
    expect(headers['accept-patch'].split(', ')).toEqual(
      expect.arrayContaining(['application/json', 'application/merge-patch+json']),
    );
  });

  test.each([[readBody()], [validate({ type: 'array' })]])(
    'reaches a handler that takes a list (%#)',
    (given) => patch(echoing(given), '/x').expect({ body: operations }),
  );
});

test.each([301, 302, 303, 307, 308])("a form with the status %i redirects to its answer's self", (status) =>
  tracker({ spec: withForms({ export: { ...ISSUE.forms.export, status } }) })
    .api.post(`${ONE}/jobs`)
    .expect(status)
    .expect('Location', '/jobs/j1'),
);

test('a synchronous refinement keeps a transaction synchronous', async () => {
  const schema = z.object({
    title: z
      .string()
      .refine((title) => title !== 'taken')
      .transform((title) => `${title}!`),
  });
  const results = [];
  const transaction = (work) => (results[results.length] = work());
  const { api } = tracker({ spec: withForms({ edit: { method: 'PUT', schema } }), transaction });
  expect((await api.put(ONE).send({ title: 'a' })).body.title).toBe('a!');
  expect(results.map((result) => result instanceof Promise)).toEqual([false]);
});
