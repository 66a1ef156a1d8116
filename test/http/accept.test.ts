import { hal, halForms, siren } from 'express-hypermedia';
import supertest from 'supertest';
import {
  ALL_TYPES,
  get,
  HAL,
  HAL_FORMS,
  ION,
  JSON_LD,
  PROBLEM,
  sendOnce,
  serving,
  SIREN,
} from '../support/app';

const app = serving({ state: { a: 1 } }, { formatters: undefined });
const ask = (Accept, server = app) => sendOnce(server, { headers: Accept === undefined ? {} : { Accept } });

test.each([
  [undefined, HAL],
  ['', HAL],
  ['*/*', HAL],
  ['garbage', HAL],
  [';;,,=', HAL],
  ['application/ion+json;q=abc', HAL],
  ['application/*', HAL],
  ['application/json, text/plain, */*', 'application/json'],
  ['application/vnd.hal+json', 'application/vnd.hal+json'],
  ['APPLICATION/VND.SIREN+JSON', SIREN],
  ['application/hal+json;charset=utf-8', HAL],
  ['*/*;charset=utf-8', HAL],
  ['application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"', JSON_LD],
  ['application/ld+json;profile="a,b;q=0"', JSON_LD],
  ['application/ion+json; okta-version=1.0.0', ION],
  ['application/ion+json;q=0.9;v=2, application/hal+json;q=0.5', ION],
  ['application/ion+json, application/hal+json', ION],
  ['application/hal+json, application/ion+json;q=5', HAL],
  ['application/hal+json;q=0, application/vnd.hal+json;q=0, application/json;Q=0, */*', HAL_FORMS],
  ['text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2', HAL],
  ['application/prs.hal-forms+json;q=1.0, application/hal+json;q=0.9, text/html;q=0.6', HAL_FORMS],
])('Accept: %s gets %s', async (accept, type) => {
  const { status, headers } = await ask(accept);
  expect([status, headers['content-type'], headers.vary]).toEqual([200, type, 'Accept']);
});

test.each(['text/csv', 'text/html', '*/*;q=0', 'application/hal+json;q=0'])(
  'Accept: %s gets 406',
  async (accept) => {
    const { status, headers, body } = await ask(accept);
    expect([status, headers['content-type'], headers.vary]).toEqual([406, PROBLEM, 'Accept']);
    expect(body.available).toEqual([
      HAL,
      'application/vnd.hal+json',
      'application/json',
      HAL_FORMS,
      SIREN,
      ION,
      JSON_LD,
    ]);
  },
);

test('a write, or an error, gets the default rather than 406', async () => {
  await supertest(app).post('/x').accept('text/csv').expect(200).expect('Content-Type', HAL);
  await get(
    serving((req, res) => res.status(404).hal({})),
    '/x',
    'text/csv',
  )
    .expect(404)
    .expect('Content-Type', HAL);
});

test('the first formatter is the default', async () => {
  expect(
    (await ask('*/*', serving({}, { formatters: [siren(), hal(), halForms()] }))).headers['content-type'],
  ).toBe(SIREN);
});

test('a parameter that is offered does count', async () => {
  const formatters = [1, 2].map((v) => ({
    mediaTypes: [`application/x+json;v=${v}`],
    render: () => String(v),
  }));
  expect((await ask('application/x+json; v=2; other=1', serving({}, { formatters }))).text).toBe('2');
});

test('Vary keeps what was there', async () => {
  const varied = serving((req, res) => res.vary('Origin').hal({}), { linkHeader: false });
  const { headers } = await get(varied);
  expect([headers.vary, headers.link]).toEqual(['Origin, Accept', undefined]);
});

test.each(ALL_TYPES)('HEAD gives the headers of GET, in %s', async (Accept) => {
  const server = serving({ state: { a: 'é' } });
  const [full, head] = await Promise.all(
    ['GET', 'HEAD'].map((method) => sendOnce(server, { method, headers: { Accept, Host: 'h' } })),
  );
  expect([head.status, head.text]).toEqual([200, '']);
  expect([head.headers['content-type'], head.headers.link]).toEqual([
    full.headers['content-type'],
    full.headers.link,
  ]);
  expect([head.headers.etag, Number(head.headers['content-length'])]).toEqual([
    full.headers.etag,
    full.bytes.length,
  ]);
});
