import {
  defaultFormatters,
  defineResource,
  jsonApi,
  memoryStore,
  resourceRouter,
  route,
} from 'express-hypermedia';
import { z } from 'zod';
import { appWith } from './app';

/* An ordinary API on stores. Nothing in its definitions is there for JSON:API's sake. */

const id = z.int();
const params = z.object({ id });
const article = route('/articles/:id');
const create = (schema) => ({ create: { method: 'POST', schema } });

const articleInput = z.object({
  title: z.string().min(1),
  status: z.enum(['draft', 'live']).default('draft'),
  settings: z.record(z.string(), z.unknown()).default({}),
  authorId: id.nullable().default(null),
  tagIds: z.array(id).default([]),
});

export const Author = defineResource()({
  type: 'Author',
  fields: ['id', 'name', 'country'],
  params,
  links: { self: route('/authors/:id') },
  collection: { href: '/authors' },
});
export const Tag = defineResource()({
  type: 'Tag',
  fields: ['id', 'name'],
  params,
  links: { self: route('/tags/:id') },
  collection: { href: '/tags', forms: create(z.object({ id: id.optional(), name: z.string() })) },
});
export const Comment = defineResource()({
  type: 'Comment',
  fields: ['id', 'text'],
  params,
  links: { self: route('/comments/:id') },
  embedded: { author: { resource: Author, key: 'authorId' } },
  forms: { edit: { method: 'PUT', schema: z.object({ text: z.string() }) } },
  collection: { href: '/comments' },
});
export const Article = defineResource()({
  type: 'Article',
  fields: ['id', 'title', 'status', 'settings', 'authorId', 'tagIds'],
  schema: articleInput.extend({ id }),
  params,
  links: { self: article },
  embedded: {
    author: { resource: Author, key: 'authorId' },
    tags: { resource: Tag, key: 'tagIds' },
    comments: { resource: Comment, inverse: 'articleId' },
  },
  forms: { edit: { method: 'PUT', schema: articleInput }, delete: { method: 'DELETE' } },
  collection: { href: '/articles', filter: ['status'], sort: ['title'], forms: create(articleInput) },
});
export const resources = [Article, Author, Tag, Comment];

const anArticle = { status: 'live', settings: {}, authorId: null, tagIds: [] };

export const blogData = () => ({
  authors: [
    { id: 1, name: 'Ana', country: 'PT' },
    { id: 2, name: 'Bo', country: 'SE' },
    { id: 3, name: 'Cy', country: 'US' },
  ],
  tags: [
    { id: 1, name: 'tea' },
    { id: 2, name: 'travel' },
  ],
  articles: [
    { ...anArticle, id: 1, title: 'Braga', settings: { a: 1, b: 2 }, authorId: 1, tagIds: [1, 2] },
    { ...anArticle, id: 2, title: 'Assam', status: 'draft' },
    { ...anArticle, id: 3, title: 'Ceylon', authorId: 2 },
  ],
  comments: [
    { id: 1, articleId: 1, text: 'Nice', authorId: 2 },
    { id: 2, articleId: 1, text: 'Thanks', authorId: 1 },
  ],
});

export function blog({ protocol = true, ...options } = {}) {
  const data = blogData();
  const authors = resourceRouter(Author, { store: memoryStore(data.authors) });
  const tags = resourceRouter(Tag, { store: memoryStore(data.tags) });
  const comments = resourceRouter(Comment, {
    store: memoryStore(data.comments),
    related: { author: authors },
  });
  const articles = resourceRouter(Article, {
    store: memoryStore(data.articles),
    related: { author: authors, tags, comments },
  });
  const app = appWith((app) => app.use(articles, authors, tags, comments), {
    formatters: [...defaultFormatters, jsonApi({ protocol })],
    ...options,
  });
  return { app, data };
}
