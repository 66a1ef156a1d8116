import { paginate, readPage } from 'express-hypermedia';
import supertest from 'supertest';
import { ALL_TYPES, get, HAL_FORMS, HTML, ION, render, serving, SIREN } from '../support/app';

describe('a self that is a template', () => {
  test.each([
    [{ href: '/a/1{?view}', templated: true }, '/a/1'],
    ['/a/1{?view,lang}', '/a/1'],
    ['/a?b=1{&view}{#part}', '/a?b=1'],
    ['/café{/part}{.format}{;v}', '/caf%C3%A9'],
    ['https://other.example/a{?view}', 'https://other.example/a'],
    ['{?view}', '/x'],
    ['{/part}', '/'],
    [{ href: '/a/1{?view}', templated: false }, '/a/1%7B?view%7D'],
  ])('%j is %s', async (self, href) => {
    expect((await render({ links: { self } }))._links.self).toEqual({ href });
  });

  const links = { self: { href: '/a/1{?view}', templated: true } };
  const member = { links, forms: { edit: { method: 'PUT' } } };

  test.each(ALL_TYPES)('is an address in the headers, forms and embeds of %s', async (type) => {
    const app = serving((req, res) => res.status(201).hal({ ...member, embedded: { twin: member } }));
    const { headers, text } = await supertest(app).post('/a').set('Accept', type);
    expect([headers.location, headers.link]).toEqual(['/a/1', '</a/1>; rel="self"']);
    expect(text).toContain('"/a/1"');
    expect(text).not.toMatch(/\?view/);
  });
});

describe("a page's form with no target", () => {
  const URL = '/orders?status=open&page=2';
  const forms = { create: { method: 'POST' }, clear: { method: 'DELETE' } };
  const page = (req, res) => res.hal(paginate(readPage(req), { items: [], total: 100, forms }));
  const targetsIn = async (answer) =>
    Object.values((await get(serving(answer), URL, HAL_FORMS)).body._templates).map(({ target }) => target);

  test('posts to the collection, and deletes no more than the query selects', async () => {
    expect(await targetsIn(page)).toEqual(['/orders', URL]);
    expect(await targetsIn((req, res) => res.halStream({ forms }, []))).toEqual(['/orders', URL]);
  });

  test.each([
    [SIREN, '"method":"POST","href":"/orders"'],
    [ION, '"href":"/orders","method":"POST"'],
    [HTML, 'method="POST" action="/orders"'],
  ])('posts to the collection in %s', async (type, text) => {
    expect((await get(serving(page), URL, type)).text).toContain(text);
  });

  test('keeps the query of a resource that is no collection, and a target that is given', async () => {
    expect(await targetsIn({ forms })).toEqual([URL, URL]);
    const create = { method: 'POST', target: '/orders?shop=1' };
    expect(await targetsIn({ collection: {}, forms: { create } })).toEqual(['/orders?shop=1']);
  });
});
