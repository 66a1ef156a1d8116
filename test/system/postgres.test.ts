import { once } from 'node:events';
import http from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sendRaw } from '../support/app';
import { startPostgres } from '../support/postgres';
import { start } from '../support/programs';

let postgres;
let apps = [];

beforeAll(async () => {
  postgres = await startPostgres();
  const env = { DATABASE_URL: postgres.url };
  apps = await Promise.all(
    [1, 2].map(() => start(process.execPath, [join(__dirname, 'notes-app.cjs')], { env })),
  );
});

afterAll(async () => {
  await Promise.all(apps.map((app) => app.stop()));
  await postgres?.stop();
});

beforeEach(() =>
  postgres.client.query(`
    DROP TABLE IF EXISTS pins, history, notes;
    CREATE TABLE notes (
      id serial PRIMARY KEY, slug text UNIQUE DEFERRABLE INITIALLY DEFERRED, text text, revision bigint DEFAULT 1
    );
    CREATE TABLE history (text text);
    CREATE TABLE pins (note int REFERENCES notes DEFERRABLE INITIALLY DEFERRED);
    INSERT INTO notes (slug, text) VALUES ('a', 'first'), ('b', 'second');
    INSERT INTO pins VALUES (1);
  `),
);

const rowsOf = async (sql) => (await postgres.client.query(sql)).rows;
const stored = async () => ({
  notes: await rowsOf('SELECT * FROM notes ORDER BY id'),
  history: await rowsOf('SELECT * FROM history'),
});
const openTransactions = () =>
  rowsOf("SELECT pid FROM pg_stat_activity WHERE application_name = 'notes' AND xact_start IS NOT NULL");

const etagOf = async (path) => (await sendRaw(apps[0].origin, { path })).headers.etag;
const headersWith = (etag) => ({ 'Content-Type': 'application/json', ...(etag && { 'If-Match': etag }) });
const send = (app, method, path, input, etag) =>
  sendRaw(app.origin, { method, path, headers: headersWith(etag), body: JSON.stringify(input) });

test("a page has the driver's count as its total", async () => {
  expect((await sendRaw(apps[0].origin, { path: '/notes' })).body.total).toBe(2);
});

test.each(['PUT', 'PATCH'])(
  'of 50 simultaneous %ss with one If-Match, exactly one succeeds',
  async (method) => {
    const etag = await etagOf('/notes/1');
    const answers = await Promise.all(
      Array.from({ length: 50 }, (_, n) =>
        send(apps[n % 2], method, '/notes/1', { slug: 'a', text: `writer ${n}` }, etag),
      ),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, ...Array(49).fill(412)]);
    const winner = answers.findIndex(({ status }) => status === 200);
    const { notes, history } = await stored();
    const text = `writer ${winner}`;
    expect([notes[0], history]).toEqual([{ id: 1, slug: 'a', text, revision: '2' }, [{ text }]]);
    const next = await send(
      apps[(winner + 1) % 2],
      method,
      '/notes/1',
      { slug: 'a', text },
      answers[winner].headers.etag,
    );
    expect(next.status).toBe(200);
  },
);

test.each([
  ['a handler that throws', 'PUT', '/notes/1', { slug: 'a', text: 'throw' }],
  ['a handler that throws', 'POST', '/notes', { slug: 'c', text: 'throw' }],
  ['a commit that fails', 'PUT', '/notes/1', { slug: 'b', text: 'taken' }],
  ['a commit that fails', 'POST', '/notes', { slug: 'b', text: 'taken' }],
  ['a commit that fails', 'DELETE', '/notes/1', undefined],
  ['a row that cannot be shown', 'POST', '/notes', { slug: 'c', text: 'unshowable' }],
])('%s, on %s, is a 500 and changes nothing', async (_, method, path, input) => {
  const before = await stored();
  const { status, headers } = await send(apps[1], method, path, input, await etagOf('/notes/1'));
  expect([status, headers.location, headers.etag, headers.link]).toEqual([
    500,
    undefined,
    undefined,
    undefined,
  ]);
  expect([await stored(), await openTransactions()]).toEqual([before, []]);
});

test('a connection that is lost within the transaction is a 500, and the next write succeeds', async () => {
  const before = await stored();
  const edit = async () =>
    send(apps[0], 'PUT', '/notes/1', { slug: 'a', text: 'new' }, await etagOf('/notes/1'));
  await postgres.client.query('BEGIN; LOCK history');
  const answer = edit();
  let open;
  // Within a transaction, the statistics stay as they were first read.
  while (!(open = await openTransactions()).length) {
    await rowsOf('SELECT pg_stat_clear_snapshot(), pg_sleep(0.02)');
  }
  await postgres.client.query(`SELECT pg_terminate_backend(${open[0].pid}, 5000); ROLLBACK`);
  expect([(await answer).status, await stored()]).toEqual([500, before]);
  expect((await edit()).status).toBe(200);
});

describe('a slow upload', () => {
  const BODY = JSON.stringify({ slug: 'a', text: 'slow' });

  /** Gives the request once the server has begun on it, and has had time to open a transaction. */
  async function halfSent(etag) {
    const headers = { ...headersWith(etag), 'Content-Length': BODY.length, Expect: '100-continue' };
    const request = http.request(`${apps[0].origin}/notes/1`, { method: 'PUT', headers, agent: false });
    await once(request, 'continue');
    request.write(BODY.slice(0, 10));
    await sleep(300);
    return request;
  }

  test('holds no transaction, and is judged by the row as it is when the body has come', async () => {
    const etag = await etagOf('/notes/1');
    const request = await halfSent(etag);
    expect(await openTransactions()).toEqual([]);
    expect((await send(apps[1], 'PUT', '/notes/1', { slug: 'a', text: 'quick' }, etag)).status).toBe(200);
    const [response] = await once(request.end(BODY.slice(10)), 'response');
    expect([response.resume().statusCode, (await stored()).history]).toEqual([412, [{ text: 'quick' }]]);
  });

  test('that is given up changes nothing', async () => {
    const before = await stored();
    const request = await halfSent(await etagOf('/notes/1'));
    await once(request.destroy(), 'error');
    await sleep(300);
    expect([await stored(), await openTransactions()]).toEqual([before, []]);
  });
});
