import net from 'node:net';
import { join } from 'node:path';
import { HAL_FORMS, HTML, sendRaw } from '../support/app';
import { MULTIPART, multipartOf } from '../support/multipart';
import { start } from '../support/programs';

// Each limit of docs/reference.md at its bound and just past it, in a process with a small heap.

let server;
beforeAll(async () => {
  server = await start(process.execPath, ['--max-old-space-size=96', join(__dirname, 'limits-server.cjs')]);
});
afterAll(() => server.stop());

const get = (path, headers = {}) => sendRaw(server.origin, { path, headers });
const post = (path, body, type = 'application/json') =>
  sendRaw(server.origin, {
    method: 'POST',
    path,
    headers: { 'Content-Type': type, Connection: 'keep-alive' },
    body,
  });

test.each([
  ['body size', 1024 * 1024, (n) => post('/any', `"${'a'.repeat(n - 2)}"`), 413],
  ['body nesting', 64, (n) => post('/any', '['.repeat(n) + ']'.repeat(n)), 400],
  ['name length', 1000, (n) => post('/any', `{"${'a'.repeat(n)}":1}`), 400],
  ['whole number', 2 ** 53, (n, past) => post('/any', String(BigInt(2 ** 53) + (past ? 1n : 0n))), 400],
  ['embed depth', 32, (n) => get(`/embeds/${n}`), 500],
  ['state depth', 256, (n) => get(`/state/${n}`, { Accept: HTML }), 500],
  ['page number', Number.MAX_SAFE_INTEGER, (n) => get(`/page?limit=1&page=${n}`), 400],
  ['collected members', 10_000, (n) => get(`/stream/${n}`, { Accept: HTML }), 406],
])('%s: %i', async (_, bound, request, refusal) => {
  expect([(await request(bound)).status, (await request(bound + 1, true)).status]).toEqual([200, refusal]);
});

/** Sends each byte as a chunk of its own, and gives the status. */
async function trickle(bytes, headers) {
  const framed = Buffer.alloc(6 * bytes.length, '1\r\n-\r\n');
  bytes.forEach((byte, index) => (framed[6 * index + 3] = byte));
  const socket = net.connect(new URL(server.origin).port, '127.0.0.1');
  socket.write(`POST /lines HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n${headers}\r\n\r\n`);
  socket.write(framed);
  socket.write('0\r\n\r\n');
  for await (const answer of socket) return Number(String(answer).split(' ')[1]);
}

const MILLION = 'a'.repeat(1_000_000);

test.each([
  ['JSON', 'application/json', Buffer.from(JSON.stringify({ a: MILLION }))],
  ['multipart', MULTIPART, multipartOf(['name="a"', MILLION])],
])(
  'two bodies of a million one-byte chunks fit in the heap: %s',
  async (_, type, body) => {
    const send = () => trickle(body, `Content-Type: ${type}`);
    expect(await Promise.all([send(), send()])).toEqual([200, 200]);
  },
  60_000,
);

test('a compressed body that inflates to nothing is refused at the limit too', async () => {
  const emptyBlocks = Buffer.alloc(5 * 220_000, '000000ffff', 'hex');
  const { status } = await sendRaw(server.origin, {
    method: 'POST',
    path: '/any',
    headers: {
      'Content-Type': 'application/json',
      'Content-Encoding': 'deflate',
      'Transfer-Encoding': 'chunked',
      Connection: 'keep-alive',
    },
    body: Buffer.concat([Buffer.from('789c', 'hex'), emptyBlocks]),
  });
  expect(status).toBe(413);
});

const FORM = 'application/x-www-form-urlencoded';

test.each([
  ['texts that start as JSON', JSON.stringify({ lines: Array(250_000).fill('{') }), undefined, 422],
  ['texts that are nearly JSON', JSON.stringify({ lines: Array(150_000).fill('{,}') }), undefined, 422],
  ['lone percent signs', '%&'.repeat(500_000), FORM, 200],
  ['half escapes', 'lines=%41%4&'.repeat(80_000), FORM, 422],
])('a megabyte of %s costs no exception for each', async (_, body, type, status) => {
  const before = (await get('/exceptions')).body;
  expect((await post('/lines', body, type)).status).toBe(status);
  expect((await get('/exceptions')).body).toBe(before);
});

test('page limit: 200', async () => {
  expect((await get('/page?limit=201')).body.limit).toBe(200);
});

test('Link header: 2,000 bytes', async () => {
  const frame = '<>; rel="self"'.length;
  expect((await get(`/links?n=${2000 - frame}`)).headers.link).toHaveLength(2000);
  expect((await get(`/links?n=${2001 - frame}`)).headers.link).toBeUndefined();
});

test('errors: 100, from a body that has three million', async () => {
  const { body, bytes } = await post('/demanding', JSON.stringify(Array(300_000).fill({})));
  expect(body.errors).toHaveLength(100);
  expect(bytes.length).toBeLessThan(10_000);
});

test("an error's pointer: 300 characters", async () => {
  const pointerFor = async (n) => (await post('/closed', `{"${'a'.repeat(n)}":1}`)).body.errors[0].pointer;
  expect([await pointerFor(299), await pointerFor(300)]).toEqual([`#/${'a'.repeat(299)}`, '#']);
});

test('choices in an error: 20', async () => {
  expect((await post('/choice', '99')).body.detail).toMatch(/ 18, 19 or 1 more$/);
});

test('nested objects in a form: 8', async () => {
  const typeAt = async (n) =>
    (await get(`/form/${n}`, { Accept: HAL_FORMS })).body._templates.f.properties[0].type;
  expect([await typeAt(8), await typeAt(9)]).toEqual(['text', 'textarea']);
});

test('columns of a table: 8', async () => {
  const { text } = await get('/table', { Accept: HTML });
  expect([text.match(/<th>/g).length, text.includes('<dd>i</dd>')]).toEqual([8, true]);
});

test('a cache: 1,000 entries', async () => {
  for (let n = 0; n <= 1001; n++) {
    const { headers } = await get('/embeds/0', { Accept: `${HAL_FORMS};v=${n % 1001}` });
    expect(headers['content-type']).toBe(HAL_FORMS);
  }
});

test('a stream may be larger than the heap', async () => {
  const { body } = await fetch(`${server.origin}/stream/500000`);
  let size = 0;
  for await (const chunk of body) size += chunk.length;
  expect(size).toBeGreaterThan(500_000 * 200);
});
