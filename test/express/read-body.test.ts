import { deflateSync, gzipSync } from 'node:zlib';
import express from 'express';
import { readBody, validate } from 'express-hypermedia';
import { echoing, HAL, sendOnce, SIREN } from '../support/app';

const JSON_TYPE = 'application/json';
const FORM = 'application/x-www-form-urlencoded';
const TEXT = '{"name":"Zoë €"}';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

function send(type, body, { middleware = readBody(), method = 'POST', ...headers } = {}) {
  return sendOnce(echoing(middleware), {
    method,
    body,
    headers: { ...(type && { 'Content-Type': type }), ...headers },
  });
}

test.each(
  [
    ['plain JSON', JSON_TYPE, TEXT],
    ['any +json type', 'application/merge-patch+json', TEXT],
    ['an upper-case type', 'APPLICATION/JSON; Charset="UTF-8"', TEXT],
    ['CRLF', JSON_TYPE, '{\r\n"name": "Zoë €"\r\n}\r\n'],
    ['a byte-order mark', JSON_TYPE, `\ufeff${TEXT}`],
    ['UTF-16LE with a mark', JSON_TYPE, utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE with a mark', `${JSON_TYPE}; charset=utf-16`, utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16LE with none', JSON_TYPE, utf16(TEXT)],
    ['UTF-16BE with none', `${JSON_TYPE}; charset=utf-16`, utf16(TEXT).swap16()],
    [
      'a declared code page',
      `${JSON_TYPE}; charset=windows-1252`,
      Buffer.from('{"name":"Zo\xeb \x80"}', 'latin1'),
    ],
    ['gzip', JSON_TYPE, gzipSync(TEXT), { 'Content-Encoding': 'gzip' }],
    ['deflate', JSON_TYPE, deflateSync(TEXT), { 'Content-Encoding': 'deflate' }],
    ['chunks', JSON_TYPE, TEXT, { 'Transfer-Encoding': 'chunked' }],
    ['a body on DELETE', JSON_TYPE, TEXT, { method: 'DELETE' }],
    ['a form', FORM, 'name=Zo%C3%AB+%E2%82%AC\r\n', { middleware: readBody({ urlencoded: true }) }],
    [
      'a form in a code page',
      `${FORM}; charset=windows-1252`,
      'name=Zo%EB+%80',
      { middleware: readBody({ urlencoded: true }) },
    ],
    [
      'what express.json parsed',
      JSON_TYPE,
      '{"name":"Zoë €","_links":{}}',
      { middleware: [express.json(), readBody()] },
    ],
    [
      'what express.json skipped',
      SIREN,
      `{"properties":${TEXT}}`,
      { middleware: [express.json(), readBody()] },
    ],
    ['what express.raw read', JSON_TYPE, TEXT, { middleware: [express.raw({ type: '*/*' }), readBody()] }],
    ['what express.text read', JSON_TYPE, TEXT, { middleware: [express.text({ type: '*/*' }), readBody()] }],
    ['what readBody read', SIREN, `{"properties":${TEXT}}`, { middleware: [readBody(), validate({})] }],
  ].map(([name, type, body, options = {}]) => [name, type, body, options]),
)('reads %s', async (_, type, body, options) => {
  expect((await send(type, body, options)).body).toEqual({ body: { name: 'Zoë €' } });
});

test.each([
  ['an empty body', JSON_TYPE, '', {}],
  ['an empty body with no type', undefined, '', {}],
  ['an empty chunked body', 'text/csv', '', { 'Transfer-Encoding': 'chunked' }],
  ['a type on a bodiless GET', 'text/csv', undefined, { method: 'GET' }],
])('%s is no state', async (_, type, body, options) => {
  expect((await send(type, body, options)).body).toEqual({ body: {} });
});

test.each(
  [
    [400, 'It is not valid JSON', JSON_TYPE, '{"a":'],
    [400, 'at position 7', JSON_TYPE, '{"a":1,}'],
    [400, 'It is not valid UTF-8', JSON_TYPE, Buffer.from('{"a":"\xeb"}', 'latin1')],
    [400, 'It is not valid UTF-16LE', JSON_TYPE, utf16('{"a":"\ud800"}')],
    [400, 'It is not valid US-ASCII', `${JSON_TYPE}; charset=us-ascii`, TEXT],
    [400, 'It is not valid UTF-8', FORM, 'a=%EB', { middleware: readBody({ urlencoded: true }) }],
    [400, 'It is not valid gzip', JSON_TYPE, TEXT, { 'Content-Encoding': 'gzip' }],
    [400, 'more than 64 levels', JSON_TYPE, nested(65)],
    [400, 'more than 64 levels', JSON_TYPE, nested(65), { middleware: [express.json(), readBody()] }],
    [400, '9007199254740993 would lose digits', JSON_TYPE, '{"id":9007199254740993}'],
    [400, 'would lose digits', JSON_TYPE, '{"id":9007199254740993.0}'],
    [400, '1e999 would lose digits', JSON_TYPE, '{"id":1e999}'],
    [400, '"__proto__" is not allowed', JSON_TYPE, '{"a":[{"__pro\\u0074o__":{"admin":true}}]}'],
    [400, '"__proto__" is not allowed', FORM, '__proto__=1', { middleware: readBody({ urlencoded: true }) }],
    [400, 'not a Siren document', SIREN, '{"qty":2}'],
    [413, 'limit of 10 bytes', JSON_TYPE, TEXT, { middleware: readBody({ limit: 10 }) }],
    [
      413,
      'limit of 1024 bytes',
      JSON_TYPE,
      gzipSync(' '.repeat(2000)),
      { middleware: readBody({ limit: '1kb' }), 'Content-Encoding': 'gzip' },
    ],
    [413, 'limit of 1048576 bytes', JSON_TYPE, '', { 'Content-Length': 1048577 }],
    [415, '"text/csv" is not accepted', 'text/csv', 'a,b'],
    [415, 'no Content-Type', undefined, TEXT],
    [415, 'with curl, use --json', FORM, TEXT],
    [415, 'JSON, but it is labelled as a form', FORM, TEXT, { middleware: readBody({ urlencoded: true }) }],
    [
      415,
      'is not accepted',
      FORM,
      'a=1',
      { middleware: [express.urlencoded({ extended: false }), readBody()] },
    ],
    [415, 'charset "klingon"', `${JSON_TYPE}; charset=klingon`, TEXT],
    [415, 'charset "utf-32"', JSON_TYPE, Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0])],
    [415, 'Content-Encoding "lzma"', JSON_TYPE, TEXT, { 'Content-Encoding': 'lzma' }],
  ].map(([status, detail, type, body, options = {}]) => [status, detail, type, body, options]),
)('%#: answers %i, %s', async (status, detail, type, body, options) => {
  const response = await send(type, body, options);
  expect(response.body).toMatchObject({ status, detail: expect.stringContaining(detail) });
  expect(response.status).toBe(status);
});

test('64 levels, brackets in strings and long fractions are fine', async () => {
  for (const body of [
    nested(64),
    `["${'['.repeat(99)}\\"["]`,
    '[0.10000000000000001, 9007199254740992, 100000000000000000000]',
  ]) {
    expect((await send(JSON_TYPE, body)).body.body).toEqual(JSON.parse(body));
  }
});

test('415 lists the types that work', async () => {
  const { body, headers } = await send('text/csv', 'a', { method: 'PATCH' });
  expect(body.available).toEqual(expect.arrayContaining([JSON_TYPE, HAL, SIREN]));
  expect([headers.accept, headers['accept-patch']]).toEqual([
    body.available.join(', '),
    body.available.join(', '),
  ]);
});

test.each([[readBody()], [express.json()]])('malformed JSON is not quoted back (%#)', async (middleware) => {
  const { status, text } = await send(JSON_TYPE, '{"pin": s3cret}', { middleware });
  expect([status, text.includes('3cret')]).toEqual([400, false]);
});

test('a HAL document is checked without its controls', async () => {
  const middleware = validate({ properties: { qty: {} }, additionalProperties: false });
  expect(
    (await send(HAL, '{"qty":2,"_links":{},"_templates":{}}', { middleware, method: 'PUT' })).body.body,
  ).toEqual({ qty: 2 });
});

test('no dotted name reaches a prototype', async () => {
  const middleware = validate({ properties: { a: { type: 'object' }, constructor: { type: 'object' } } });
  const { body } = await send(
    JSON_TYPE,
    '{"a.__proto__":{"bad":1},"constructor.prototype":{"bad":1},"__proto__.bad":1}',
    { middleware },
  );
  expect(body.body.constructor).toEqual({ prototype: { bad: 1 } });
  expect({}.bad).toBeUndefined();
});

test('options are checked', () => {
  expect(() => readBody({ limit: 'big' })).toThrow('readBody: limit is "big"');
  expect(() => validate({}, { urlEncoded: true })).toThrow('validate: urlEncoded is not a known key');
});
