import { checkVersion, wantsEmbedded } from 'express-hypermedia';
import supertest from 'supertest';
import { ALL_TYPES, appWith, get, HAL, serving, SIREN } from '../support/app';

describe.each([
  ['a hash', {}, /^W\/"/],
  ['a version', { version: 'a "b", é' }, /^"[!#-~]+"$/],
  ["the handler's own tag", (req, res) => res.set('ETag', '"mine"').hal({}), /^"mine/],
])('an ETag from %s', (_, answer, shape) => {
  const app = serving(answer);

  test('differs between all media types', async () => {
    const types = [...ALL_TYPES, 'application/json'];
    const tags = await Promise.all(types.map(async (type) => (await get(app, '/x', type)).headers.etag));
    expect(new Set(tags).size).toBe(types.length);
    for (const tag of tags) expect(tag).toMatch(shape);
  });

  test('gives 304 for its own format only, even to fetch', async () => {
    const { etag, link } = (await get(app)).headers;
    const { headers } = await get(app)
      .set({ 'If-None-Match': `"other", ${etag}`, 'Cache-Control': 'no-cache' })
      .expect(304);
    expect([headers.etag, headers.vary, headers.link]).toEqual([etag, 'Accept', link]);
    await get(app, '/x', SIREN).set('If-None-Match', etag).expect(200);
    await supertest(app).put('/x').set('If-None-Match', etag).expect(200);
  });
});

test('a version gives 304 without rendering', async () => {
  const render = jest.fn(() => '{}');
  const app = serving({ version: 0 }, { formatters: [{ mediaTypes: [HAL], render }] });
  await get(app)
    .set('If-None-Match', (await get(app)).headers.etag)
    .expect(304);
  expect(render).toHaveBeenCalledTimes(1);
});

test('embeds that a header asked for make another variant', async () => {
  const app = serving((req, res) => res.hal({ version: 1, embedded: { a: wantsEmbedded(req, 'a') && {} } }));
  await get(app)
    .set({ Prefer: 'transclude=a', 'If-None-Match': (await get(app)).headers.etag })
    .expect(200);
});

test("Express's etag setting is honoured", async () => {
  expect((await get(serving({}).set('etag', false))).headers.etag).toBeUndefined();
});

describe('checkVersion', () => {
  function counter(options = undefined) {
    let version = 1;
    return appWith((app) => {
      app.get('/x', (req, res) => res.hal({ version }));
      app.put('/x', (req, res) => {
        checkVersion(req, version, options);
        res.hal({ version: ++version });
      });
    });
  }
  const put = (app, tag) =>
    supertest(app)
      .put('/x')
      .accept(SIREN)
      .set(tag === undefined ? {} : { 'If-Match': tag });

  test('takes the tag of any format once', async () => {
    const app = counter();
    const { etag } = (await get(app, '/x', HAL)).headers;
    const written = await put(app, etag).expect(200);
    expect((await put(app, etag).expect(412)).body.detail).toContain('has changed');
    await put(app, written.headers.etag).expect(200);
  });

  test.each([
    ['weakened by a proxy', (tag) => `W/${tag}`, 200],
    ['with a suffix from a proxy', (tag) => tag.replace(/"$/, '-gzip"'), 200],
    ['in a list', (tag) => `"x", ${tag}`, 200],
    ['that is *', () => '*', 200],
    ['that is absent', () => undefined, 200],
    ['of version 11', (tag) => tag.replace('"', '"1'), 412],
    ['that is empty', () => '', 412],
  ])('a tag %s', async (_, change, status) => {
    const app = counter();
    await put(app, change((await get(app)).headers.etag)).expect(status);
  });

  test('may be required', async () => {
    await put(counter({ required: true }), undefined).expect(428);
  });

  test('takes a Date, to the millisecond', async () => {
    const { headers } = await get(serving({ version: new Date(1000) }));
    const check = (time) => () => checkVersion({ headers: { 'if-match': headers.etag } }, new Date(time));
    expect(check(1000)).not.toThrow();
    expect(check(1001)).toThrow('The resource has changed');
  });

  test('refuses what is no version', () => {
    expect(() => checkVersion({ headers: {} }, null)).toThrow('checkVersion: the version is null');
  });
});
