import { defineResource, openApi, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { appWith } from '../support/app';

const DOTTED = 'https://rels.example/v1.0/firm';
const Firm = defineResource()({ type: 'Firm', links: { self: route('/firms/:id') } });
const Person = defineResource()({
  type: 'Person',
  links: { self: route('/people/:id') },
  embedded: { boss: { resource: () => Person }, [DOTTED]: { resource: Firm }, 'ex:home': { resource: Firm } },
  views: { card: { embedded: [] } },
});
const Comment = defineResource()({
  type: 'Comment',
  fields: ['id', 'reviewer'],
  links: { self: route('/comments/:id') },
  access: { reviewer: { read: (row, caller) => caller.isStaff } },
  embedded: { author: { resource: Person }, reviewer: { resource: Person, view: 'card' } },
});
const Post = defineResource()({
  type: 'Post',
  links: { self: route('/posts/:id') },
  embedded: { comments: { resource: Comment }, [DOTTED]: { resource: Person } },
});

let asked;
const router = resourceRouter(Post, {
  context: (req) => ({ isStaff: req.get('Role') === 'staff' }),
  load: ({ embed }) => ((asked = [...embed].sort()), { id: 1 }),
});
const api = supertest(appWith((app) => app.use(router), { curies: { ex: 'https://docs.example/{rel}' } }));

test.each([
  ['embed=comments.author', ['comments', 'comments.author']],
  ['include=comments.author.boss,comments', ['comments', 'comments.author', 'comments.author.boss']],
  [`embed=${DOTTED}.${DOTTED}`, [DOTTED, `${DOTTED}.${DOTTED}`]],
  ['embed=comments.author.ex:home', ['comments', 'comments.author', 'comments.author.ex:home']],
  [
    'embed=comments.author.https://docs.example/home',
    ['comments', 'comments.author', 'comments.author.ex:home'],
  ],
  ['include=comments.author.ex-home', ['comments', 'comments.author', 'comments.author.ex:home']],
])('?%s gives each level of the path', async (query, expected) => {
  await api.get(`/posts/1?${query}`).expect(200);
  expect(asked).toEqual(expected);
});

test.each([
  ['comments.auhtor', 'embed must be among comments.author, comments.reviewer, not "comments.auhtor"'],
  [
    'comments.reviewer.boss',
    'embed must be among comments.author, comments.reviewer, not "comments.reviewer.boss"',
  ],
  [
    'comments.author.boss.boss',
    'embed must be nested at most 3 levels deep, not as "comments.author.boss.boss"',
  ],
])('%s is refused at the level where it goes wrong', async (path, detail) => {
  expect((await api.get(`/posts/1?embed=${path}`).set('Role', 'staff').expect(400)).body.detail).toBe(detail);
});

test('a hint leaves out an embed that the caller may not read', async () => {
  const { body } = await api.get('/posts/1?embed=comments.x').expect(400);
  expect(body.detail).toBe('embed must be among comments.author, not "comments.x"');
});

test('OpenAPI lists the nested paths', () => {
  const { parameters } = openApi({ title: 'Posts', version: '1', resources: [Post] }).paths['/posts/{id}']
    .get;
  const paths = parameters.find(({ name }) => name === 'embed').schema.items.enum;
  expect(paths).toEqual(expect.arrayContaining(['comments', 'comments.author', 'comments.author.boss']));
  expect(paths).not.toContain('comments.reviewer.boss');
});
