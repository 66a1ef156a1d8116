import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { openApi } from 'express-hypermedia';
import { Client } from 'ketting';
import ts from 'typescript';
import { HAL, HAL_FORMS, listen, SIREN } from '../../support/app';
import { catalogue } from '../../support/catalogue';
import { ECOSYSTEM, ROOT, run } from '../../support/programs';
import { diagnose } from '../../support/typescript';

const { app, calls, Book } = catalogue();
let server;
beforeAll(async () => (server = await listen(app)));
afterAll(() => server.close());

function booksAs(type) {
  const client = new Client(`${server.origin}/books`);
  client.use((request, next) => (request.headers.set('Accept', type), next(request)));
  return client.go();
}

const STATUS = { property: 'status', operator: 'in', value: ['live', 'gone'] };
const SEARCH = { text: 'tea & cake', properties: ['name'] };
const BY_DUE = { property: 'dueOn', descending: true };
const BY_ID = { property: 'bookId', descending: false };
const EVERYTHING = {
  where: [
    STATUS,
    { property: 'dueOn', operator: 'lt', value: '2030-01-31' },
    { property: 'editorId', operator: 'null', value: true },
  ],
  search: SEARCH,
  sort: [BY_DUE, { property: 'name', descending: false }, BY_ID],
};

test('Ketting filters, searches, sorts and narrows through the template, and keeps it all on the next page', async () => {
  const page = await booksAs(HAL).follow('search', {
    q: 'tea & cake',
    status: ['live', 'gone'],
    'due_on.lt': '2030-01-31',
    'editor_id.null': 'true',
    sort: ['-due_on', 'title'],
    fields: ['title'],
    'fields.Author': ['name'],
  });
  const next = await (await page.follow('next')).get();
  expect(calls.at(-1)).toMatchObject({ ...EVERYTHING, page: { page: 2 } });
  expect(next.getEmbedded()[0].data).toEqual({ title: 'Book 1' });
});

test.each([HAL_FORMS, SIREN])('Ketting filters, searches and sorts through the form of %s', async (type) => {
  const search = (await booksAs(type).get()).action('search');
  const values = { q: 'tea & cake', status: ['live', 'gone'], 'pages.gte': 150, sort: '-due_on' };
  expect(search.fields.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(values)));
  await search.submit(values);
  expect(calls.at(-1)).toMatchObject({
    where: [STATUS, { property: 'pages', operator: 'gte', value: 150 }],
    search: SEARCH,
    sort: [BY_DUE, BY_ID],
  });
});

test('a client generated from OpenAPI does all of it, and cannot name a wrong filter or order', async () => {
  // Inside the ecosystem package, so that the program finds its packages.
  const cache = join(ECOSYSTEM, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'lists-'));
  try {
    writeFileSync(
      join(folder, 'openapi.json'),
      JSON.stringify(openApi({ title: 'Books', version: '1', resources: [Book] })),
    );
    const generator = join(ECOSYSTEM, 'node_modules/.bin/openapi-typescript');
    await run(process.execPath, [generator, 'openapi.json', '-o', 'books.d.ts'], folder);
    const program = readFileSync(join(__dirname, 'programs/typed-books.mts'), 'utf8');
    const sources = {
      program,
      order: program.replace("'-due_on'", "'-pages'"),
      value: program.replace("'gone'", "'lost'"),
    };
    const named = Object.entries(sources).map(([name, text]) => [
      relative(ROOT, join(folder, `${name}.mts`)),
      text,
    ]);
    expect(diagnose(Object.fromEntries(named))).toMatchObject([
      { message: expect.stringContaining('-pages') },
      { message: expect.stringContaining('lost') },
    ]);

    const { outputText } = ts.transpileModule(program, {
      compilerOptions: { module: 'esnext', target: 'es2023' },
    });
    writeFileSync(join(folder, 'program.mjs'), outputText);
    const { _links, _embedded, ...state } = JSON.parse(
      await run(process.execPath, ['program.mjs', server.origin], folder),
    );
    expect(calls.at(-1)).toMatchObject(EVERYTHING);
    expect(state).toEqual({ title: 'Book 1' });
    expect(_embedded.author).toEqual({ _links: { self: { href: '/authors/4' } }, name: 'Ada' });
  } finally {
    rmSync(folder, { recursive: true });
  }
});
