import { defineResource, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith } from './app';

export const Author = defineResource()({
  type: 'Author',
  fields: ['id', 'name', 'country'],
  links: { self: route('/authors/:id') },
});

const bookState = z.object({
  id: z.int(),
  title: z.string().min(1),
  status: z.enum(['draft', 'live', 'gone']),
  pages: z.int().min(1),
  price: z.string().regex(/^\d+\.\d\d$/),
  due_on: z.iso.date().nullable().meta({ title: 'Due' }),
  added_at: z.date(),
  in_print: z.boolean(),
  editor_id: z.int().nullable(),
  tag_ids: z.array(z.int()),
  cost: z.number(),
  notes: z.string(),
  limit: z.int(),
  shout: z.string(),
});

const isStaff = (row, caller) => caller.isStaff;

export const BOOK = {
  type: 'Book',
  case: 'snake',
  schema: bookState,
  fields: {
    id: 'bookId',
    title: 'name',
    status: 'status',
    pages: 'pages',
    price: 'price',
    dueOn: 'dueOn',
    addedAt: 'addedAt',
    inPrint: 'inPrint',
    editorId: 'editorId',
    tagIds: 'tagIds',
    cost: 'cost',
    notes: 'notes',
    limit: 'loanLimit',
    shout: (row) => row.name.toUpperCase(),
  },
  access: { cost: { read: isStaff }, notes: { read: isStaff } },
  links: { self: route('/books/:bookId') },
  embedded: { author: { resource: Author } },
  sparseFields: true,
  collection: {
    href: '/books',
    filter: [
      'title',
      'status',
      'pages',
      'price',
      'due_on',
      'added_at',
      'in_print',
      'editor_id',
      'tag_ids',
      'cost',
      'limit',
    ],
    search: ['title', 'notes'],
    sort: ['id', 'title', 'due_on', 'cost'],
  },
};

export const book = (bookId, rest = {}) => ({
  bookId,
  name: `Book ${bookId}`,
  status: 'live',
  pages: 100 * bookId,
  price: '9.50',
  dueOn: null,
  addedAt: new Date('2030-01-01T00:00:00Z'),
  inPrint: true,
  editorId: null,
  tagIds: [1],
  cost: 2.5,
  notes: 'Reprint',
  loanLimit: 3,
  passwordHash: 'never listed',
  author: { id: 4, name: 'Ada', country: 'GB' },
  ...rest,
});

/**
 * Serves books whose state has other names than the row, and records what `list` is given.
 * A request with `Role: staff` may read `cost` and `notes`.
 */
export function catalogue({ collection = {}, ...spec } = {}, handlers = {}, options = {}) {
  const Book = defineResource()({ ...BOOK, ...spec, collection: { ...BOOK.collection, ...collection } });
  const rows = [book(1), book(2)];
  const calls = [];
  const router = resourceRouter(Book, {
    context: (req) => ({ isStaff: req.get('Role') === 'staff' }),
    load: ({ params }) => rows.find(({ bookId }) => String(bookId) === params.bookId),
    list(call) {
      calls.push(call);
      return collection.paging?.by === 'cursor' ? { rows, next: 'n', prev: 'p' } : { rows, total: 50 };
    },
    ...handlers,
  });
  const app = appWith((one) => one.use(router), options);
  const api = supertest(app);
  const get = (query, role = 'guest') => api.get(`/books?${query}`).set('Role', role);
  return {
    Book,
    app,
    api,
    rows,
    calls,
    get,
    /** What `list` is given for a query. */
    async given(query, role) {
      const { status, body } = await get(query, role);
      if (status !== 200) throw app.errors[0] ?? new Error(body.detail);
      return calls.at(-1);
    },
    /** The detail of the problem for a query, which must not have reached `list`. */
    async refusal(query, status = 400, role) {
      const count = calls.length;
      const { body } = await get(query, role).expect(status);
      expect(calls).toHaveLength(count);
      return body.detail;
    },
  };
}
