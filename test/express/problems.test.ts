import express from 'express';
import { Problem, problems } from 'express-hypermedia';
import supertest from 'supertest';
import {
  appWith,
  COLLECTION_JSON,
  DEFAULT_TYPES,
  get,
  HTML,
  JSON_API,
  PROBLEM,
  serving,
} from '../support/app';

const throwing = (error, options = {}) => serving((req, res, next) => next(error), options);

test('a Problem is sent with its members and headers, but not its cause', async () => {
  const problem = new Problem(
    { status: 409, type: '/problems/shipped', detail: 'Gone.', order: 7n },
    { headers: { 'Retry-After': 5 }, cause: new Error('s3cret') },
  );
  const app = throwing(problem, { baseUrl: '/api' });
  const { body } = await get(app).expect(409).expect('Retry-After', '5').expect('Vary', 'Accept');
  expect(body).toEqual({
    type: '/api/problems/shipped',
    title: 'Conflict',
    status: 409,
    detail: 'Gone.',
    order: '7',
  });
  expect(app.errors).toEqual([]);
});

test.each([
  ...[...DEFAULT_TYPES, 'text/csv', `${PROBLEM}, ${HTML};q=0.9`].map((accept) => [accept, PROBLEM]),
  [HTML, 'text/html; charset=utf-8'],
  [JSON_API, JSON_API],
  [COLLECTION_JSON, COLLECTION_JSON],
])('an unknown route, asked for as %s, is a 404 in %s', async (accept, type) => {
  const { text } = await get(
    appWith(() => {}),
    '/nowhere?key=s3cret',
    accept,
  )
    .expect(404)
    .expect('Content-Type', type);
  expect(text).toContain('There is nothing to GET at /nowhere.');
});

test.each([[new Error('s3cret')], ['s3cret'], [{ status: 200, message: 's3cret' }]])(
  'the unexpected %p goes to onError alone',
  async (error) => {
    const app = throwing(error);
    expect((await get(app).expect(500)).body).toEqual({ title: 'Internal Server Error', status: 500 });
    expect(app.errors).toEqual([error]);
  },
);

test.each([
  [{ status: 403 }, 403, 'why'],
  [{ statusCode: 404, expose: false }, 404, undefined],
  [{ status: 503 }, 503, undefined],
  [{ status: 503, expose: true }, 503, 'why'],
])('an error with %j follows http-errors', async (members, status, detail) => {
  const error = Object.assign(new Error('why'), members, { headers: { 'X-Reason': 'r' } });
  expect((await get(throwing(error)).expect(status).expect('X-Reason', 'r')).body.detail).toBe(detail);
});

test('the headers of the success that failed are removed', async () => {
  const app = serving((req, res) => {
    res
      .set({ ETag: '"1"', 'Content-Length': 1, 'Content-Encoding': 'gzip', Location: '/1' })
      .attachment('a.csv');
    throw new Problem({ status: 400 });
  });
  const { headers, body } = await get(app).expect('Content-Type', PROBLEM);
  expect(body.status).toBe(400);
  expect(
    ['etag', 'content-encoding', 'content-disposition', 'location'].filter((name) => name in headers),
  ).toEqual([]);
});

test('an error after the first byte breaks the connection', async () => {
  const app = serving((req, res, next) => res.write('[', () => next(new Error('late'))));
  await expect(get(app)).rejects.toThrow('aborted');
  expect(app.errors).toHaveLength(1);
});

test('a problem that cannot be sent becomes a 500', async () => {
  const app = throwing(new Problem({ status: 400 }, { headers: { Bad: 'a\nb' } }));
  await get(app).expect(500).expect('Content-Type', PROBLEM);
  expect(String(app.errors[0])).toContain('Invalid character');
});

test('it works without hypermedia(), and errors go to stderr even when onError fails', async () => {
  const stderr = jest.spyOn(console, 'error').mockImplementation(() => {});
  const error = new Error('boom');
  for (const options of [undefined, { onError: () => Promise.reject(new Error('logger')) }]) {
    await get(express().use((req, res, next) => next(error), problems(options)))
      .expect(500)
      .expect('Content-Type', PROBLEM);
  }
  expect(stderr.mock.calls.map(([logged]) => logged.errors?.[0] ?? logged)).toEqual([error, error]);
  stderr.mockRestore();
});

test("it leaves Express's answer to OPTIONS alone", async () => {
  await supertest(appWith((app) => app.put('/x', () => {})))
    .options('/x')
    .expect(200)
    .expect('Allow', 'PUT');
});

test.each([
  [{ status: 200 }, 'status is 200'],
  [{ status: 400, detail: 5 }, 'detail is 5'],
  [404, 'the first argument is 404'],
])('new Problem(%j) is a TypeError', (init, message) => {
  expect(() => new Problem(init)).toThrow(`Problem: ${message}`);
});

test("a Problem's Vary and Link add to those that were set", async () => {
  const app = serving((req, res) => {
    res.vary('Origin').set({ Link: '</a>; rel="a"', 'Transfer-Encoding': 'chunked' });
    throw new Problem({ status: 401 }, { headers: { Vary: 'Authorization', link: '</b>; rel="b"' } });
  });
  await get(app)
    .expect('Vary', 'Origin, Authorization, Accept')
    .expect('Link', '</a>; rel="a", </b>; rel="b"');
});
