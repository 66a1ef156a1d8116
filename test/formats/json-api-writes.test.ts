import { defineResource, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, JSON_API } from '../support/app';
import { blog, blogData } from '../support/blog';
import { TASKS, workspace } from '../support/workspace';

// What holds for JSON:API with or without `protocol`.

const ref = (type, id) => ({ type, id: String(id) });
const write = (api, method, path, data) =>
  api[method](path).type(JSON_API).accept(JSON_API).send(JSON.stringify({ data }));

describe.each([false, true])('with protocol: %s,', (protocol) => {
  let api, data;
  beforeEach(() => {
    const made = blog({ protocol });
    [api, data] = [supertest(made.app), made.data];
  });
  const patch = (members) => write(api, 'patch', '/articles/1', { ...ref('Article', 1), ...members });

  test('a relationship has its linkage without being loaded', async () => {
    const { body } = await api.get('/articles').accept(JSON_API);
    expect(body.included).toBeUndefined();
    expect(body.data.map(({ relationships: { author, tags } }) => [author.data, tags.data])).toEqual([
      [ref('Author', 1), [ref('Tag', 1), ref('Tag', 2)]],
      [null, []],
      [ref('Author', 2), []],
    ]);
  });

  test('a PATCH replaces the relationships that it has, and leaves all else', async () => {
    await patch({ relationships: { author: { data: ref('Author', 3) } } }).expect(200);
    expect(data.articles[0]).toEqual({ ...blogData().articles[0], authorId: 3 });
    await patch({ relationships: { author: { data: null }, tags: { data: [ref('tags', 2)] } } }).expect(200);
    expect(data.articles[0]).toEqual({ ...blogData().articles[0], authorId: null, tagIds: [2] });
  });

  test('a POST sets to-one and to-many relationships', async () => {
    const relationships = {
      author: { data: ref('Author', 2) },
      tags: { data: [ref('Tag', 2), ref('Tag', 1)] },
    };
    await write(api, 'post', '/articles', {
      type: 'Article',
      attributes: { title: 'N' },
      relationships,
    }).expect(201);
    expect(data.articles[3]).toMatchObject({ title: 'N', authorId: 2, tagIds: [2, 1] });
  });

  test('an attribute that is an object is replaced whole', async () => {
    await patch({ attributes: { settings: { a: 5, c: null } } }).expect(200);
    expect(data.articles[0].settings).toEqual({ a: 5, c: null });
  });

  test.each([
    [{ id: '2' }, 409, '/data/id'],
    [{ type: 'authors' }, 409, '/data/type'],
    [{ relationships: { author: { data: ref('comments', 3) } } }, 409, '/data/relationships/author/data'],
    [
      { relationships: { tags: { data: [ref('Tag', 1), ref('Tag', 9)] } } },
      protocol ? 404 : 422,
      '/data/relationships/tags/data/1',
    ],
    [{ relationships: { author: { data: ref('Author', 'x') } } }, 422, '/data/relationships/author/data'],
    [{ relationships: { comments: { data: [] } } }, 403, '/data/relationships/comments/data'],
    [
      { relationships: { comments: { data: [ref('Comment', 1), ref('Comment', 3)] } } },
      403,
      '/data/relationships/comments/data',
    ],
    [{ relationships: { editor: { data: ref('Author', 1) } } }, 403, '/data/relationships/editor/data'],
  ])('a PATCH with %j is a %i, and writes nothing', async (members, status, pointer) => {
    const { body } = await patch({ attributes: { title: 'Changed' }, ...members }).expect(status);
    expect(body.errors).toMatchObject([{ status: String(status), source: { pointer } }]);
    expect(data).toEqual(blogData());
  });

  test('a POST or a DELETE of another type is a 409', async () => {
    await write(api, 'post', '/articles', { type: 'Author', attributes: { title: 'N' } }).expect(409);
    await write(api, 'delete', '/articles/1', ref('Author', 1)).expect(409);
    expect(data).toEqual(blogData());
  });

  test('a relationship that the form cannot write passes only as it is', async () => {
    await patch({ relationships: { comments: { data: [ref('Comment', 2), ref('Comment', 1)] } } }).expect(
      200,
    );
    const author = (id) =>
      write(api, 'patch', '/comments/1', {
        ...ref('Comment', 1),
        relationships: { author: { data: ref('Author', id) } },
      });
    await author(2).expect(200);
    expect((await author(1).expect(403)).body.errors[0].detail).toBe(
      'author cannot be changed with this form',
    );
    const create = (comments) =>
      write(api, 'post', '/articles', {
        type: 'Article',
        attributes: { title: 'N' },
        relationships: { comments: { data: comments } },
      });
    await create([ref('Comment', 1)]).expect(403);
    expect(data).toEqual(blogData());
    await create([]).expect(201);
  });
});

test('a relation that the caller may not read has no linkage, and a guess at it tells nothing', async () => {
  const api = workspace('store').as('bob');
  const { body } = await api.get(`${TASKS}/1?include=reviewer`).accept(JSON_API);
  expect(Object.keys(body.data.relationships).sort()).toEqual(['assignee', 'comments', 'labels']);
  const guess = async (data) =>
    (
      await write(api, 'patch', `${TASKS}/1`, {
        ...ref('Task', 1),
        relationships: { reviewer: { data } },
      }).expect(403)
    ).text;
  expect(await guess(ref('Member', 2))).toBe(await guess(ref('Member', 1)));
  expect(await guess(null)).toBe(await guess(ref('Member', 1)));
});

describe('a definition without key', () => {
  const person = route('/people/:id');
  const Person = defineResource()({ type: 'Person', fields: ['id', 'name'], links: { self: person } });
  const Line = defineResource()({ type: 'Line', fields: ['text'] });
  const serve = (schema, spec = {}) => {
    const row = { id: 1, title: 'A', authorId: 9, editorId: null, shelfId: 4 };
    const changed = [];
    const Book = defineResource()({
      type: 'Book',
      fields: ['id', 'title', 'authorId'],
      links: {
        self: route('/books/:id'),
        author: person.with({ id: 'authorId' }),
        editor: person.with({ id: 'editorId' }),
        shelf: route('/shelves/:shelfId'),
      },
      embedded: { author: { resource: Person }, lines: { resource: Line } },
      forms: { edit: { method: 'PUT', schema: z.object({ title: z.string(), ...schema }), ...spec } },
    });
    const router = resourceRouter(Book, {
      load: ({ embed }) => ({ ...row, lines: embed.has('lines') ? [{ text: 'x' }] : undefined }),
      forms: { edit: ({ changes }) => void changed.push(changes) },
    });
    const api = supertest(
      appWith((app) => app.use(router).get('/plain', (req, res) => res.hal(Book.represent(row)))),
    );
    const patch = (relationships) => write(api, 'patch', '/books/1', { ...ref('books', 1), relationships });
    return { api, patch, changed };
  };

  test.each(['/books/1', '/plain'])(
    "has linkage at %s for each link to an embedded type's self",
    async (path) => {
      const { author, editor, shelf } = (await serve({}).api.get(path).accept(JSON_API)).body.data
        .relationships;
      expect([author.data, editor.data, shelf.data]).toEqual([ref('Person', 9), null, undefined]);
    },
  );

  test('takes linkage for the field that fills the link', async () => {
    const { patch, changed } = serve({ authorId: z.int() });
    await patch({ author: { data: ref('people', 3) } }).expect(204);
    await patch({ author: { data: ref('comments', 3) } }).expect(409);
    expect(changed).toEqual([{ authorId: 3 }]);
  });

  test('refuses a change that it cannot apply', async () => {
    const { patch, changed } = serve({});
    await patch({ author: { data: null } }).expect(403);
    await patch({ editor: { data: ref('Person', 3) } }).expect(403);
    await patch({ shelf: { data: null } }).expect(403);
    await patch({ lines: { data: [] } }).expect(403);
    expect(changed).toEqual([]);
  });

  test.each([
    ['has no field for the author', {}, {}],
    [
      "has the author's URL in a field",
      { author: z.string() },
      { values: ({ title }) => ({ title, author: '/people/9' }) },
    ],
  ])('changes nothing for its own document, where the form %s', async (_, schema, spec) => {
    const { api, changed } = serve(schema, spec);
    const { body } = await api.get('/books/1?include=lines').accept(JSON_API);
    await write(api, 'put', '/books/1', body.data).expect(204);
    expect(changed).toEqual([{}]);
  });
});
