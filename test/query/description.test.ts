import { openApi } from 'express-hypermedia';
import { z } from 'zod';
import { catalogue } from '../support/catalogue';

function parametersOf(Book, path = '/books') {
  const { parameters } = openApi({ title: 'Books', version: '1', resources: [Book] }).paths[path].get;
  return Object.fromEntries(
    parameters.filter((one) => one.in === 'query').map(({ name, schema }) => [name, schema]),
  );
}

test('OpenAPI has a parameter for each filter and operator, the search, the order and the fields', () => {
  const { Book } = catalogue({ collection: { filter: ['status', 'due_on', 'limit'], sort: ['title'] } });
  const parameters = parametersOf(Book);
  expect(parameters).toMatchObject({
    q: { type: 'string', maxLength: 200 },
    sort: { items: { enum: ['title', '-title'] } },
    status: { type: 'array', items: { enum: ['draft', 'live', 'gone'] }, maxItems: 100 },
    'due_on[lt]': { type: 'string', format: 'date' },
    'due_on[null]': { type: 'boolean' },
    'filter[limit][gte]': { type: 'integer' },
    limit: { default: 20 },
    'fields[Author]': { items: { enum: ['id', 'name', 'country'] } },
  });
  expect(parameters).not.toHaveProperty(['status[null]']);
  expect(Object.keys(parametersOf(Book, '/books/{bookId}'))).toEqual([
    'embed',
    'fields',
    'fields[Book]',
    'fields[Author]',
  ]);
});

test.each([
  [z.int().max(500).default(100), undefined, 100, 200],
  [z.int().max(500).default(300), undefined, 300, 300],
  [z.int().max(500).default(100), { by: 'page', maxLimit: 50 }, 50, 50],
  [z.int().max(500).default(100), { by: 'offset', defaultLimit: 10 }, 10, 200],
])(
  'a limit that the query declares is documented as it is served (%#)',
  async (limit, paging, usual, most) => {
    const { Book, given } = catalogue({
      collection: { query: z.object({ limit }), paging, filter: undefined },
    });
    expect(parametersOf(Book).limit).toMatchObject({ default: usual, maximum: most });
    expect((await given('')).page.limit).toBe(usual);
    expect((await given('limit=500')).page.limit).toBe(most);
  },
);

test.each([
  [
    { collection: { filter: ['colour'] } },
    'collection.filter names "colour", which is not a field of the state. Use id, title,',
  ],
  [
    { collection: { filter: ['passwordHash'] } },
    'collection.filter names "passwordHash", which is not a field of the state.',
  ],
  [{ omit: ['pages'] }, 'collection.filter names "pages", which is not a field of the state.'],
  [{ collection: { sort: ['shout'] } }, 'collection.sort names "shout", which a function computes'],
  [
    { collection: { defaultSort: '-shout' } },
    'collection.defaultSort names "shout", which a function computes',
  ],
  [{ collection: { defaultSort: 'title,-title' } }, 'collection.defaultSort names "title" twice.'],
  [{ collection: { sort: ['tag_ids'] } }, 'collection.sort names "tag_ids", which is a list or an object'],
  [{ collection: { search: ['pages'] } }, 'collection.search names "pages", which is not text.'],
  [{ collection: { filter: 'status' } }, 'collection.filter is "status". Give an array of strings.'],
  [
    { collection: { choices: { colour: [1] } } },
    'collection.choices.colour is not a field that can have choices.',
  ],
  [{ schema: undefined }, 'collection.search needs the types of its fields.'],
  [
    { schema: z.object({ title: z.string() }) },
    `collection.search names "notes", which the definition's schema lacks.`,
  ],
  [
    { collection: { query: z.object({ q: z.string() }) } },
    'collection.search is read from "q", which query has too.',
  ],
  [
    { collection: { query: z.object({ sort: z.string() }) } },
    'collection.sort is read from "sort", which query has too.',
  ],
  [
    { collection: { query: z.object({ status: z.string() }) } },
    'collection.filter names "status", but query has "status" too.',
  ],
  [{ links: { self: '/book' } }, 'collection.sort needs an id to order the rows that tie.'],
  [
    {
      schema: z.object({ title: z.any() }),
      collection: { filter: ['title'], search: undefined, sort: undefined },
    },
    'collection.filter names "title", whose schema gives it no single type.',
  ],
  [
    { schema: z.object({ title: z.string().meta({ writeOnly: true }) }) },
    'collection.search names "title", which is a secret',
  ],
])('a wrong declaration is refused at start-up (%#)', (spec, message) => {
  expect(() => catalogue(spec)).toThrow(TypeError);
  expect(() => catalogue(spec)).toThrow(message);
});
