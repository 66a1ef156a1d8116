import { checkVersion, paginate, readPage } from 'express-hypermedia';
import supertest from 'supertest';
import {
  ALL_TYPES,
  COLLECTION_JSON,
  get,
  HAL,
  HTML,
  JSON_API,
  mistakeIn,
  serving,
  SIREN,
} from '../support/app';

describe('checkVersion follows RFC 9110, section 13', () => {
  const NOON = new Date('2030-01-31T12:00:00.750Z');
  const BEFORE = 'Thu, 31 Jan 2030 11:59:59 GMT';
  const THEN = 'Thu, 31 Jan 2030 12:00:00 GMT';
  const statusOf = async (method, headers, version, options = {}) => {
    const app = serving((req, res) => {
      checkVersion(req, version, options);
      res.end();
    });
    return (await supertest(app)[method]('/x').set(headers)).status;
  };

  test.each([
    [{ 'If-None-Match': '*' }, 1, 412],
    [{ 'If-None-Match': '*' }, 0, 412],
    [{ 'If-None-Match': '*' }, undefined, 200],
    [{ 'If-None-Match': '"0@a", W/"1@a"' }, 1, 412],
    [{ 'If-None-Match': '"2@a"' }, 1, 200],
    [{ 'If-Match': '*' }, undefined, 412],
    [{ 'If-Match': '"undefined@a"' }, undefined, 412],
    [{}, undefined, 200],
    [{ 'If-Match': '"1@a"', 'If-None-Match': '*' }, 1, 412],
    [{ 'If-Unmodified-Since': BEFORE }, NOON, 412],
    [{ 'If-Unmodified-Since': 'Thursday, 31-Jan-30 11:59:59 GMT' }, NOON, 412],
    [{ 'If-Unmodified-Since': 'Thu Jan 31 11:59:59 2030' }, NOON, 412],
    [{ 'If-Unmodified-Since': THEN }, NOON, 200],
    [{ 'If-Unmodified-Since': BEFORE, 'If-Match': '*' }, NOON, 200],
    [{ 'If-Unmodified-Since': '1' }, NOON, 200],
    [{ 'If-Unmodified-Since': `${BEFORE}, ${BEFORE}` }, NOON, 200],
    [{ 'If-Unmodified-Since': BEFORE }, NOON.getTime(), 200],
    [{ 'If-Unmodified-Since': BEFORE }, undefined, 200],
    [{ 'If-Modified-Since': THEN }, NOON, 200],
  ])('a write with %j at version %p is %i', async (headers, version, status) => {
    for (const method of ['put', 'delete']) expect(await statusOf(method, headers, version)).toBe(status);
  });

  test.each([
    [{ 'If-None-Match': '*' }, undefined, 200],
    [{}, undefined, 428],
    [{ 'If-None-Match': '*' }, 1, 412],
    [{ 'If-None-Match': '"2@a"' }, 1, 428],
    [{ 'If-Unmodified-Since': THEN }, NOON, 428],
  ])('where a precondition is required, %j at version %p is %i', async (headers, version, status) => {
    expect(await statusOf('put', headers, version, { required: true })).toBe(status);
  });

  test('a read is not refused for If-None-Match, nor OPTIONS for anything', async () => {
    expect(await statusOf('get', { 'If-None-Match': '"1@a"' }, 1)).toBe(200);
    expect(await statusOf('get', { 'If-Match': '"2@a"' }, 1)).toBe(412);
    expect(await statusOf('options', { 'If-Match': '"2@a"' }, 1)).toBe(200);
  });
});

describe('lockVersion', () => {
  const passes = (etag, version) => {
    try {
      checkVersion({ headers: { 'if-match': etag } }, version);
      return true;
    } catch {
      return false;
    }
  };

  // Collection+JSON has only a link for an embed.
  test.each(ALL_TYPES.filter((type) => type !== COLLECTION_JSON))(
    'in %s, a changed embed gives no stale 304 and no false 412',
    async (type) => {
      const state = { name: 'Ana' };
      const app = serving({ lockVersion: 4, embedded: { owner: { state, links: { self: '/people/1' } } } });
      const { etag } = (await get(app.set('etag', false), '/x', type)).headers;
      expect(etag).toMatch(/^"[!#-~]+"$/);
      await get(app, '/x', type).set('If-None-Match', etag).expect(304);
      state.name = 'Rui';
      await get(app, '/x', type).set('If-None-Match', etag).expect(200);
      expect([passes(etag, 4), passes(etag, 5)]).toEqual([true, false]);
    },
  );

  test("a page's form sends a tag that passes, and that gives no 304", async () => {
    const app = serving({ lockVersion: 4, forms: { edit: { method: 'PUT' } } });
    const tag = /data-etag="([^"]*)"/.exec((await get(app, '/x', HTML)).text)[1].replace(/&\S+?;/g, '"');
    expect(passes(tag, 4)).toBe(true);
    await get(app, '/x', HTML).set('If-None-Match', tag).expect(200);
  });

  test('may be a value whose toJSON gives a scalar, as an ObjectId does', async () => {
    const idOf = (text) => ({ toJSON: () => text });
    const { etag } = (await get(serving({ lockVersion: idOf('a1') }))).headers;
    expect([passes(etag, idOf('a1')), passes(etag, idOf('a2'))]).toEqual([true, false]);
  });

  test('goes through paginate', async () => {
    const app = serving((req, res) => res.hal(paginate(readPage(req), { items: [], lockVersion: 7n })));
    expect(passes((await get(app)).headers.etag, 7)).toBe(true);
  });

  test.each([HAL, SIREN, JSON_API])('goes through halStream as %s, with no stale 304', async (type) => {
    let n = 0;
    const app = serving((req, res) => res.halStream({ lockVersion: 4 }, [{ state: { n: n++ } }]));
    const { etag } = (await get(app, '/x', type)).headers;
    expect(passes(etag, 4)).toBe(true);
    await get(app, '/x', type).set('If-None-Match', etag).expect(200);
  });

  test.each([
    [{ version: 0, lockVersion: 0 }, 'lockVersion is given beside version'],
    [{ lockVersion: {} }, 'lockVersion is an object'],
  ])('%j is a TypeError', async (representation, message) => {
    expect(await mistakeIn(representation)).toContain(`TypeError: res.hal: ${message}`);
  });
});
