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
  project = join(outer, 'tracker');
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

describe('the tests of the last step', () => {
  /** Runs them in a copy of the project, with these files changed. */
  function runTests(folder, changed = {}) {
    for (const [name, text] of Object.entries({ ...LAST.files, ...changed })) {
      write(`${folder}/${name}`, text);
    }
    const args = ['--import', 'tsx', '--test', '--test-reporter=tap', 'app.test.ts'];
    return run('node', args, join(project, folder));
  }

  test('pass, and the crawl leaves no check undecided', async () => {
    const stricter = LAST.files['app.test.ts']
      .replace('{ faults, shared }', '{ faults, shared, inconclusive }')
      .replace('deepEqual(faults,', 'deepEqual([...faults, ...inconclusive],');
    expect(stricter.match(/inconclusive/g)).toHaveLength(2);
    expect(await runTests('sound', { 'app.test.ts': stricter })).toContain('# pass 2\n# fail 0');
  });

  test.each([
    ['parent', 'task.ts', /strangers\[0\] can read it.*strangers\[0\] can submit/s],
    ['scope', 'label.ts', /\+ +'\/labels\/1'/],
  ])('fail without the %s in %s', async (option, name, failure) => {
    const changed = { [name]: LAST.files[name].replace(new RegExp(`^  ${option}: .*\n`, 'm'), '') };
    await expect(runTests(`no-${option}`, changed)).rejects.toThrow(failure);
  });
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

  test.each(STEPS.filter(({ exchanges }) => exchanges.length))('$title', async ({ folder, exchanges }) => {
    for (const { request, expected } of exchanges) {
      const actual = await sendRaw(server.origin, {
        ...request,
        headers: { ...request.headers, Step: folder },
      });
      // The page shortens a long body with `…`.
      if (expected.body.includes(', …')) {
        expect(actual).toMatchObject({ ...expected, body: JSON.parse(expected.body.replaceAll(', …', '')) });
      } else expectResponse(actual, expected);
    }
  });
});
