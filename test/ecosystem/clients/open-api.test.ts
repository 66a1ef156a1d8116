import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { blocksOf } from '../../support/markdown';
import { ECOSYSTEM, ROOT, run } from '../../support/programs';
import { useShop } from '../../support/shop';
import { diagnose } from '../../support/typescript';

const shop = useShop();

// Inside the ecosystem package, so that the programs find its packages.
const CACHE = join(ECOSYSTEM, 'node_modules/.cache');
let folder;
const file = (name) => join(folder, name);
const bin = (name, ...args) =>
  run(process.execPath, [join(ECOSYSTEM, 'node_modules/.bin', name), ...args], folder);

beforeEach(async () => {
  mkdirSync(CACHE, { recursive: true });
  folder = mkdtempSync(join(CACHE, 'open-api-'));
  writeFileSync(file('openapi.json'), await (await fetch(`${shop.origin}/docs/openapi.json`)).text());
});
afterEach(() => rmSync(folder, { recursive: true }));

test("Redocly finds no error in the shop's document", async () => {
  const env = { REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };
  const args = [join(ECOSYSTEM, 'node_modules/.bin/redocly'), 'lint', '--format=json', 'openapi.json'];
  const { totals, problems } = JSON.parse(await run(process.execPath, args, folder, env));
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(totals.errors).toBe(0);
});

test("ReadMe's parser accepts it, and not a broken one", async () => {
  const program = `
    import { validate } from '@readme/openapi-parser';
    import { readFileSync } from 'node:fs';
    const read = () => JSON.parse(readFileSync('openapi.json', 'utf8'));
    const options = { resolve: { external: false } };
    const [whole, broken] = [await validate(read(), options), await validate({ ...read(), tags: [7] }, options)];
    console.log(JSON.stringify([whole, broken.valid]));`;
  const output = await run(process.execPath, ['--input-type=module', '--eval', program], folder);
  expect(JSON.parse(output)).toEqual([{ valid: true, warnings: [], specification: 'OpenAPI' }, false]);
});

test('a generated client compiles strictly with no cast, and lists, creates, pays and reads a 422', async () => {
  await bin('openapi-typescript', 'openapi.json', '-o', 'shop.d.ts');
  const program = readFileSync(join(__dirname, 'programs/typed-shop.mts'), 'utf8');
  expect(program).not.toMatch(/\bas\b|\bany\b|@ts-|\w!/);
  // The shop's ids are numbers.
  const sample = blocksOf('docs/openapi.md', 'typescript')[0].replace("'7'", '7');
  const sources = { program, sample, wrong: program.replace("method: 'card'", "method: 'gold'") };
  const named = Object.entries(sources).map(([name, text]) => [relative(ROOT, file(`${name}.mts`)), text]);
  expect(diagnose(Object.fromEntries(named))).toMatchObject([
    { file: file('wrong.mts'), message: expect.stringContaining('gold') },
  ]);

  const { outputText } = ts.transpileModule(program, {
    compilerOptions: { module: 'esnext', target: 'es2023' },
  });
  writeFileSync(file('program.mjs'), outputText);
  expect(JSON.parse(await run(process.execPath, ['program.mjs', shop.origin], folder))).toEqual({
    listed: [
      ['paid', 'string'],
      ['paid', 'string'],
    ],
    created: [201, 'open', '/customers/3'],
    lines: ['TEA-2'],
    paid: 'paid',
    refused: [422, ['#/qty']],
  });
});
