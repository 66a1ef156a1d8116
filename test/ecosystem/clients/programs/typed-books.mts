import createClient from 'openapi-fetch';
import type { paths } from './books.js';

const api = createClient<paths, 'application/hal+json' | 'application/problem+json'>({
  baseUrl: process.argv[2],
  headers: { Accept: 'application/hal+json' },
});

const { data, error } = await api.GET('/books', {
  params: {
    query: {
      q: 'tea & cake',
      status: ['live', 'gone'],
      'due_on[lt]': '2030-01-31',
      'editor_id[null]': true,
      sort: ['-due_on', 'title'],
      fields: ['title'],
      'fields[Author]': ['name'],
    },
  },
});
if (!data) throw new Error(error.detail);
console.log(JSON.stringify(data._embedded.item[0]));
