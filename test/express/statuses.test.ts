import { HAL, JSON_API, sendOnce, serving } from '../support/app';

const WAYS = [
  ['res.hal', HAL, (res, given) => res.hal(given)],
  ['res.halStream', HAL, (res, given) => res.halStream(given, [{}])],
  ['res.halStream, collecting', JSON_API, (res, given) => res.halStream(given, [{}])],
];

describe.each(WAYS)('%s', (_, Accept, answer) => {
  const ask = (prepare, given, headers = {}, method = 'GET') =>
    sendOnce(
      serving((req, res) => answer(prepare(res), given)),
      { method, path: '/x', headers: { Accept, ...headers } },
    );

  test.each([202, 301, 302, 303, 307, 308])(
    "%i has the handler's self as Location, but never the request's URL",
    async (status) => {
      const job = { links: { self: '/jobs/é' } };
      const locationOf = async (prepare, given, method) =>
        (await ask(prepare, given, {}, method)).headers.location;
      expect(await locationOf((res) => res.status(status), job, 'POST')).toBe('/jobs/%C3%A9');
      expect(await locationOf((res) => res.status(status), job, 'GET')).toBe('/jobs/%C3%A9');
      expect(await locationOf((res) => res.status(status).location('/set'), job, 'POST')).toBe('/set');
      expect(await locationOf((res) => res.status(status), {}, 'GET')).toBeUndefined();
    },
  );

  const MODIFIED = 'Thu, 31 Jan 2030 12:00:00 GMT';
  describe.each([{}, { version: 1 }, { lockVersion: 1 }])('with %j and Last-Modified', (given) => {
    test.each([
      ['GET', { 'If-Modified-Since': MODIFIED }, 304],
      ['HEAD', { 'If-Modified-Since': MODIFIED }, 304],
      ['GET', { 'If-Modified-Since': 'Thu, 31 Jan 2030 11:59:59 GMT' }, 200],
      ['GET', { 'If-Modified-Since': MODIFIED, 'If-None-Match': '"other"' }, 200],
      ['GET', { 'If-None-Match': '*' }, 304],
      ['GET', { 'If-None-Match': '*', 'Cache-Control': 'no-cache' }, 304],
      ['POST', { 'If-Modified-Since': MODIFIED, 'If-None-Match': '*' }, 200],
    ])('%s with %j is %i', async (method, headers, status) => {
      const response = await ask((res) => res.set('Last-Modified', MODIFIED), given, headers, method);
      expect([response.status, response.headers['content-type']]).toEqual([
        status,
        status === 200 ? Accept : undefined,
      ]);
    });
  });

  test('an error is never 304', async () => {
    expect((await ask((res) => res.status(404), {}, { 'If-None-Match': '*' })).status).toBe(404);
  });

  test.each([204, 205])('%i has no content', async (status) => {
    expect(await ask((res) => res.status(status), {})).toMatchObject({ status, text: '' });
  });
});
