import express from 'express';
import {
  apiDocumentation,
  deprecate,
  hal,
  hypermedia,
  problems,
  readBody,
  validate,
} from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith } from '../support/app';

const TYPE = 'application/x-test+json';
const formatterWith = (hooks) => ({ formatters: [{ mediaTypes: [TYPE], render: () => '{}', ...hooks }] });
const answer = (req, res) => res.hal({});
const stream = (members) => (req, res) => res.halStream({}, members);
const emptyStream = { start: '', member: () => '', end: () => '' };

/** For each place of a user's function: the options and the route's handlers. */
const PLACES = {
  baseUrl: (fail) => [{ baseUrl: fail }, answer],
  'baseUrl under deprecate': (fail) => [{ baseUrl: fail }, deprecate({ since: '2020-01-01', link: '/new' })],
  translate: (fail) => [{ languages: ['de'], translate: fail }, validate({ required: ['a'] })],
  render: (fail) => [formatterWith({ render: fail }), answer],
  renderBytes: (fail) => [formatterWith({ renderBytes: fail }), answer],
  headers: (fail) => [formatterWith({ headers: fail }), answer],
  read: (fail) => [formatterWith({ read: fail }), readBody()],
  renderProblem: (fail) => [formatterWith({ renderProblem: fail }), validate({ required: ['a'] })],
  stream: (fail) => [formatterWith({ stream: fail }), stream([])],
  "a stream's member": (fail) => [
    formatterWith({ stream: () => ({ ...emptyStream, member: fail }) }),
    stream([{}]),
  ],
  "halStream's source": (fail) => [{}, stream(fail)],
  "halStream's iterator": (fail) => [{}, stream({ [Symbol.asyncIterator]: () => ({ next: fail }) })],
};

const FAILURES = [undefined, 0, 'route', 'router'].flatMap((reason) => [
  [
    `throws ${reason}`,
    () => {
      throw reason;
    },
  ],
  [`rejects with ${reason}`, () => Promise.reject(reason)],
]);

test.each(Object.keys(PLACES))(
  'whatever %s fails with, the answer is a 500 and no later handler runs',
  async (place) => {
    for (const [how, fail] of [...FAILURES, ['resolves', () => Promise.resolve()]]) {
      const [options, handler] = PLACES[place](fail);
      const later = jest.fn((req, res) => res.end());
      const app = appWith((app) => app.post('/x', handler, later).post('/x', later), options);
      const { status } = await supertest(app).post('/x').type(TYPE).send('{}');
      expect([how, status, later.mock.calls.length, app.errors.length > 0]).toEqual([how, 500, 0, true]);
    }
  },
);

test.each(FAILURES)('a documentation page whose formatter %s is a 500', async (_, fail) => {
  const formatters = [{ ...hal(), describe: fail }];
  const app = appWith((app) => app.use(apiDocumentation({ title: 'API', resources: [] })), { formatters });
  await supertest(app).get('/docs').accept('application/hal+json').expect(500);
});

test.each(FAILURES)('a map that %s leaves a 500', async (_, map) => {
  const app = express().use((req, res, next) => next(new Error('down')), problems({ map, onError() {} }));
  await supertest(app).get('/').expect(500);
});

test('an answer that map gives by itself stands', async () => {
  const map = (error, req) => void req.res.status(418).send('tea');
  const app = express().use((req, res, next) => next(new Error('down')), problems({ map, onError() {} }));
  await supertest(app).get('/').expect(418, 'tea');
});

test('no handler runs once the request was answered during its check', async () => {
  let response;
  const schema = z.object({}).refine(() => Promise.resolve(response.status(503).end()));
  const handler = jest.fn();
  const app = express().post('/', (req, res, next) => next(void (response = res)), validate(schema), handler);
  await supertest(app).post('/').expect(503);
  expect(handler).not.toHaveBeenCalled();
});

test('a failed stream is reported once, whether or not its promise is caught', async () => {
  const source = () => {
    throw new Error('down');
  };
  for (const handler of [
    (req, res) => void res.halStream({}, source),
    (req, res, next) => void res.halStream({}, source).catch(next),
  ]) {
    const errors = [];
    const app = express().use(hypermedia(), handler, problems({ onError: (error) => errors.push(error) }));
    await supertest(app).get('/').expect(500);
    await new Promise(setImmediate);
    expect(errors).toMatchObject([{ message: 'down' }]);
  }
});
