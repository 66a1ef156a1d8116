import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import express from 'express';
import {
  apiDocumentation,
  checkVersion,
  defineResource,
  messages,
  paginate,
  readPage,
  resourceRouter,
  route,
  validate,
} from 'express-hypermedia';
import { z } from 'zod';
import {
  appWith,
  COLLECTION_JSON,
  HAL,
  HAL_FORMS,
  HTML,
  JSON_API,
  JSON_LD,
  listen,
  sendRaw,
  SIREN,
} from '../support/app';
import { ROOT } from '../support/programs';

/*
 * An API is crawled in a language that only puts brackets round each text. All of the API's own names and titles
 * begin with "zz", so any other word outside brackets is one of the library's that no catalogue could reach.
 */

const asked = new Set();
const translate = (text) => (asked.add(text), `«${text}»`);

function outsideBrackets(text) {
  const shorter = text.replace(/«[^«»]*»/g, ' ');
  return shorter === text ? text : outsideBrackets(shorter);
}

const schema = z.object({
  zzName: z.string().min(2).max(5).meta({ title: 'zzTitle', description: 'zzHint' }),
  zzSize: z.enum(['zzS', 'zzM']).default('zzS'),
  zzFlag: z.boolean().nullable(),
  zzOwner: z.int().min(1).max(9),
  zzRows: z.array(z.object({ zzAt: z.date() })).max(2),
  zzFree: z.record(z.string(), z.any()).optional(),
  zzSecret: z.string().optional().meta({ writeOnly: true }),
});
const upload = z.object({ zzFile: z.file().max(4).mime('image/png') });
const item = route('/zzthings/:zzId');
const choices = { zzOwner: { href: '/zzthings{?zzQ}', value: 'zzId', label: 'zzName' } };
const Thing = defineResource({
  type: 'ZzThing',
  title: 'zzThing',
  links: { self: item, zzOld: { href: '/zzold', deprecation: '/zzwhy' }, zzPeer: item },
  embedded: { zzPeer: { resource: () => Thing } },
  lockVersion: () => 1,
  forms: {
    zzEdit: { method: 'PUT', schema, choices, requireVersion: true },
    zzAttach: { method: 'POST', target: item.child('/zzfiles'), schema: upload },
    zzNever: { method: 'POST', target: item.child('/zznever'), when: () => false },
    zzMine: { method: 'POST', target: item.child('/zzmine'), permit: () => false },
  },
  collection: {
    href: '/zzthings',
    rel: 'zzthings',
    title: 'zzThings',
    query: z.object({ zzQ: z.boolean().optional() }),
    forms: { zzAdd: { method: 'POST', title: 'zzAdd', schema, choices } },
  },
});

const row = {
  zzId: 1,
  zzName: 'zz',
  zzSize: 'zzS',
  zzFlag: null,
  zzOwner: 1,
  zzRows: [{ zzAt: new Date(0) }],
  zzFree: {},
};
const answer = () => row;

const app = appWith(
  (inner) => {
    inner.use(apiDocumentation({ title: 'zzApi', resources: [Thing], openApi: { version: '1' } }));
    inner.use(
      resourceRouter(Thing, {
        limit: 5000,
        load: ({ params }) => params.zzId === '1' && row,
        list: ({ query }) => (query.zzQ ? { rows: [], total: 0 } : { rows: [row], total: 1 }),
        forms: { zzEdit: answer, zzAttach: answer, zzNever: answer, zzMine: answer, zzAdd: answer },
      }),
    );
    inner.get('/zzstream', (req, res) => res.halStream({}, [{}, {}]));
    inner.get('/zzpages', (req, res) =>
      res.hal(paginate(readPage(req, { outOfRange: 'conflict' }), { items: [], total: 0 })),
    );
    inner.put('/zznew', (req) => checkVersion(req, undefined, { required: true }));
    inner.post('/zzparsed', express.json(), validate({}));
    inner.post('/zzform', validate({ additionalProperties: false }, { urlencoded: true }));
  },
  { languages: ['x-brackets'], translate, collectLimit: 1 },
);

let server;
beforeAll(async () => {
  server = await listen(app);
});
afterAll(() => server.close());
afterEach(() => {
  expect(app.errors).toEqual([]);
  expect([...asked].filter((text) => !messages.includes(text) && !/^zz/.test(text))).toEqual([]);
});

const get = (path, Accept = HAL) => ({ path, headers: { Accept } });
const put = (path, headers = {}) => ({ method: 'PUT', path, headers });
const post = (body, type = 'application/json', path = '/zzthings', headers = {}) => ({
  method: 'POST',
  path,
  body,
  headers: { ...(type && { 'Content-Type': type }), ...headers },
});
const parts = (body, type = 'multipart/form-data; boundary=b') => post(body, type, '/zzthings/1/zzfiles');
const FILE = '--b\r\nContent-Disposition: form-data; name="zzFile"; filename="a"\r\n\r\n12345\r\n';

test.each([
  [404, get('/zznowhere')],
  [404, get('/zzthings/2')],
  [405, put('/zzthings')],
  [406, get('/zzthings', 'text/csv')],
  [406, get('/zzstream', HTML)],
  [400, get('/zzthings?page=0')],
  [400, get('/zzthings?page=1&page=2')],
  [400, get('/zzthings?embed=zzno')],
  [400, get('/zzthings?zzQ=zz')],
  [400, get('/zzthings?__proto__=1')],
  [409, get('/zzpages?page=3')],
  [403, post('', '', '/zzthings/1/zzmine')],
  [409, post('', '', '/zzthings/1/zznever')],
  [428, put('/zzthings/1')],
  [412, put('/zzthings/1', { 'If-Match': '"0"' })],
  [412, put('/zzthings/1', { 'If-None-Match': '*' })],
  [412, put('/zznew', { 'If-Match': '*' })],
  [428, put('/zznew')],
  [413, post(' '.repeat(5001))],
  [415, post('1', 'text/csv')],
  [415, post('1', '')],
  [415, post('a=1', 'application/x-www-form-urlencoded')],
  [415, post('{}', 'application/x-www-form-urlencoded', '/zzform')],
  [415, post('{}', 'application/json; charset=zz')],
  [415, post('{}', undefined, undefined, { 'Content-Encoding': 'zz' })],
  [400, post(gzipSync('{}').subarray(3), undefined, undefined, { 'Content-Encoding': 'gzip' })],
  [400, post(Buffer.from([0x7b, 0xff, 0x7d]))],
  [400, post('{')],
  [400, post('{', undefined, '/zzparsed')],
  [400, post('[12345678901234567890]')],
  [400, post('['.repeat(65) + ']'.repeat(65))],
  [400, post(`{"${'z'.repeat(1001)}":1}`)],
  [400, post('{"zz":1}', SIREN)],
  [400, post('[]', JSON_LD)],
  [400, post('{}', JSON_API)],
  [400, post('{"data":{"relationships":{"zz":1}}}', JSON_API)],
  [400, post('{}', COLLECTION_JSON)],
  [400, post('{"template":{"data":[{}]}}', COLLECTION_JSON)],
  [400, parts('--b', 'multipart/form-data')],
  [400, parts(FILE)],
  [422, parts(`${FILE}--b--`)],
  [422, post('5')],
  [422, post('{"zz_size":"zzM","zzName":"z","zzFlag":1,"zzOwner":10,"zzRows":[{"zzAt":1},{},3]}')],
  [422, post(`${'z'.repeat(400)}=1`, 'application/x-www-form-urlencoded', '/zzform')],
])('every word of problem %#, a %i, is translated', async (status, request) => {
  const response = await sendRaw(server.origin, request);
  expect(response.status).toBe(status);
  const isPage = response.body === undefined;
  const { title, detail, errors = [] } = response.body ?? {};
  const texts = isPage
    ? [/<p class="lead">(.*?)<\/p>/.exec(response.text)[1]]
    : [title, detail, ...errors.map((error) => error.detail)];
  for (const text of texts) expect(outsideBrackets(text)).toBe(' ');
});

/** Names that HTTP, the formats and JSON Schema have fixed. They are the same in every language. */
const TERMS = new Set(
  `GET PUT PATCH POST If Match None UTC null true false self collection search item first prev next last page pages limit count total embed docs
  string integer boolean object date time application json merge patch multipart form data image png`
    .toLowerCase()
    .split(/\s+/),
);

test.each(['/zzthings', '/zzthings?zzQ=true', '/zzthings/1', '/zznowhere', '/docs'])(
  'every word of the page at %s is translated',
  async (path) => {
    const { text } = await sendRaw(server.origin, get(path, HTML));
    const page = text.replace(
      /<(script|style)>.*?<\/\1>|<button[^>]* data-accept="[^"][^>]*>.*?<\/button>/gs,
      '',
    );
    const labels = [...page.matchAll(/ (?:aria-label|placeholder|alt|value)="([^"]*)"/g)].map(
      ([, label]) => label,
    );
    const shown = outsideBrackets([page.replace(/<[^>]*>/g, ' '), ...labels].join(' '));
    const words = shown.replace(/&\w+;|zz ?\w*|\d{4}-\d\d-\d\dT[\d:.]+Z/gi, ' ').match(/[a-z]{2,}/gi) ?? [];
    expect([...new Set(words)].filter((word) => !TERMS.has(word.toLowerCase()))).toEqual([]);

    const forScript = JSON.parse(/ data-words="([^"]*)"/.exec(text)[1].replaceAll('&quot;', '"'));
    expect(Object.values(forScript).filter((word) => outsideBrackets(word) !== ' ')).toEqual([]);
  },
);

test.each([
  ['/zzthings', HAL_FORMS],
  ['/zzthings', SIREN],
  ['/zzthings', JSON_LD],
  ['/docs', JSON_LD],
  ['/docs/openapi.json', HAL],
])('every label at %s in %s is translated', async (path, accept) => {
  const labels = [];
  JSON.parse((await sendRaw(server.origin, get(path, accept))).text, (key, value) => {
    if (/(?:^|:)(?:title|description|summary|prompt|detail)$/.test(key) && typeof value === 'string') {
      labels.push(value);
    }
    return value;
  });
  expect(labels.length).toBeGreaterThan(1);
  const isName = (label) => /^(?:zz[\w.]*|Entrypoint|search|rdfs:\w+)$/i.test(label);
  expect(labels.filter((label) => outsideBrackets(label).trim() && !isName(label))).toEqual([]);
});

describe('the source', () => {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => [
      name.replaceAll('\\', '/'),
      readFileSync(join(ROOT, 'src', name), 'utf8').replace(/\/\*.*?\*\//gs, ''),
    ]);
  const having = (pattern) => sources.filter(([, text]) => pattern.test(text)).map(([name]) => name);

  test("gives a problem no detail but a phrase, or another library's message", () => {
    expect(having(/new Problem\(\s*\{[^}]*\b(?:detail|title)\b/)).toEqual(['express/errors/to-problem.ts']);
  });

  test("passes none of its own words off as the application's", () => {
    expect(having(/\b(?:authored|verbatim)\(\s*['"`]/)).toEqual([]);
  });
});
