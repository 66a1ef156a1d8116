import { once } from 'node:events';
import net from 'node:net';
import { join } from 'node:path';
import { sendRaw } from '../support/app';
import { MULTIPART, multipartOf } from '../support/multipart';
import { start } from '../support/programs';

// The default limit on an upload, and the memory that it takes, in a process of its own.

const MB = 1024 ** 2;
const LIMIT = 10 * MB;

let server;
beforeAll(async () => {
  server = await start(process.execPath, [
    '--expose-gc',
    '--max-old-space-size=64',
    join(__dirname, 'uploads-server.cjs'),
  ]);
});
afterAll(() => server.stop());

const get = async (path) => (await sendRaw(server.origin, { path })).body;
const withFile = (size) => multipartOf(['name="f"; filename="a"', Buffer.alloc(size, 'a')]);
const FRAME = withFile(0).length;
const post = (body) =>
  sendRaw(server.origin, {
    method: 'POST',
    headers: { 'Content-Type': MULTIPART, Connection: 'keep-alive' },
    body,
  });

test('busboy is loaded only for a route that takes files', async () => {
  expect(await get('/busboy')).toEqual([false, true]);
});

test('an upload of 10 MB passes, and is in memory once', async () => {
  expect((await post(withFile(LIMIT - FRAME))).body).toBe(LIMIT - FRAME);
  const peak = await get('/peak');
  expect(peak).toBeGreaterThan(LIMIT - MB);
  expect(peak).toBeLessThan(LIMIT + 2 * MB);
});

test('one byte more is refused', async () => {
  expect((await post(withFile(LIMIT - FRAME + 1))).status).toBe(413);
});

test('a body with no length is refused at the limit, and the rest of it is not kept', async () => {
  const body = withFile(4 * LIMIT);
  const socket = net.connect(new URL(server.origin).port, '127.0.0.1');
  const answer = once(socket, 'data');
  socket.write(
    `POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${MULTIPART}\r\nTransfer-Encoding: chunked\r\n\r\n`,
  );
  socket.write(`${body.length.toString(16)}\r\n`);
  socket.write(body);
  socket.end('\r\n0\r\n\r\n');
  expect(String(await answer)).toMatch(/^HTTP\/1.1 413/);
  await once(socket, 'close');
  expect(await get('/peak')).toBeLessThan(LIMIT + 2 * MB);
});
