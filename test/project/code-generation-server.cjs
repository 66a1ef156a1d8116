const express = require('express');
const {
  apiDocumentation,
  defineResource,
  hypermedia,
  memoryStore,
  problems,
  resourceRouter,
  route,
} = require('express-hypermedia');
const { z } = require('zod');

const input = z.object({ title: z.string().min(1), pages: z.int() });

const Book = defineResource({
  type: 'Book',
  fields: { id: 'id', title: 'title', pages: 'pages', cost: 'cost', isLong: (row) => row.pages > 500 },
  schema: input.extend({ id: z.string() }),
  params: z.object({ id: z.string().max(20) }),
  links: { self: route('/books/:id'), shelf: route('/shelves/:shelfId') },
  access: { cost: { read: () => false } },
  sparseFields: true,
  forms: { edit: { method: 'PATCH', schema: input } },
  collection: { href: '/books', filter: ['pages'], sort: ['title'] },
});

const rows = [
  { id: 'emma', title: 'Emma', pages: 474, cost: 3, shelfId: 'a/b' },
  { id: 'ulysses', title: 'Ulysses', pages: 730, cost: 4, shelfId: null },
];

const app = express().use(
  hypermedia(),
  apiDocumentation({
    path: '/docs',
    title: 'Books',
    entrypoint: '/books',
    resources: [Book],
    openApi: { version: '1' },
  }),
);
app.use(resourceRouter(Book, { store: memoryStore(rows) }));
app.use(problems({ onError: console.error }));

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
