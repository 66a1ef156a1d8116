import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ECOSYSTEM, ROOT, run } from '../support/programs';

jest.setTimeout(600_000);

let project;
/** Runs Node in the project, which can then find only the packages that were installed there. */
const node = (...args) => run(process.execPath, args, project, { NODE_PATH: '', NO_COLOR: '1' });

beforeAll(async () => {
  project = mkdtempSync(join(tmpdir(), 'express-hypermedia-testing-'));
  const packed = await run('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', project]);
  writeFileSync(join(project, 'package.json'), '{}');
  const packages = [`./${JSON.parse(packed)[0].filename}`, 'express@5', 'supertest@7', '@types/express@5'];
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], project);
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

const MODULES = [
  ['assert', 'node:assert'],
  ['express', 'express'],
  ['{ hypermedia, validate }', 'express-hypermedia'],
  ['{ browse, crawl }', 'express-hypermedia/testing'],
];

/** Uploads a file and finds a leak. */
const TEST = `
  test('browses and crawls', async () => {
    const schema = { type: 'object', properties: { file: { type: 'string', format: 'binary' } } };
    const app = express().use(hypermedia({ absolute: true }));
    app.get('/', (req, res) => res.hal({ links: { note: req.get('User') && '/note' } }));
    app.get('/note', (req, res) => res.hal({ state: { id: 1 }, forms: { attach: { method: 'POST', schema } } }));
    app.post('/note', validate(schema, { multipart: true }), (req, res) => res.hal({ state: { name: req.body.file.name } }));

    const ann = browse(app, { headers: { User: 'ann' } });
    const note = await (await ann.get('/')).follow('note');
    assert.strictEqual((await note.submit('attach', { file: new File(['tea'], 'a.txt') })).state.name, 'a.txt');
    const { faults } = await crawl(ann, { strangers: [browse(app)] });
    assert.strictEqual(faults.map(({ kind, href }) => kind + ' ' + href).join(), 'leak /note');
  }, 60000);`;

/** Writes the test as an ES module and as CommonJS, and gives the files' names. */
function testsFor(runner, modules = []) {
  const all = [...MODULES, ...modules];
  const sources = {
    [`${runner}.test.mjs`]: all.map(([names, from]) => `import ${names} from '${from}';`),
    [`${runner}.test.cjs`]: all.map(([names, from]) => `const ${names} = require('${from}');`),
  };
  for (const [name, lines] of Object.entries(sources)) {
    writeFileSync(join(project, name), lines.join('\n') + TEST);
  }
  return Object.keys(sources);
}

test('it works under node:test, by import and require', async () => {
  const files = testsFor('node', [['{ test }', 'node:test']]);
  expect(await node('--test', '--test-reporter=tap', ...files)).toContain('# pass 2');
});

test('it works under Jest, by import and require', async () => {
  const config = JSON.stringify({ transform: {}, testMatch: testsFor('jest').map((name) => `**/${name}`) });
  const jest = join(ROOT, 'node_modules/jest/bin/jest.js');
  const report = await node('--experimental-vm-modules', jest, '--json', '-i', '--config', config);
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: 2, success: true });
});

test('it works under Vitest, by import and require', async () => {
  const vitest = join(ECOSYSTEM, 'node_modules/vitest/vitest.mjs');
  const report = await node(vitest, 'run', '--globals', '--reporter=json', ...testsFor('vitest'));
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: 2, success: true });
});

test("its types need none of supertest's, and the main entry point does not load it", async () => {
  const typed = `
    import express from 'express';
    import { browse, crawl } from 'express-hypermedia/testing';
    export const { state, items } = await browse(express()).get<{ id: number }>('/');
    // @ts-expect-error id is a number
    state.id.trim();
    export const { faults } = await crawl(browse('http://localhost'), { writes: true });`;
  writeFileSync(join(project, 'typed.mts'), typed);
  await node(
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--noEmit',
    '--module',
    'nodenext',
    'typed.mts',
  );
  const loaded = (entry) =>
    node(
      '-p',
      `require('${entry}'), Object.keys(require.cache).some((path) => /modules.supertest|dist.testing/.test(path))`,
    );
  expect([await loaded('express-hypermedia'), await loaded('express-hypermedia/testing')]).toEqual([
    'false\n',
    'true\n',
  ]);
});
