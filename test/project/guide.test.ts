import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expectResponse } from '../support/markdown';
import { sendRaw } from '../support/app';
import { guideSteps } from '../support/guide';
import { ROOT, run, start } from '../support/programs';

const STEPS = guideSteps().map((step, index) => ({ ...step, folder: `step-${index + 1}` }));
const LAST = STEPS.at(-1);

let outer;
let project;

function write(path, text) {
  mkdirSync(dirname(join(project, path)), { recursive: true });
  writeFileSync(join(project, path), text);
}

beforeAll(() => {
  // The project finds the built library in its own node_modules, and every other package one folder up.
  outer = mkdtempSync(join(tmpdir(), 'guide-'));
  project = join(outer, 'library');
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(outer, 'node_modules'), 'junction');
  symlinkSync(ROOT, join(project, 'node_modules/express-hypermedia'), 'junction');

  write('package.json', '{ "type": "module" }');
  write('tsconfig.json', LAST.files['tsconfig.json']);
  for (const { folder, files } of STEPS) {
    for (const [name, text] of Object.entries<string>(files)) write(`${folder}/${name}`, text);
  }
});

afterAll(() => rmSync(outer, { recursive: true }));

test('every step compiles strictly', async () => {
  expect(await run('node', [require.resolve('typescript/bin/tsc')], project)).toBe('');
});

test('the test of the last step passes', async () => {
  const args = ['--import', 'tsx', '--test', '--test-reporter=tap', 'app.test.ts'];
  expect(await run('node', args, join(project, LAST.folder))).toContain('# pass 1\n# fail 0');
});

describe('the requests get the answers shown', () => {
  let server;

  beforeAll(async () => {
    for (const { folder, files } of STEPS.filter(({ files }) => files['db.ts'])) {
      write(`${folder}/db.ts`, files['db.ts'].replace('new PGlite()', 'globalThis.database'));
    }
    server = await start('node', ['--import', 'tsx', join(__dirname, 'guide-server.mjs')], { cwd: project });
  });

  afterAll(() => server.stop());

  // The page shortens a tag or a long body with `…`.
  test.each(STEPS.filter(({ exchanges }) => exchanges.length))('$title', async ({ folder, exchanges }) => {
    const tags = new Map();
    for (const { request, expected } of exchanges) {
      const headers = { ...request.headers, Step: folder };
      if (headers['If-Match']) headers['If-Match'] = tags.get(headers['If-Match']);
      const actual = await sendRaw(server.origin, { ...request, headers });

      const { etag, ...others } = expected.headers;
      if (etag) {
        expect(actual.headers.etag).toMatch(new RegExp(`^${etag.replace('…', '.+')}$`));
        tags.set(etag, actual.headers.etag);
      }
      if (expected.body?.endsWith(', … }')) {
        expect(actual).toMatchObject({
          status: expected.status,
          body: JSON.parse(expected.body.replace(', …', '')),
        });
      } else expectResponse(actual, { ...expected, headers: others });
    }
  });
});
