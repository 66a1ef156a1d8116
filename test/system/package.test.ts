import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sendRaw } from '../support/app';
import { blocksOf, expectResponse, parseExchange } from '../support/markdown';
import { ECOSYSTEM, ROOT, run, start } from '../support/programs';

jest.setTimeout(600_000);

const NPM_FLAGS = ['--prefer-offline', '--no-audit', '--no-fund'];
let folder;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'express-hypermedia-'));
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function tarball() {
  const [{ filename, files }] = JSON.parse(
    await run('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', folder]),
  );
  expect(
    files
      .map(({ path }) => path)
      .filter((path) => !path.startsWith('dist/'))
      .sort(),
  ).toEqual(['LICENSE', 'README.md', 'package.json']);
  return join(folder, filename);
}

/** A repository of the working tree as it is now, committed or not. */
async function gitUrl() {
  const repository = join(folder, 'repository');
  const files = (await run('git', ['ls-files', '--cached', '--others', '--exclude-standard']))
    .trim()
    .split('\n');
  for (const file of files.filter((one) => existsSync(join(ROOT, one)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  await run('git', ['init', '--quiet'], repository);
  await run('git', ['add', '.'], repository);
  await run(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '--quiet', '-m', 'Snapshot'],
    repository,
  );
  return `git+${pathToFileURL(repository)}`;
}

const TYPED = `
  import express from 'express';
  import { hypermedia, problems, validate, type Representation } from 'express-hypermedia';
  import * as library from 'express-hypermedia';
  const order: Representation = { state: { id: 1 } };
  express().use(hypermedia()).post('/:id', validate<{ qty: number }>({}), (req, res) => {
    // @ts-expect-error qty is a number
    req.body.qty.trim();
    res.status(201).hal(order);
  }).use(problems());

  // A declaration file must be able to name whatever these are.
  declare const documented: library.ApiDocumentationOptions;
  export const copies = [{ ...documented }, express.response.hal] as const;
  export const middleware = [hypermedia(), library.readBody(), validate({}), library.validateQuery({})] as const;
  export const Order = library.defineResource<{ id: number }>({ links: { self: library.route('/:id') } });
  export const parts = { ...Order, path: library.route('/:id'), problem: new library.Problem({ status: 400 }) };
  export const given = (one: Representation) => ({ ...one });
  export const seen = (resource: library.Resource, context: library.RenderContext, field: library.Field) =>
    ({ ...resource, ...context, ...field, types: context.api?.types, link: { ...resource.links[0].items[0] } });`;

const ONE_COPY = `
  import { createRequire } from 'node:module';
  import * as imported from 'express-hypermedia';
  const required = createRequire(import.meta.url)('express-hypermedia');
  console.log(Object.keys(required).filter((name) => required[name] === imported[name]).length, Object.keys(required).length);`;

test('publint finds nothing', async () => {
  expect(await run('npx', ['publint', 'run', await tarball(), '--strict'], ECOSYSTEM)).toContain('All good');
});

test.each([
  ['npm pack', tarball, 4],
  ['a git URL', gitUrl, 5],
])('installed from %s, it works from require, import and strict TypeScript', async (_, source, major) => {
  const project = join(folder, `project-${major}`);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{}');
  await run(
    'npm',
    [
      'install',
      ...NPM_FLAGS,
      await source(),
      `express@${major}`,
      `@types/express@${major}`,
      '@types/node@20',
    ],
    project,
  );

  writeFileSync(join(project, 'copies.mjs'), ONE_COPY);
  expect(await run(process.execPath, ['copies.mjs'], project)).toMatch(/^(\d\d) \1\n$/);

  for (const name of ['typed.mts', 'typed.cts']) writeFileSync(join(project, name), TYPED);
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  await run(
    process.execPath,
    [
      tsc,
      '--strict',
      '--declaration',
      '--emitDeclarationOnly',
      '--module',
      'nodenext',
      'typed.mts',
      'typed.cts',
    ],
    project,
  );

  // The README's server, on a free port.
  const listen =
    "const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));";
  writeFileSync(
    join(project, 'server.mjs'),
    blocksOf('README.md', 'js')[0].replace('app.listen(3000);', listen),
  );
  const server = await start(process.execPath, ['server.mjs'], { cwd: project });
  try {
    const { request, expected } = parseExchange(blocksOf('README.md', 'http')[0]);
    expectResponse(await sendRaw(server.origin, request), expected);
  } finally {
    await server.stop();
  }
});
