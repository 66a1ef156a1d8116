import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { readBody, validate } from 'express-hypermedia';
import supertest from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { echoing, render, sendOnce, serving, SIREN } from '../support/app';
import { MULTIPART, multipartOf, withFilesRead } from '../support/multipart';

const multipart = { multipart: true };
const hex = (text) => Buffer.from(text, 'hex');

async function send(middleware, ...parts) {
  const app = serving([middleware, (req, res) => withFilesRead(req.body).then((body) => res.json({ body }))]);
  const headers = { 'Content-Type': MULTIPART };
  return (await sendOnce(app, { method: 'POST', headers, body: multipartOf(...parts) })).body;
}

describe('the charset of a text part', () => {
  const reading = readBody(multipart);
  const inCharset = (charset, bytes) => [
    'name="a"',
    hex(bytes),
    `Content-Type: text/plain; charset=${charset}`,
  ];

  test.each([
    ['windows-1251', 'c4e0', 'Да'],
    ['windows-1252', '80', '€'],
    ['"Shift_JIS"', '8341', 'ア'],
    ['utf-16', 'feff0041', 'A'],
    ['utf-8', '4100', 'A\0'],
  ])('%s is decoded', async (charset, bytes, a) => {
    expect(await send(reading, ['name="b"', 'é'], inCharset(charset, bytes))).toEqual({
      body: { a, b: 'é' },
    });
  });

  test('may be named by a _charset_ field', async () => {
    const { body } = await send(reading, ['name="_charset_"', 'KOI8-R'], ['name="a"', hex('e4c1')]);
    expect(body.a).toBe('Да');
  });

  test.each([
    [400, [inCharset('us-ascii', 'e9')]],
    [
      400,
      [
        ['name="f"; filename="f"', hex('efbfbd')],
        ['name="a"', hex('e9')],
      ],
    ],
    [400, [['name="a"', hex('efbfbde9')]]],
    [415, [inCharset('klingon', '41')]],
  ])('%#: bytes that cannot be decoded are a %i', async (status, parts) => {
    expect((await send(reading, ...parts)).status).toBe(status);
  });

  test('is read in a form body too, where a second byte is a letter', async () => {
    const request = supertest(echoing(readBody({ urlencoded: true }))).post('/x');
    await request
      .type('application/x-www-form-urlencoded; charset=shift_jis')
      .send('a=%83A')
      .expect({ body: { a: 'ア' } });
  });
});

describe.each([
  [
    'JSON Schema',
    {
      properties: {
        photo: { type: 'string', format: 'binary' },
        scans: { type: 'array', items: { type: 'string', format: 'binary' } },
        meta: { type: 'object', properties: { year: { type: 'integer' } } },
        note: { type: 'string' },
      },
    },
  ],
  [
    "Zod's instanceof",
    z
      .object({
        photo: z.instanceof(File),
        scans: z.array(z.instanceof(Blob)),
        meta: z.object({ year: z.int() }),
        note: z.string(),
      })
      .partial(),
  ],
  [
    "Valibot's instance",
    toStandardJsonSchema(
      v.partial(
        v.object({
          photo: v.instance(File),
          scans: v.array(v.instance(Blob)),
          meta: v.object({ year: v.number() }),
          note: v.string(),
        }),
      ),
    ),
  ],
  ['ArkType', type({ 'photo?': 'File', 'scans?': 'File[]', 'meta?': { year: 'number' }, 'note?': 'string' })],
])('the schema decides what a part is, in %s', (_, schema) => {
  const check = validate(schema, multipart);
  const JSON_PART = 'Content-Type: application/json';

  test.each([
    [
      ['name="photo"', hex('89ff'), 'Content-Type: image/png'],
      { photo: { name: '', type: 'image/png', hex: '89ff' } },
    ],
    [
      ['name="scans[]"', 'a', 'Content-Type: text/csv'],
      { scans: [{ name: '', type: 'text/csv', hex: '61' }] },
    ],
    [
      ['name="photo"; filename="a"', '1', JSON_PART],
      { photo: { name: 'a', type: 'application/json', hex: '31' } },
    ],
    [['name="meta"; filename="blob"', '{"year":1}', JSON_PART], { meta: { year: 1 } }],
    [
      ['name="meta"; filename="blob"', '{"year":1}', 'Content-Type: application/octet-stream'],
      { meta: { year: 1 } },
    ],
    [['name="meta"', '\uFEFF{"year":1}', JSON_PART], { meta: { year: 1 } }],
    [['name="note"; filename="a.txt"', 'é', 'Content-Type: text/plain'], { note: 'é' }],
  ])('%j gives %j', async (part, body) => {
    expect(await send(check, part)).toEqual({ body });
    expect(await send([readBody(multipart), check], part)).toEqual({ body });
  });

  test('the limits follow what it decided', async () => {
    const tight = validate(schema, { multipart: true, maxFiles: 0, limit: 5, uploadLimit: 999 });
    expect((await send(tight, ['name="photo"', 'a', 'Content-Type: image/png'])).detail).toMatch('0 files');
    expect((await send(tight, ['name="meta"', '{"year":1}', JSON_PART])).detail).toMatch('limit of 5 bytes');
  });

  test('its form is multipart', async () => {
    const { actions } = await render({ forms: { f: { method: 'POST', schema } } }, SIREN);
    expect(actions[0].type).toBe('multipart/form-data');
  });
});
