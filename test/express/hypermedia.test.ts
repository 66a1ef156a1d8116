import express from 'express';
import { deprecate, hal, hypermedia, invalidate, jsonApi, Problem, siren } from 'express-hypermedia';
import supertest from 'supertest';
import { appWith, get, HAL, JSON_API, serving, SIREN } from '../support/app';

test.each([
  [{ format: [] }, 'format is not a known key'],
  [{ formatters: [] }, 'formatters is an array. Give an array of at least one formatter.'],
  [{ formatters: [hal] }, 'formatters[0] is a function'],
  [{ formatters: [{ mediaTypes: ['*/*'], render() {} }] }, 'formatters[0].mediaTypes has "*/*"'],
  [{ formatters: [hal(), hal()] }, 'formatters[1] writes application/hal+json, as an earlier one does'],
  [{ baseUrl: 'example.com' }, 'baseUrl is "example.com"'],
  [{ baseUrl: 'https://example.com/?a' }, 'baseUrl is "https://example.com/?a"'],
  [{ absolute: 'yes' }, 'absolute is "yes"'],
  [{ omitQuery: 'key' }, 'omitQuery is "key"'],
  [{ curies: { shop: 'https://shop.example/' } }, 'curies.shop is "https://shop.example/"'],
  [{ linkHeader: { maxBytes: -1 } }, 'linkHeader.maxBytes is -1'],
])('hypermedia(%j) is a TypeError', (options, message) => {
  expect(() => hypermedia(options)).toThrow(`hypermedia: ${message}`);
});

test('it says so when it is used without being called', async () => {
  const app = serving(hypermedia);
  await get(app).expect(500);
  expect(String(app.errors[0])).toContain('app.use(hypermedia())');
});

test('it reads no body', async () => {
  const app = serving(async (req, res) => res.send((await req.toArray()).join('')));
  expect((await supertest(app).post('/x').send({ a: 1 })).text).toBe('{"a":1}');
});

describe.each(['/v2', '/'])('a second hypermedia() on a router at %s', (mount) => {
  const answer = (req, res) => res.hal({});
  const at = (path) => `${mount}/${path}`.replace('//', '/');
  const app = appWith(
    (app) => {
      const router = express.Router().use(hypermedia({ formatters: [siren(), jsonApi()] }));
      router.get('/in', answer).use('/deep', express.Router().get('/', answer));
      router.get('/error', (req, res, next) => next(new Problem({ status: 409 })));
      app.use(mount, router).get(at('out'), answer).use(at('sibling'), express.Router().get('/', answer));
    },
    { formatters: [hal()] },
  );

  test.each([
    ['in', SIREN],
    ['deep', SIREN],
    ['out', HAL],
    ['sibling', HAL],
  ])('answers /%s in %s', async (path, type) => {
    await get(app, at(path), '*/*').expect(200).expect('Content-Type', type);
  });

  test("decides the format of the router's errors", async () => {
    await get(app, at('error'), JSON_API).expect(409).expect('Content-Type', JSON_API);
  });
});

test('201 makes self the Location, unless that is set', async () => {
  const locationOf = async (prepare) =>
    (await supertest(serving((req, res) => prepare(res).hal({ links: { self: '/é' } }))).post('/x')).headers
      .location;
  expect(await locationOf((res) => res.status(201))).toBe('/%C3%A9');
  expect(await locationOf((res) => res.status(201).location('/own'))).toBe('/own');
  expect(await locationOf((res) => res)).toBeUndefined();
});

test('invalidate adds links that the budget never drops, with or without res.hal', async () => {
  for (const end of [(res) => res.hal({ links: { self: '/1' } }), (res) => res.status(204).end()]) {
    const handler = (req, res) => {
      invalidate(res, '/a b', '/c', '/c');
      end(res);
    };
    const { headers } = await supertest(serving(handler, { linkHeader: { maxBytes: 10 } })).put('/x');
    expect(headers.link).toBe('</a%20b>; rel="invalidates", </c>; rel="invalidates"');
  }
});

describe('deprecate', () => {
  test('sends the headers of RFC 9745 and RFC 8594', async () => {
    const middleware = deprecate({ since: '2027-01-01', sunset: new Date('2027-07-01'), link: '/why' });
    expect((await get(serving([middleware, (req, res) => res.hal({})]))).headers).toMatchObject({
      deprecation: '@1798761600',
      sunset: 'Thu, 01 Jul 2027 00:00:00 GMT',
      link: '</why>; rel="deprecation", </x>; rel="self"',
    });
  });

  test.each([
    [{}, 'since is undefined'],
    [{ since: '1/2/2027' }, 'since is "1/2/2027"'],
    [{ since: '2027-01-01', sunset: '2026-01-01' }, 'sunset is before since'],
  ])('refuses %j', (options, message) => {
    expect(() => deprecate(options)).toThrow(`deprecate: ${message}`);
  });
});
