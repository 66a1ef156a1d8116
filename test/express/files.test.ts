import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import express from 'express';
import { readBody, validate } from 'express-hypermedia';
import * as v from 'valibot';
import { z } from 'zod';
import { HAL_FORMS, ION, JSON_LD, listen, render, sendRaw, serving, SIREN } from '../support/app';
import { MULTIPART, multipartOf, withFilesRead } from '../support/multipart';

const EVERY_BYTE = Buffer.concat([Buffer.from('\r\n--X\r\n'), Buffer.from([...Array(256).keys()])]);
const BINARY = { type: 'string', format: 'binary' };
const png = (size, name = 'a.png', type = 'image/png') => new File([Buffer.alloc(size, 1)], name, { type });

let server;
let middleware;
let hasRun;
beforeAll(async () => {
  const app = serving([
    (req, res, next) => express.Router().use(middleware)(req, res, next),
    (req, res, next) => {
      hasRun = true;
      withFilesRead(req.body).then((body) => res.json({ body }), next);
    },
  ]);
  server = await listen(app);
});
afterAll(() => server.close());

function use(given) {
  [middleware, hasRun] = [given, false];
}

async function upload(given, pairs, method = 'POST') {
  use(given);
  const body = new FormData();
  for (const [name, value] of pairs) body.append(name, value);
  return (await fetch(server.origin, { method, body })).json();
}

async function sendBytes(given, body, headers = {}) {
  use(given);
  const all = { 'Content-Type': MULTIPART, Connection: 'keep-alive', ...headers };
  return (await sendRaw(server.origin, { method: 'POST', headers: all, body })).body;
}

const SCHEMAS = [
  [
    'JSON Schema',
    {
      required: ['doc'],
      properties: {
        doc: BINARY,
        photo: {
          ...BINARY,
          minLength: 2,
          maxLength: 100,
          anyOf: [{ contentMediaType: 'image/png' }, { contentMediaType: 'image/gif' }],
        },
        scans: { type: 'array', items: BINARY, maxItems: 2, uniqueItems: true },
        lines: { type: 'array', items: { properties: { photo: BINARY, qty: { type: 'integer' } } } },
        tags: { type: 'array', items: { type: 'string' } },
        note: { type: 'string' },
        at: { properties: { zip: { type: 'integer' } } },
      },
    },
  ],
  [
    'Zod',
    z.object({
      doc: z.file(),
      photo: z.file().min(2).max(100).mime(['image/png', 'image/gif']).optional(),
      scans: z.array(z.file()).max(2).optional(),
      lines: z.array(z.object({ photo: z.file(), qty: z.int() })).optional(),
      tags: z.array(z.string()).optional(),
      note: z.string().optional(),
      at: z.object({ zip: z.int() }).optional(),
    }),
  ],
];

describe.each(SCHEMAS)('with %s', (_, schema) => {
  const check = validate(schema, { multipart: true });
  const doc = ['doc', png(1)];
  const read = { name: 'a.png', type: 'image/png', hex: '01' };

  test('the handler gets files beside the other fields', async () => {
    const pairs = [
      ['doc', new File([EVERY_BYTE], 'Relatório "年报" 100%.pdf', { type: 'application/pdf' })],
      ['scans', png(1)],
      ['lines[0][photo]', png(1)],
      ['lines[0][qty]', '2'],
      ['tags', 'Zoë \uFFFD'],
      ['at.zip', '47'],
    ];
    expect((await upload(check, pairs)).body).toEqual({
      doc: { name: 'Relatório "年报" 100%.pdf', type: 'application/pdf', hex: EVERY_BYTE.toString('hex') },
      scans: [read],
      lines: [{ photo: read, qty: 2 }],
      tags: ['Zoë \uFFFD'],
      at: { zip: 47 },
    });
  });

  test('files keep their order, and a file may be empty', async () => {
    const { body } = await upload(check, [
      ['doc', png(0)],
      ['scans', png(300_000, 'b')],
      ['scans', png(1, 'a')],
    ]);
    expect([body.doc.hex, ...body.scans.map(({ name, hex }) => [name, hex.length / 2])]).toEqual([
      '',
      ['b', 300_000],
      ['a', 1],
    ]);
  });

  test.each([2, 100])('a file of %i bytes is within its bounds', async (size) => {
    expect((await upload(check, [doc, ['photo', png(size)]])).body.photo.hex).toHaveLength(2 * size);
  });

  test.each([
    [[doc, ['photo', png(101)]], 'photo must be a file of at most 100 bytes'],
    [[doc, ['photo', png(1)]], 'photo must be a file of at least 2 bytes'],
    [[doc, ['photo', png(0)]], 'photo must not be empty'],
    [[doc, ['photo', png(5, 'a.png', 'text/html')]], 'photo must be a file of the type image/png, image/gif'],
    [[doc, ['scans', png(1)], ['scans', png(1)], ['scans', png(1)]], 'scans must have at most 2 items'],
    [[doc, ['scans', png(1)], ['scans', 'text']], 'scans[1] must be a file'],
    [[['doc', 'text']], 'doc must be a file'],
    [[doc, doc], 'doc must be a file'],
    [[['doc', '']], 'doc is required'],
    [[['note', 'a']], 'doc is required'],
    [[doc, ['note', png(1)]], 'note must not be a file'],
  ])('%#: %j is refused: %s', async (pairs, detail) => {
    expect([await upload(check, pairs), hasRun]).toMatchObject([{ status: 422, detail }, false]);
  });

  test('a control with no file chosen is absent', async () => {
    const empty = (name) => [`name="${name}"; filename=""`, '', 'Content-Type: application/octet-stream'];
    const body = multipartOf(
      ['name="doc"; filename="a.png"', '\x01', 'Content-Type: image/png'],
      empty('photo'),
      empty('scans'),
    );
    expect(await sendBytes(check, body)).toEqual({ body: { doc: read } });
    expect((await sendBytes(check, multipartOf(empty('doc')))).detail).toBe('doc is required');
  });

  test.each(['application/json', ION])(
    "Ion's file objects are read from %s, and text is no file",
    async (type) => {
      const file = { type: 'file', name: 'dir/a.png', mediatype: 'image/png', value: 'AQ' };
      const send = (state) => sendBytes(check, JSON.stringify(state), { 'Content-Type': type });
      expect(await send({ doc: file, scans: [file] })).toEqual({ body: { doc: read, scans: [read] } });
      expect((await send({ doc: 'AQ' })).detail).toBe('doc must be a file');
      expect((await send({ doc: { ...file, value: 'A Q!' } })).detail).toBe('doc must be a file');
    },
  );

  test('a form draws them', async () => {
    const forms = { f: { method: 'POST', schema, values: { doc: 'stored.pdf' } } };
    const documentIn = (mediaType) => render({ forms }, mediaType);
    const contentType = 'multipart/form-data';

    const template = (await documentIn(HAL_FORMS))._templates.f;
    expect(template.contentType).toBe(contentType);
    expect(template.properties.slice(0, 3)).toEqual([
      { name: 'doc', type: 'file', required: true },
      { name: 'photo', type: 'file' },
      { name: 'scans', type: 'file' },
    ]);

    const [action] = (await documentIn(SIREN)).actions;
    expect(action.type).toBe(contentType);
    expect(action.fields.slice(0, 3)).toEqual([
      { name: 'doc', type: 'file', value: '', required: true },
      { name: 'photo', type: 'file', value: '', accept: 'image/png,image/gif' },
      { name: 'scans', type: 'file', value: '', multiple: true },
    ]);

    expect((await documentIn(ION)).f.value.slice(0, 3)).toMatchObject([
      { type: 'file' },
      { type: 'file' },
      { etype: 'file' },
    ]);

    const [operation] = (await documentIn(JSON_LD))['hydra:operation'];
    expect(operation['hydra:expectsHeader']['hydra:possibleValue']).toBe(contentType);
  });
});

test.each([
  [
    'Valibot',
    toStandardJsonSchema(v.object({ doc: v.pipe(v.file(), v.maxSize(5), v.mimeType(['image/png'])) })),
  ],
  ['ArkType', type({ doc: 'File' })],
  ['a range of types', { properties: { doc: { ...BINARY, contentMediaType: 'image/*' } } }],
  ['any bytes', { properties: { doc: { ...BINARY, contentMediaType: 'application/octet-stream' } } }],
  ['a nullable file', { properties: { doc: { anyOf: [BINARY, { type: 'null' }] } } }],
])('a file field of %s works', async (_, schema) => {
  expect((await upload(validate(schema, { multipart: true }), [['doc', png(1)]])).body.doc.hex).toBe('01');
  expect((await render({ forms: { f: { method: 'POST', schema } } }, SIREN)).actions[0]).toMatchObject({
    type: 'multipart/form-data',
    fields: [{ type: 'file' }],
  });
});

test('where files are not read, a binary string is a string', async () => {
  const check = validate({ properties: { doc: BINARY } });
  expect(await sendBytes(check, '{"doc":"AQ"}', { 'Content-Type': 'application/json' })).toEqual({
    body: { doc: 'AQ' },
  });
});

describe('a multipart body', () => {
  const reading = (options = {}) => readBody({ multipart: true, ...options });
  const file = (size, name = 'a') => [`name="f"; filename="${name}"`, Buffer.alloc(size)];
  const ofSize = (size) => multipartOf(file(size - multipartOf(file(0)).length));
  const CHUNKED = { 'Transfer-Encoding': 'chunked' };

  test.each([[readBody()], [validate({}, { urlencoded: true })], [[reading(), validate({})]]])(
    'needs the consent of each reader (%#)',
    async (given) => {
      expect([await upload(given, [['a', 'b']]), hasRun]).toMatchObject([{ status: 415 }, false]);
    },
  );

  test('is listed among the types that work', async () => {
    expect((await sendBytes(reading(), 'a', { 'Content-Type': 'text/csv' })).available).toContain(
      'multipart/form-data',
    );
  });

  test.each([
    ['filename="../../etc/passwd"', 'passwd'],
    ['filename="C:\\Users\\Zoë\\a b.txt"', 'a b.txt'],
    ['filename=".."', ''],
    ['filename="a%0D%0Ab%20c"', 'ab%20c'],
    [`filename*=UTF-8''Zo%C3%AB%2F%E2%82%AC.txt`, '€.txt'],
  ])('with %s gives the name %j', async (parameter, name) => {
    expect((await sendBytes(reading(), multipartOf([`name="f"; ${parameter}`, 'x']))).body.f.name).toBe(name);
  });

  test.each(
    [
      [
        'a declared charset',
        reading(),
        multipartOf([
          'name="é"',
          Buffer.from('Zoë', 'latin1'),
          'Content-Type: text/plain; charset=ISO-8859-1',
        ]),
      ],
      ['a preamble and an epilogue', reading(), `before\r\n${multipartOf(['name="é"', 'Zoë'])}after`],
      ['gzip', reading(), gzipSync(multipartOf(['name="é"', 'Zoë'])), { 'Content-Encoding': 'gzip' }],
      [
        'bytes that express.raw read',
        [express.raw({ type: '*/*' }), reading()],
        multipartOf(['name="é"', 'Zoë']),
      ],
    ].map(([name, given, body, headers = {}]) => [name, given, body, headers]),
  )('with %s is read', async (_, given, body, headers) => {
    expect(await sendBytes(given, body, headers)).toEqual({ body: { é: 'Zoë' } });
  });

  test('is read when it comes a byte at a time', async () => {
    use(reading());
    const bytes = multipartOf(['name="a"', '\uFFFD'], ['name="f"; filename="é"', EVERY_BYTE]);
    const body = Readable.toWeb(Readable.from([...bytes].map((byte) => Buffer.of(byte))));
    const response = await fetch(server.origin, {
      method: 'POST',
      headers: { 'Content-Type': MULTIPART },
      body,
      duplex: 'half',
    });
    expect((await response.json()).body).toMatchObject({
      a: '\uFFFD',
      f: { name: 'é', hex: EVERY_BYTE.toString('hex') },
    });
  });

  test.each([
    ['limit of 2048 bytes', { limit: '2kb' }, 2048, ofSize],
    ['limit of 4096 bytes', { limit: 10, uploadLimit: '4kb' }, 4096, ofSize],
    [
      'text in the body is larger than the limit of 10 bytes',
      { limit: 10, uploadLimit: 999 },
      10,
      (n) => multipartOf(['name="a"', 'a'.repeat(n)]),
    ],
    [
      'text in the body',
      { limit: 10, uploadLimit: 999 },
      10,
      (n) => multipartOf(...Array(n).fill(['name="a"', 'a'])),
    ],
    ['more than 20 files', {}, 20, (n) => multipartOf(...Array(n).fill(file(1)), file(0, ''))],
    ['more than 2 files', { maxFiles: 2 }, 2, (n) => multipartOf(...Array(n).fill(file(1)))],
    ['more than 1000 parts', {}, 1000, (n) => multipartOf(...Array(n).fill(['name="a"', '']))],
    ['more than 3 parts', { maxParts: 3 }, 3, (n) => multipartOf(...Array(n).fill(file(1)))],
  ])('passes at its bound, and past it gets "%s"', async (detail, options, bound, bodyOf) => {
    for (const headers of [{}, CHUNKED]) {
      expect(await sendBytes(reading(options), bodyOf(bound), headers)).toHaveProperty('body');
      expect([await sendBytes(reading(options), bodyOf(bound + 1), headers), hasRun]).toMatchObject([
        { status: 413, detail: expect.stringContaining(detail) },
        false,
      ]);
    }
  });

  test.each([
    ['names no boundary', multipartOf(file(1)), 'multipart/form-data'],
    ['names no boundary', multipartOf(file(1)), `multipart/form-data; boundary=${'x'.repeat(300)}`],
    ['ends before its closing boundary', multipartOf(file(1)), 'multipart/form-data; boundary=other'],
    ['ends before its closing boundary', '{"a":1}', MULTIPART],
    ['has no name', multipartOf(['filename="a"', 'x']), MULTIPART],
    [
      'has no name',
      `--XX\r\nContent-Type: text/plain\r\n\r\nx\r\n${multipartOf(['name="a"', 'b'])}`,
      MULTIPART,
    ],
    ['has no name', '--XX\r\nContent-Disposition: attachment; name="a"\r\n\r\nx\r\n--XX--\r\n', MULTIPART],
    ['"a" is not valid text', multipartOf(['name="a"', Buffer.from('Zoë', 'latin1')]), MULTIPART],
    [
      'Content-Transfer-Encoding "base64"',
      multipartOf([...file(1), 'Content-Transfer-Encoding: base64']),
      MULTIPART,
    ],
    ['"__proto__" is not allowed', multipartOf(['name="__proto__"', 'x']), MULTIPART],
  ])('%#: is a 400 that says "%s"', async (detail, body, type) => {
    expect([await sendBytes(reading(), body, { 'Content-Type': type }), hasRun]).toMatchObject([
      { status: 400, detail: expect.stringContaining(detail) },
      false,
    ]);
  });

  test('is a 400 wherever it stops', async () => {
    const whole = multipartOf(['name="a"', 'b'], file(3), ['name="c"', 'd']);
    const statuses = new Set();
    for (let end = 1; end < whole.length - 2; end++) {
      statuses.add((await sendBytes(reading(), whole.subarray(0, end))).status);
    }
    expect([...statuses]).toEqual([400]);
  });
});

test('the options are checked', () => {
  expect(() => readBody({ maxFiles: -1 })).toThrow('readBody: maxFiles is -1');
  expect(() => validate({}, { uploadLimit: 'big' })).toThrow('validate: uploadLimit is "big"');
});
