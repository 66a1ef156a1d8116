import { join } from 'node:path';
import supertest from 'supertest';
import { start } from '../support/programs';

// A definition and its router in a process that forbids `eval` and `new Function`.

let server;
beforeAll(async () => {
  const program = join(__dirname, 'code-generation-server.cjs');
  server = await start(process.execPath, ['--disallow-code-generation-from-strings', program]);
});
afterAll(() => server.stop());

const send = async (method, path, body = undefined) => {
  const { status, text } = await supertest(server.origin)[method](path).send(body);
  return { status, document: JSON.parse(text) };
};

test('a row gets its fields and encoded links, without the field that the caller may not read', async () => {
  expect((await send('get', '/books/emma')).document).toEqual({
    _links: expect.objectContaining({ self: { href: '/books/emma' }, shelf: { href: '/shelves/a%2Fb' } }),
    id: 'emma',
    title: 'Emma',
    pages: 474,
    isLong: false,
  });
});

test('a list is filtered, sorted and cut to the fields that were asked for', async () => {
  const { document } = await send('get', '/books?pages.gte=500&sort=title&fields=title');
  expect(document._embedded.item).toEqual([
    { _links: { self: { href: '/books/ulysses' } }, title: 'Ulysses' },
  ]);
});

test('a Zod schema accepts a right edit and refuses a wrong one', async () => {
  expect(await send('patch', '/books/ulysses', { pages: 732 })).toMatchObject({
    status: 200,
    document: { title: 'Ulysses', pages: 732 },
  });
  expect(await send('patch', '/books/ulysses', { title: '' })).toMatchObject({
    status: 422,
    document: { errors: [{ pointer: '#/title' }] },
  });
});

test('the OpenAPI document has the paths', async () => {
  expect(Object.keys((await send('get', '/docs/openapi.json')).document.paths)).toEqual(
    expect.arrayContaining(['/books', '/books/{id}']),
  );
});
