import { readBody, validate } from 'express-hypermedia';
import fc from 'fast-check';
import supertest from 'supertest';
import { echoing } from '../support/app';
import { check } from '../support/arbitraries';

// JSON in a field and escapes in a form are checked before they are parsed. The engine's parsers are the judges.

const attempt = (parse, text) => {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
};

const TOKENS = [
  ...'[]{},: \n"\\-.e01',
  '"a"',
  '"\\u00e9"',
  '"\\x"',
  '"\t"',
  'true',
  'nul',
  'null',
  '1.5',
  '"a":',
];
const damaged = fc
  .tuple(fc.json({ maxDepth: 2 }), fc.nat(), fc.nat(1), fc.constantFrom('', ...TOKENS))
  .map(([json, at, cut, token]) => `[${[...json].toSpliced(at % json.length, cut, token).join('')}]`)
  .filter((text) => !/\d{16}|e\+?\d{3}|__proto__/i.test(text));

test('text for a list is parsed exactly when it is JSON', async () => {
  const app = echoing(
    validate({ additionalProperties: { anyOf: [{ type: 'array' }, { type: 'integer' }] } }),
  );
  await check(
    fc.asyncProperty(damaged, async (text) => {
      const { status, body } = await supertest(app).post('/x').send({ a: text });
      const a = attempt(JSON.parse, text);
      expect([status, JSON.stringify(body.body?.a)]).toEqual([a ? 200 : 422, JSON.stringify(a)]);
    }),
  );
});

const EDGES = [
  '41',
  '7f',
  '80',
  '8f',
  '90',
  '9f',
  'a0',
  'bf',
  'c1',
  'c2',
  'df',
  'e0',
  'e1',
  'ed',
  'ef',
  'f0',
  'f1',
  'f4',
  'f5',
];

test('escapes are decoded exactly when they are UTF-8', async () => {
  const app = echoing(readBody({ urlencoded: true }));
  const tail = fc.array(fc.constantFrom(...EDGES.slice(1, 9)), { maxLength: 3 });
  await check(
    fc.asyncProperty(fc.constantFrom(...EDGES), tail, async (first, others) => {
      const text = `%${[first, ...others].join('%')}`;
      const { status, body } = await supertest(app).post('/x').send(`a=${text}`);
      const a = attempt(decodeURIComponent, text);
      expect([status, body.body?.a]).toEqual([a ? 200 : 400, a]);
    }),
  );
});
