import { EventEmitter, once } from 'node:events';
import http2 from 'node:http2';
import net from 'node:net';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import express from 'express';
import { readBody, validate } from 'express-hypermedia';
import multer from 'multer';
import supertest from 'supertest';
import { z } from 'zod';
import { echoing, sendOnce, withServer } from '../support/app';

// With defaults for everything, a body that went missing would pass for an empty one.
const schema = z.object({ name: z.string().default('nobody') });
const BODY = '{"name":"Zoë"}';
const JSON_HEADERS = { 'Content-Type': 'application/json' };
const drain = (req, res, next) => req.resume().on('end', next);

/** Routes that tell what became of a request, since a client that has gone cannot be told. */
function watched(...middleware) {
  const events = new EventEmitter();
  const router = express.Router().use(
    (req, res, next) => next(void events.emit('arrived')),
    ...middleware,
    (req, res) => res.end(events.emit('outcome', { body: req.body }) && ''),
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its arity
    (error, req, res, next) => res.end(events.emit('outcome', { status: error.status ?? 500 }) && ''),
  );
  return { router, arrived: once(events, 'arrived'), outcome: once(events, 'outcome').then(([one]) => one) };
}

const untilClosed = (req, res, next) => req.on('close', () => next());

describe.each([
  ['validate', () => validate(schema)],
  ['readBody', () => readBody()],
])('%s', (_, reader) => {
  test.each([
    ['a whole body, during authentication', [untilClosed], `Content-Length: 15\r\n\r\n${BODY}`],
    [
      'whole chunks, during authentication',
      [untilClosed],
      `Transfer-Encoding: chunked\r\n\r\nf\r\n${BODY}\r\n0\r\n\r\n`,
    ],
    ['half a body', [], `Content-Length: 30\r\n\r\n${BODY}`],
    ['some chunks', [], `Transfer-Encoding: chunked\r\n\r\nf\r\n${BODY}\r\n`],
    ['the start of gzip', [], 'Content-Encoding: gzip\r\nContent-Length: 30\r\n\r\n'],
  ])('refuses a client that hangs up after %s', async (_, before, rest) => {
    const { router, arrived, outcome } = watched(...before, reader());
    await withServer(express().use(router), async (origin) => {
      const socket = net.connect(new URL(origin).port, '127.0.0.1');
      socket.write(`PUT / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n${rest}`);
      await arrived;
      socket.destroy();
      expect(await outcome).toEqual({ status: 400 });
    });
  });

  test.each([
    ['drained', [drain], {}],
    ['drained in chunks', [drain], { 'Transfer-Encoding': 'chunked' }],
    ['passed over by a parser, then drained', [express.urlencoded({ extended: false }), drain], {}],
    ['partly read', [(req, res, next) => req.once('readable', () => next(void req.read(3)))], {}],
  ])('reports a body that was %s', async (_, before, headers) => {
    const app = echoing([...before, reader()]);
    const { status } = await sendOnce(app, {
      method: 'PUT',
      headers: { ...JSON_HEADERS, ...headers },
      body: BODY,
    });
    expect([status, String(app.errors)]).toEqual([
      500,
      expect.stringContaining('earlier middleware read it'),
    ]);
  });
});

test.each([
  ['that waited', [(req, res, next) => setTimeout(next, 20)], BODY, 'Zoë'],
  ['that was paused', [(req, res, next) => next(void req.pause())], BODY, 'Zoë'],
  ['that is counted as it passes', [(req, res, next) => next(void req.on('data', () => {}))], BODY, 'Zoë'],
  [
    'that was looked at and put back',
    [(req, res, next) => req.once('readable', () => next(void req.unshift(req.read(3))))],
    BODY,
    'Zoë',
  ],
  ['that was empty when it was drained', [drain], '', 'nobody'],
  ['that an earlier parser found empty', [express.json()], '{          }', 'nobody'],
  ['that a later parser looks for', [readBody(), express.json()], BODY, 'Zoë'],
])('a body %s is read', async (_, before, body, name) => {
  const response = await sendOnce(echoing([...before, validate(schema)]), {
    method: 'PUT',
    headers: JSON_HEADERS,
    body,
  });
  expect(response.body).toEqual({ body: { name } });
});

test.each([
  ['br', brotliCompressSync],
  ['GZIP', gzipSync],
])('the encoding %s is read', async (encoding, compress) => {
  const headers = { ...JSON_HEADERS, 'Content-Encoding': encoding };
  const { body } = await sendOnce(echoing(validate(schema)), {
    method: 'PUT',
    headers,
    body: compress(BODY),
  });
  expect(body).toEqual({ body: { name: 'Zoë' } });
});

describe('over HTTP/2, with no Content-Length', () => {
  async function outcomeOf(before, send, type = 'application/json') {
    const { router, arrived, outcome } = watched(
      ...before,
      validate(schema, { urlencoded: true, limit: 100 }),
    );
    const server = http2
      .createServer((req, res) => router(Object.assign(req, { app: express() }), res, () => {}))
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
    const stream = client.request({ ':method': 'PUT', 'content-type': type }).on('error', () => {});
    try {
      await send(stream.resume(), arrived);
      return await outcome;
    } finally {
      client.destroy();
      server.close();
    }
  }

  test.each([
    ['a body is read', [], BODY, { body: { name: 'Zoë' } }],
    ['no body is no state', [], '', { body: { name: 'nobody' } }],
    ['a drained body is an error', [drain], BODY, { status: 500 }],
    ['the limit holds', [], ' '.repeat(101), { status: 413 }],
  ])('%s', async (_, before, body, expected) => {
    expect(await outcomeOf(before, (stream) => stream.end(body))).toEqual(expected);
  });

  test.each([
    ['while it is read', []],
    ['before it is read', [untilClosed]],
  ])('a body that is cancelled %s is refused', async (_, before) => {
    const cancel = async (stream, arrived) => {
      stream.write('name=Zo');
      await arrived;
      stream.destroy(new Error('Cancelled'));
    };
    expect(await outcomeOf(before, cancel, 'application/x-www-form-urlencoded')).toEqual({ status: 400 });
  });
});

describe.each([
  [
    'JSON Schema',
    {
      properties: {
        tags: { type: 'array', items: { type: 'string' } },
        qty: { type: 'integer' },
        code: { type: 'string', minLength: 2 },
        at: { properties: { zip: { type: 'integer' } } },
      },
    },
  ],
  [
    'Zod',
    z
      .object({
        tags: z.array(z.string()),
        qty: z.int(),
        code: z.string().min(2),
        at: z.object({ zip: z.int() }),
      })
      .partial(),
  ],
])("multer's fields, with %s", (_, fields) => {
  const upload = multer().single('file');

  test.each([
    [{ tags: 'a, b' }, { tags: ['a, b'] }],
    [
      { tags: ['a', 'b'], qty: '2', code: '', 'at[zip]': '47' },
      { tags: ['a', 'b'], qty: 2, at: { zip: 47 } },
    ],
    [{}, {}],
  ])('%j are read as a form, giving %j', async (parts, state) => {
    for (const middleware of [[validate(fields)], [readBody(), validate(fields)]]) {
      const request = supertest(echoing([upload, ...middleware])).post('/x');
      expect((await request.field(parts).attach('file', Buffer.from('x'), 'x.txt')).body).toEqual({
        body: state,
      });
    }
  });
});
