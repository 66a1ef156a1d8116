import { once } from 'node:events';
import http from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import compression from 'compression';
import { hal, siren } from 'express-hypermedia';
import supertest from 'supertest';
import {
  ALL_TYPES,
  appWith,
  DEFAULT_TYPES,
  get,
  HTML,
  PROBLEM,
  serving,
  SIREN,
  withServer,
} from '../support/app';

const member = (n) => ({ state: { n, text: 'é' }, links: { self: `/m/${n}`, 'c:a': '/a' } });
const streaming = (members, representation = {}, options = {}) =>
  serving((req, res, next) => res.halStream(representation, members()).catch(next), options);
const open = async (origin, path = '/') =>
  (await once(http.get(origin + path, { agent: false }), 'response'))[0];

/** A source with no end, which tells how far it got and when it was closed. */
function endless() {
  const source = { count: 0, onClose: undefined };
  source.closed = new Promise((resolve) => (source.onClose = resolve));
  source.members = function* () {
    try {
      for (;;) yield member(source.count++);
    } finally {
      source.onClose();
    }
  };
  return source;
}

describe.each(ALL_TYPES)('%s', (type) => {
  test.each([0, 1, 500])('gives the bytes and links of res.hal for %i members', async (length) => {
    const members = Array.from({ length }, (_, n) => member(n));
    const options = { curies: { c: '/c/{rel}' } };
    const root = {
      state: { a: 1 },
      links: { next: '/2' },
      forms: { add: { method: 'POST' } },
      collection: { rel: 'orders', total: 9 },
    };
    const whole = await get(
      serving({ ...root, embedded: { owner: { state: { b: 2 } }, orders: members } }, options),
      '/x',
      type,
    );
    for (const source of [() => [null, ...members], () => Readable.from(members)]) {
      const { text, headers } = await get(
        streaming(source, { ...root, embedded: { owner: { state: { b: 2 } } } }, options),
        '/x',
        type,
      );
      expect(text).toBe(whole.text);
      expect([headers.link, headers.vary, headers['content-type']]).toEqual([
        whole.headers.link,
        'Accept',
        whole.headers['content-type'],
      ]);
    }
  });
});

test.each([...DEFAULT_TYPES.map((type) => [type, []]), [DEFAULT_TYPES[0], [compression()]]])(
  'the first member arrives before the source ends, in %s (%#)',
  async (accept, before) => {
    let release;
    async function* members() {
      yield member('first');
      await new Promise((resolve) => (release = resolve));
    }
    const app = serving([...before, (req, res) => res.halStream({}, members())]);
    const text = await withServer(app, async (origin) => {
      let received = '';
      for await (const chunk of (await fetch(origin, { headers: { accept } })).body) {
        received += Buffer.from(chunk).toString();
        if (received.includes('first')) release();
      }
      return received;
    });
    expect(JSON.stringify(JSON.parse(text))).toContain('/m/first');
  },
);

test('a client that does not read stops the source, and one that leaves closes it', async () => {
  const source = endless();
  const app = streaming(source.members);
  await withServer(app, async (origin) => {
    const response = await open(origin);
    for (let seen = -1; seen !== source.count; await sleep(100)) {
      seen = source.count;
      expect(seen).toBeLessThan(1_000_000);
    }
    response.destroy();
    await source.closed;
  });
  expect(app.errors).toEqual([]);
});

test('other requests are served while a synchronous source runs', async () => {
  let wasServed = false;
  function* members() {
    for (let n = 0; !wasServed; n++) yield n < 1000 && member(n);
  }
  const app = appWith((app) => {
    app.get('/other', (req, res) => res.json((wasServed = true)));
    app.get('/', (req, res) => res.halStream({}, members()));
  });
  await withServer(app, async (origin) => {
    const download = (await fetch(origin)).json();
    await fetch(`${origin}/other`);
    expect((await download)._embedded.item[0].n).toBe(0);
  });
});

test('a client that leaves ends the wait for a source that hangs', async () => {
  const source = new Readable({ objectMode: true, read() {} });
  source.push(member(1));
  let finished;
  await withServer(
    serving((req, res) => (finished = res.halStream({}, source))),
    async (origin) => {
      (await open(origin)).destroy();
      await finished;
    },
  );
  expect(source.destroyed).toBe(true);
});

test.each([
  [
    'throws',
    () => {
      throw new Error('lost the database');
    },
    'Error: lost the database',
  ],
  ['gives a mistake', () => ({ link: 1 }), 'TypeError: res.halStream: members[1000].link is not a known key'],
])('a source that %s after the first byte breaks the connection', async (_, last, message) => {
  const closed = jest.fn();
  const app = streaming(function* () {
    try {
      for (let n = 0; n < 1000; n++) yield member(n);
      yield last();
    } finally {
      closed();
    }
  });
  await withServer(app, (origin) =>
    expect(fetch(origin).then((response) => response.text())).rejects.toThrow(),
  );
  expect(String(app.errors[0])).toContain(message);
  expect(closed).toHaveBeenCalled();
});

test('a failure before the first member is an ordinary problem', async () => {
  const app = streaming(async function* () {
    yield await sleep(10).then(() => Promise.reject(new Error('no database')));
  });
  expect((await get(app).expect(500).expect('Content-Type', PROBLEM)).headers.link).toBeUndefined();
});

test('HEAD, 304 and 406 read no member and close the source', async () => {
  const iterator = { next: jest.fn(() => ({ done: true })), return: jest.fn(() => ({ done: true })) };
  const app = streaming(() => ({ [Symbol.iterator]: () => iterator }), { version: 1 });
  const { etag } = (await supertest(app).head('/x').expect(200)).headers;
  await get(app).set('If-None-Match', etag).expect(304);
  await get(app, '/x', 'text/csv').expect(406);
  expect([iterator.next.mock.calls.length, iterator.return.mock.calls.length]).toEqual([0, 3]);
});

test('a format that cannot stream collects up to its limit', async () => {
  const source = endless();
  await get(
    streaming(() => [member(1), member(2)], {}, { collectLimit: 2 }),
    '/x',
    HTML,
  ).expect(200);
  const { text } = await get(streaming(source.members, {}, { collectLimit: 2 }), '/x', HTML).expect(406);
  expect(text).toContain('more than 2 members');
  await source.closed;
});

test('after a write, too many members for one format give another rather than 406', async () => {
  const app = streaming(() => [1, 2, 3, 4].map(member), {}, { collectLimit: 2 });
  const { body } = await supertest(app).post('/x').accept(HTML).expect(200);
  expect(body._embedded.item.map(({ n }) => n)).toEqual([1, 2, 3, 4]);
});

test('a stream that fails after it was given up harms nothing, and only a stream is destroyed', async () => {
  let closed;
  function failing() {
    const source = new Readable({ construct: (done) => setTimeout(done, 5, new Error('late')), read() {} });
    closed = new Promise((resolve) => source.on('close', resolve));
    return source;
  }
  const model = Object.assign([], { destroy: jest.fn() });
  for (const source of [failing, () => model]) await supertest(streaming(source)).head('/x').expect(200);
  await closed;
  expect(model.destroy).not.toHaveBeenCalled();
});

test('headers that cannot be set are an error of the request, even while the source is idle', async () => {
  const formatters = [{ ...hal(), headers: ({ status }) => (status === 200 ? { Bad: 'я' } : undefined) }];
  async function* members() {
    yield member(1);
    await sleep(20);
  }
  await get(streaming(members, {}, { formatters })).expect(500);
});

test("the handler's own ETag gives 304", async () => {
  const app = serving((req, res) => res.set('ETag', '"a"').halStream({}, [member(1)]));
  await get(app)
    .set('If-None-Match', (await get(app)).headers.etag)
    .expect(304);
});

test('an embed that refers back to the collection ends in a link', async () => {
  const root = { embedded: {} };
  root.embedded.owner = { embedded: { list: root } };
  expect((await get(streaming(() => [], root))).body._embedded.owner).toEqual({
    _links: { list: { href: '/x' } },
  });
});

test('a formatter whose stream member is undefined is not offered as one that streams', async () => {
  const formatters = [{ ...hal(), stream: undefined }, siren()];
  const app = streaming(() => [1, 2].map(member), {}, { formatters, collectLimit: 1 });
  expect((await get(app).expect(406)).body.available).toEqual([SIREN]);
  await supertest(app).post('/x').expect(200).expect('Content-Type', SIREN);
});

describe('a function that gives the members', () => {
  const lazily = (open) => serving((req, res, next) => res.halStream({ version: 1 }, open).catch(next));

  test('is not called for HEAD, 304 or an unacceptable type', async () => {
    const open = jest.fn(() => [member(1)]);
    const app = lazily(open);
    const { body, headers } = await get(app).expect(200);
    await supertest(app).head('/x').expect(200);
    await get(app).set('If-None-Match', headers.etag).expect(304);
    await get(app, '/x', 'image/png').expect(406);
    expect([body._embedded.item[0].n, open.mock.calls.length]).toEqual([1, 1]);
  });

  test('has its iterator closed when a member is wrong', async () => {
    const source = Readable.from([{ link: {} }, member(1)]);
    await get(lazily(() => source)).expect(500);
    expect(source.destroyed).toBe(true);
  });

  test('must give an iterable', async () => {
    const app = lazily(async () => []);
    await get(app).expect(500);
    expect(app.errors[0].message).toContain('res.halStream: members is a Promise');
  });
});

test('too many members for one format give the next that the client accepts', async () => {
  const app = streaming(() => [1, 2, 3, 4].map(member), {}, { collectLimit: 2 });
  const { body } = await get(app, '/x', `${HTML}, ${SIREN};q=0.5`).expect('Content-Type', SIREN);
  expect(body.entities.map(({ properties }) => properties.n)).toEqual([1, 2, 3, 4]);
});
