import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sendRaw } from '../support/app';
import { blocksOf, expectResponse, parseExchange, textOf } from '../support/markdown';
import { ECOSYSTEM, ROOT, run, start } from '../support/programs';

jest.setTimeout(600_000);

const { devDependencies, peerDependenciesMeta } = JSON.parse(textOf('package.json'));

/** The entry points beside the main one, each with one of its exports. */
const OTHER_ENTRIES = {
  'express-hypermedia/drizzle': 'drizzleStore',
  'express-hypermedia/prisma': 'prismaStore',
  'express-hypermedia/testing': 'browse',
};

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

/** Compiled as `.mts` it imports every entry point, and as `.cts` it requires them. */
const EVERY_ENTRY = `
  import assert from 'node:assert/strict';
  import { drizzle } from 'drizzle-orm/libsql';
  import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
  import express from 'express';
  import { defineResource, hypermedia, problems, resourceRouter, route } from 'express-hypermedia';
  import { drizzleStore } from 'express-hypermedia/drizzle';
  import { prismaStore } from 'express-hypermedia/prisma';
  import { browse, crawl } from 'express-hypermedia/testing';

  const db = drizzle(':memory:');
  const notes = sqliteTable('notes', { id: integer().primaryKey(), text: text().notNull() });
  const Note = defineResource<typeof notes.$inferSelect>()({
    links: { self: route('/notes/:id') },
    collection: { href: '/notes' },
  });
  const app = express().use(hypermedia(), resourceRouter(Note, { store: drizzleStore(db, notes) }), problems());

  // @ts-expect-error the table has no such column
  void (() => drizzleStore(db, notes, { version: 'revision' }));
  // @ts-expect-error a header is text
  void (() => browse(app, { headers: { Age: 1 } }));
  // @ts-expect-error the client has no such model
  assert.throws(() => prismaStore({}, 'note'), /^TypeError: prismaStore/);

  async function main() {
    await db.$client.executeMultiple(
      "create table notes (id integer primary key, text text not null); insert into notes values (1, 'Buy tea')",
    );
    const { state } = await browse(app).get('/notes/1');
    const { faults } = await crawl(browse(app), { start: '/notes' });
    console.log(JSON.stringify({ state, faults }));
  }
  void main();`;

const ONE_COPY = `
  import assert from 'node:assert/strict';
  import { createRequire } from 'node:module';
  const required = createRequire(import.meta.url)(process.argv[2]);
  const imported = await import(process.argv[2]);
  for (const name of Object.keys(required)) assert.equal(imported[name], required[name], name);
  console.log(Object.keys(required).join('\\n'));`;

/** A project must find only what it has installed. */
const ISOLATED = { NODE_PATH: '' };

test('publint finds nothing', async () => {
  expect(await run('npx', ['publint', 'run', await tarball(), '--strict'], ECOSYSTEM)).toContain('All good');
});

describe.each([
  ['npm pack', tarball, 4],
  ['a git URL', gitUrl, 5],
])('installed from %s', (_, source, major) => {
  let project;
  const write = (name, text) => writeFileSync(join(project, name), text);
  const install = (...packages) => run('npm', ['install', ...NPM_FLAGS, ...packages], project, ISOLATED);
  const node = (...args) => run(process.execPath, args, project, ISOLATED);
  const tsc = (...args) =>
    node(require.resolve('typescript/bin/tsc'), '--strict', '--module', 'nodenext', ...args);
  const exportsOf = async (entry) => (await node('copies.mjs', entry)).split('\n');

  beforeAll(async () => {
    project = join(folder, `project-${major}`);
    mkdirSync(project);
    write('package.json', '{}');
    write('copies.mjs', ONE_COPY);
    await install(await source(), `express@${major}`);
  });

  describe('with none of the optional peers', () => {
    test.each(Object.keys(peerDependenciesMeta))('%s is absent', async (name) => {
      await expect(node('-e', `require('${name}/package.json')`)).rejects.toThrow('Cannot find module');
    });

    test('import and require give one copy of the main entry', async () => {
      expect(await exportsOf('express-hypermedia')).toContain('hypermedia');
    });

    test("the README's server gives the answer shown", async () => {
      const listen =
        "const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));";
      write('server.mjs', blocksOf('README.md', 'js')[0].replace('app.listen(3000);', listen));
      const server = await start(process.execPath, ['server.mjs'], { cwd: project, env: ISOLATED });
      try {
        const { request, expected } = parseExchange(blocksOf('README.md', 'http')[0]);
        expectResponse(await sendRaw(server.origin, request), expected);
      } finally {
        await server.stop();
      }
    });
  });

  describe("with Express's types", () => {
    beforeAll(() => install(`@types/express@${major}`, '@types/node@20'));

    test("every entry point's declarations compile strictly, without an ORM or supertest's types", async () => {
      const others = Object.keys(OTHER_ENTRIES).map((entry) => `export * from '${entry}';`);
      for (const name of ['typed.mts', 'typed.cts']) write(name, [TYPED, ...others].join('\n'));
      expect(await tsc('--declaration', '--emitDeclarationOnly', 'typed.mts', 'typed.cts')).toBe('');
    });
  });

  describe('with Drizzle and supertest', () => {
    beforeAll(async () => {
      const names = ['drizzle-orm', '@libsql/client', 'supertest'];
      await install(
        ...names.map((name) => `${name}@${devDependencies[name]}`),
        `@types/express@${major}`,
        '@types/node@20',
      );
      for (const name of ['entries.mts', 'entries.cts']) write(name, EVERY_ENTRY);
      // Drizzle's declarations refer to every driver that it has.
      await tsc('--skipLibCheck', '--types', 'node', 'entries.mts', 'entries.cts');
    });

    test.each(Object.entries(OTHER_ENTRIES))(
      'import and require give one copy of %s',
      async (entry, name) => {
        expect(await exportsOf(entry)).toContain(name);
      },
    );

    test.each(['entries.mjs', 'entries.cjs'])('the entry points work together in %s', async (file) => {
      expect(JSON.parse(await node(file))).toEqual({ state: { id: 1, text: 'Buy tea' }, faults: [] });
    });
  });
});
