import { setImmediate as nextTurn } from 'node:timers/promises';
import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { appWith } from '../support/app';

const Author = defineResource()({ links: { self: route('/authors/:id') } });
const Shelf = defineResource()({ links: { self: route('/shelves/:id') } });
const Book = defineResource()({
  links: { self: route('/books/:id') },
  embedded: { author: { resource: Author, key: 'authorId' }, shelf: { resource: Shelf, key: 'shelfId' } },
});

/** A library whose stores and scopes are slow, with a log of what they do. The store of `failing` throws. */
function library(failing = undefined) {
  const log = [];
  function routerOf(definition, name, id) {
    const store = memoryStore([{ id }]);
    const find = store.find.bind(store);
    store.find = async (...given) => {
      log.push(`${name}: query`);
      for (let turn = 0; turn < (name === 'author' ? 10 : 1); turn++) await nextTurn();
      log.push(`${name}: answer`);
      if (name === failing) throw new Error('The database has failed.');
      return find(...given);
    };
    async function context(req) {
      await nextTurn();
      log.push(`${name}: context of ${req.params.id}`);
    }
    return resourceRouter(definition, { store, context });
  }
  const books = resourceRouter(Book, {
    store: memoryStore([{ id: 1, authorId: 2, shelfId: 3 }]),
    related: { author: routerOf(Author, 'author', 2), shelf: routerOf(Shelf, 'shelf', 3) },
  });
  const app = appWith((routes) => routes.use(books));
  return { log, answer: supertest(app).get('/books/1?embed=author,shelf') };
}

const IN_ORDER = [
  'author: context of 2',
  'author: query',
  'shelf: context of 3',
  'shelf: query',
  'shelf: answer',
  'author: answer',
];

test("the queries of one level run at once, and the routers' functions one at a time", async () => {
  const { log, answer } = library();
  expect((await answer.expect(200)).body._embedded).toMatchObject({ author: { id: 2 }, shelf: { id: 3 } });
  expect(log).toEqual(IN_ORDER);
});

test.each(['author', 'shelf'])(
  'a failed query of the %s is reported once the other has ended',
  async (name) => {
    const { log, answer } = library(name);
    await answer.expect(500);
    expect(log).toEqual(IN_ORDER);
  },
);
