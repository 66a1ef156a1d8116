import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { defineResource, openApi, route } from 'express-hypermedia';
import ts from 'typescript';
import { z } from 'zod';
import { allFormatters } from '../../support/app';
import { ECOSYSTEM, ROOT, run } from '../../support/programs';
import { useShop } from '../../support/shop';
import { diagnose } from '../../support/typescript';

// Inside the ecosystem package, so that the generators' configurations find its packages.
const CACHE = join(ECOSYSTEM, 'node_modules/.cache');
let folder;
const file = (name) => join(folder, name);
const bin = (name, ...args) =>
  run(process.execPath, [join(ECOSYSTEM, 'node_modules/.bin', name), ...args], folder);
const errorsIn = (...names) =>
  diagnose(
    Object.fromEntries(names.map((name) => [relative(ROOT, file(name)), readFileSync(file(name), 'utf8')])),
  );

beforeEach(() => {
  mkdirSync(CACHE, { recursive: true });
  folder = mkdtempSync(join(CACHE, 'generators-'));
  // The generators read the versions in the nearest package.json.
  writeFileSync(file('package.json'), '{}');
});
afterEach(() => rmSync(folder, { recursive: true }));

async function orval(baseUrl = '') {
  const output = { target: 'shop.ts', client: 'fetch', baseUrl };
  writeFileSync(
    file('orval.config.cjs'),
    `module.exports = ${JSON.stringify({ shop: { input: 'openapi.json', output } })};`,
  );
  await bin('orval', '--config', 'orval.config.cjs');
  writeFileSync(file('shop.mts'), readFileSync(file('shop.ts')));
}

describe('the shop', () => {
  const shop = useShop();

  test("orval's fetch client compiles strictly, and lists, creates, patches and reads a 422", async () => {
    writeFileSync(file('openapi.json'), await (await fetch(`${shop.origin}/docs/openapi.json`)).text());
    await orval(shop.origin);
    writeFileSync(file('program.mts'), readFileSync(join(__dirname, 'programs/orval-shop.mts')));
    expect(errorsIn('program.mts')).toEqual([]);

    for (const name of ['shop', 'program']) {
      const { outputText } = ts.transpileModule(readFileSync(file(`${name}.mts`), 'utf8'), {
        compilerOptions: { module: 'esnext', target: 'es2023' },
      });
      writeFileSync(file(`${name}.mjs`), outputText);
    }
    expect(JSON.parse(await run(process.execPath, ['program.mjs'], folder))).toMatchObject({
      listed: { status: 200, data: { _embedded: { item: [{ status: 'paid' }, { status: 'paid' }] } } },
      created: { status: 201, data: { id: 301 } },
      patched: { status: 200, data: { note: 'Ring twice', address: { city: 'Porto' } } },
      refused: { status: 422, data: { errors: [{ pointer: '#/qty' }] } },
    });
  }, 120_000);
});

describe('a plain collection, and objects with named and other members, compile strictly', () => {
  const sizes = z.object({ unit: z.string(), width: z.number().optional() }).catchall(z.number());
  const schema = z.object({
    name: z.string(),
    sizes,
    named: sizes.meta({ id: 'Sizes' }),
    counts: z.record(z.string(), z.int()),
    loose: z.looseObject({ note: z.string().optional() }),
  });
  const Part = defineResource({
    type: 'Part',
    schema,
    links: { self: route('/parts/:id') },
    forms: { edit: { method: 'PUT', schema } },
    collection: { href: '/parts', forms: { create: { method: 'POST', schema } } },
  });

  beforeEach(() => {
    const document = openApi({ title: 'Parts', version: '1', resources: [Part], formatters: allFormatters });
    writeFileSync(file('openapi.json'), JSON.stringify(document));
  });

  test('from orval', async () => {
    await orval();
    expect(errorsIn('shop.mts')).toEqual([]);
  }, 120_000);

  test('from openapi-typescript', async () => {
    await bin('openapi-typescript', 'openapi.json', '-o', 'parts.mts');
    expect(errorsIn('parts.mts')).toEqual([]);
  }, 120_000);

  test('from Kubb', async () => {
    writeFileSync(
      file('kubb.config.mjs'),
      `import { pluginOas } from '@kubb/plugin-oas';
      import { pluginTs } from '@kubb/plugin-ts';
      export default {
        input: { path: 'openapi.json' },
        output: { path: 'kubb', extension: { '.ts': '.js' }, format: false },
        plugins: [pluginOas({ generators: [] }), pluginTs()],
      };`,
    );
    await bin('kubb', 'generate', '--config', 'kubb.config.mjs');
    const names = readdirSync(folder, { recursive: true }).filter((name) => String(name).endsWith('.ts'));
    expect(names).toContain('kubb/types/PatchPart.ts');
    expect(errorsIn(...names)).toEqual([]);
  }, 120_000);
});
