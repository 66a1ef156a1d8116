import { setTimeout as sleep } from 'node:timers/promises';
import compression from 'compression';
import session from 'express-session';
import { Problem } from 'express-hypermedia';
import { get, serving } from '../support/app';

const state = { text: 'long enough to be compressed '.repeat(200) };
const signIn = (req, res, next) => {
  req.session.user = 1;
  next();
};

describe.each([
  ['nothing', []],
  ['compression', [compression()]],
  ['express-session', [session({ secret: 's', resave: false, saveUninitialized: true }), signIn]],
])('behind %s', (_, middleware) => {
  async function* slowly() {
    await sleep(5);
    yield { state };
  }
  const hal = (res) => void res.hal({ state });
  const stream = (res) => res.halStream({}, slowly);
  const passingOn = (answer, error = undefined) =>
    serving([...middleware, (req, res, next) => Promise.resolve(answer(res)).then(() => next(error))]);

  test.each([
    ['res.hal', hal],
    ['res.json', (res) => void res.json(state)],
    ['res.halStream', stream],
    ['res.halStream, not awaited,', (res) => void stream(res)],
  ])('%s and then next() gives the answer, and logs nothing', async (_, answer) => {
    const app = passingOn(answer);
    expect((await get(app).expect(200)).text).toContain(state.text);
    expect(app.errors).toEqual([]);
  });

  test.each([
    ['res.hal', hal],
    ['res.halStream', stream],
  ])('an error after %s is logged, and the answer arrives', async (_, answer) => {
    const error = new Problem({ status: 409 });
    const app = passingOn(answer, error);
    expect((await get(app).expect(200)).text).toContain(state.text);
    expect(app.errors).toEqual([error]);
  });

  test('an answer that an error cuts short never looks complete', async () => {
    await expect(
      get(passingOn((res) => void res.type('text').write('a'), new Error('late'))),
    ).rejects.toThrow();
  });

  test('a stream that failed unbegun, and whose error was dropped, leaves a 404', async () => {
    await get(passingOn((res) => res.halStream({}, [5]).catch(() => {}))).expect(404);
  });
});

describe("the headers of an error's answer", () => {
  const CACHING = {
    'Cache-Control': 'public, max-age=3600',
    Expires: 'Thu, 31 Jan 2030 12:00:00 GMT',
    'CDN-Cache-Control': 'max-age=3600',
    'Surrogate-Control': 'max-age=3600',
    'X-Accel-Expires': '3600',
  };
  const afterCaching = (error) =>
    serving((req, res) => {
      res.set({ ...CACHING, ETag: '"1"', 'Content-Encoding': 'gzip' }).statusMessage = 'Fine';
      throw error;
    });

  test.each([
    ['an unexpected error', new Error('boom')],
    ['a problem that cannot be sent', new Problem({ status: 400 }, { headers: { Age: 3600, Bad: '\n' } })],
  ])('%s is not cacheable', async (_, error) => {
    const response = await get(afterCaching(error)).expect(500).expect('Cache-Control', 'no-store');
    expect(JSON.stringify(response.headers)).not.toMatch(/3600|2030|etag|gzip/);
    expect(response.res.statusMessage).toBe('Internal Server Error');
  });

  test('a 404 may be cached as the handler said, and a 503 as the problem says', async () => {
    await get(afterCaching(new Problem({ status: 404 }))).expect('Cache-Control', CACHING['Cache-Control']);
    const busy = new Problem({ status: 503 }, { headers: { 'cache-control': 'max-age=5' } });
    await get(afterCaching(busy)).expect('Cache-Control', 'max-age=5');
  });

  const headers = {
    'transfer-encoding': 'chunked',
    'Content-Length': 1,
    'Content-Encoding': 'br',
    Trailer: 'A',
    'Retry-After': 5,
  };
  test.each([
    ['a Problem', new Problem({ status: 429 }, { headers })],
    ['an error with a status', Object.assign(new Error('No'), { status: 429, headers })],
  ])('%s sets no framing header', async (_, error) => {
    const response = await get(serving((req, res, next) => next(error))).expect('Retry-After', '5');
    expect(response.body.status).toBe(429);
    expect(Object.keys(response.headers).join()).not.toMatch(/encoding|trailer/);
  });
});
