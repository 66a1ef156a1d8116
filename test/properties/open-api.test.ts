import { openApi } from 'express-hypermedia';
import fc from 'fast-check';
import { allFormatters, appWith, COLLECTION_JSON, JSON_TYPES, withServer } from '../support/app';
import { check } from '../support/arbitraries';
import { brokenLinksIn, contractOf } from '../support/contract';
import { blueprint, build, CURIES } from '../support/generated-api';

const documentOf = (parts, curies = CURIES) =>
  openApi({
    title: 'Generated',
    version: '1',
    resources: parts.map(({ definition }) => definition),
    formatters: allFormatters,
    curies,
  });

const serve = (parts, work) =>
  withServer(
    appWith((app) => app.use(parts.map(({ router }) => router())), { curies: CURIES }),
    work,
  );

const format = fc.constantFrom(...JSON_TYPES);

test('every answer of a generated API fits its document, and every operation is reached', async () => {
  await check(
    fc.asyncProperty(blueprint, format, fc.boolean(), async (types, accept, knowsCuries) => {
      const parts = build(types);
      const document = documentOf(parts, knowsCuries ? CURIES : {});
      expect(brokenLinksIn(document)).toEqual([]);
      expect(JSON.stringify(document)).not.toMatch(/password.?hash/i);
      const { exchange, unreached } = contractOf(document);
      await serve(parts, async (origin) => {
        for (const { path, hasSelf, creation } of parts) {
          const statusOf = async (method, tail, body = undefined) =>
            (await exchange(origin + path + tail, { method, accept, body })).status;
          expect(await statusOf('GET', '')).toBe(200);
          expect(await statusOf('GET', '?limit=x')).toBe(400);
          expect(await statusOf('POST', '', creation)).toBe(201);
          if (!hasSelf) continue;
          for (const [method, tail, body, status] of [
            ['GET', '/1', undefined, 200],
            ['GET', '/2', undefined, 200],
            ['GET', '/3', undefined, 404],
            ['POST', '/1/action', { submitted: 1 }, 200],
            ['POST', '/1/action', { submitted: 'x' }, 422],
            ['POST', '/2/action', { submitted: 1 }, 409],
            ['DELETE', '/2', undefined, 403],
            ['DELETE', '/1', undefined, 204],
          ]) {
            expect([method, tail, await statusOf(method, tail, body)]).toEqual([method, tail, status]);
          }
        }
      });
      expect(unreached()).toEqual([]);
    }),
    70,
  );
});

test('a value of the wrong type does not fit, in any format', async () => {
  const typed = blueprint.map(([first, ...others]) => [
    { ...first, typedBy: 'schema', hasSelf: true },
    ...others,
  ]);
  await check(
    fc.asyncProperty(typed, format, fc.nat(), async (types, accept, choice) => {
      const parts = build(types);
      const [{ path, rows, faults }] = parts;
      const position = choice % faults.length;
      // Collection+JSON has an entry for each leaf, so only a scalar is checked there.
      const isScalar = /text|count|choice|nullable|date|big/.test(types[0].fields[position]?.kind);
      fc.pre(faults.length > 0 && (isScalar || accept !== COLLECTION_JSON));
      Object.assign(rows[0], faults[position]);
      const { exchange } = contractOf(documentOf(parts));
      await serve(parts, (origin) =>
        expect(exchange(`${origin}${path}/1`, { accept })).rejects.toThrow(/: data.* must/),
      );
    }),
    40,
  );
});

test('the same definitions give the same bytes', () => {
  check(
    fc.property(blueprint, (types) => {
      expect(JSON.stringify(documentOf(build(types)))).toBe(JSON.stringify(documentOf(build(types))));
    }),
    20,
  );
});
