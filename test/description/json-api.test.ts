import { hal, jsonApi, openApi } from 'express-hypermedia';
import { JSON_API, withServer } from '../support/app';
import { blog, resources } from '../support/blog';
import { contractOf, operationIn } from '../support/contract';

const describeWith = (...formatters) => openApi({ title: 'Blog', version: '1', resources, formatters });
const document = describeWith(jsonApi({ protocol: true }), hal());
const { exchange, faultIn, operationAt } = contractOf(document);

test('the answers, with their linkage, are as described', () =>
  withServer(blog().app, async (origin) => {
    for (const path of [
      '/articles',
      '/articles/2?include=author',
      '/articles/1?include=tags,comments.author',
    ]) {
      expect((await exchange(origin + path, { accept: JSON_API })).status).toBe(200);
    }
  }));

const article = { type: 'Article', attributes: { title: 'T' } };
const related = (relationships) => ({ type: 'Article', id: '1', relationships });

test.each([
  [
    'POST',
    '/articles',
    { ...article, relationships: { tags: { data: [{ type: 'Tag', id: '1' }] } } },
    true,
    201,
  ],
  ['PUT', '/articles/1', { ...article, id: '1' }, true, 200],
  ['PATCH', '/articles/1', related({ author: { data: null } }), true, 200],
  ['PATCH', '/articles/1', related({ author: { data: { type: 'Author', id: '9' } } }), true, 404],
  ['PATCH', '/articles/1', related({ comments: { data: [] } }), true, 403],
  ['PATCH', '/articles/1', related({ author: { data: { type: 'Tag', id: '1' } } }), false, 409],
  ['PATCH', '/articles/1', article, false, 400],
  ['POST', '/articles', { ...article, type: 'Tag' }, false, 409],
  ['POST', '/articles', { ...article, attributes: { title: '' } }, false, 422],
])('%s %s with %j fits the request schema: %s, and gets a listed %i', (method, path, data, fits, status) =>
  withServer(blog().app, async (origin) => {
    const { schema } = operationAt(method, path).requestBody.content[JSON_API];
    expect(faultIn(schema, { data }) === undefined).toBe(fits);
    const headers = { 'Content-Type': JSON_API };
    expect(
      (await exchange(origin + path, { method, headers, accept: JSON_API, body: { data } })).status,
    ).toBe(status);
  }),
);

test('requests are plain JSON unless the protocol is that of the default format', () => {
  const typesIn = (one) => Object.keys(operationIn(one, 'createArticle').requestBody.content);
  expect(typesIn(document)).toEqual([JSON_API]);
  expect(typesIn(describeWith(hal(), jsonApi({ protocol: true })))).toEqual(['application/json']);
  expect(typesIn(describeWith(jsonApi()))).toEqual(['application/json']);
});
