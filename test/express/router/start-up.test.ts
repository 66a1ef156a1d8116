import { defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';

const self = route('/a/:id');
const load = () => ({});
const post = (target) => ({ method: 'POST', target });
const put = (shape, values) => ({ method: 'PUT', schema: z.object(shape), values });
const serve = (spec, handlers) =>
  resourceRouter(defineResource({ links: { self }, ...spec }), { load, ...handlers });

test.each([
  [
    { forms: { a: post() } },
    {},
    'forms.a is undefined. Give a function, or null if another route serves it.',
  ],
  [
    { forms: { a: post() } },
    { forms: { a: load, b: load } },
    'forms.b is not a form of the definition. Use a.',
  ],
  [{ collection: { href: '/a', forms: { b: post() } } }, { list: load }, 'forms.b is undefined'],
  [{ collection: { href: '/a' } }, {}, 'list is undefined'],
  [{}, { list: load }, 'list has nothing to serve'],
  [{}, { load: undefined }, 'load is undefined. Give a function.'],
  [{}, { laod: load }, 'laod is not a known key'],
  [
    { links: { self: () => '/a' } },
    {},
    'links.self is a function, so no path can serve it. Give a route, and fill it by with().',
  ],
  [{ forms: { a: post(() => '/b') } }, { forms: { a: load } }, 'forms.a.target is a function'],
  [{ forms: { a: post(() => '/b') } }, { forms: { a: null } }, 'forms.a.target is a function'],
  [
    { forms: { a: post('https://pay.example/') } },
    { forms: { a: load } },
    'forms.a.target is "https://pay.example/", which is no path',
  ],
  [
    { forms: { a: post('/payments') } },
    { forms: { a: load } },
    'forms.a.target does not carry "id", which load needs',
  ],
  [
    { forms: { a: post(route('/b/:id').with({ id: 'ownerId' })) } },
    { forms: { a: load } },
    'forms.a.target does not carry "id"',
  ],
  [
    { forms: { a: post(), b: post(route('/a/:key').with({ key: 'id' })) } },
    { forms: { a: load, b: load } },
    'forms.b is POST /a/{key}, as forms.a is',
  ],
  [{ forms: { a: { method: 'GET' } } }, { forms: { a: load } }, 'forms.a is GET /a/{id}, as load is'],
  [
    { forms: { a: post() }, collection: { href: '/a', forms: { a: post() } } },
    { list: load, forms: { a: load } },
    'forms.a is a form of the resource and of its collection',
  ],
  [
    { collection: { href: '/a', forms: { a: post(route('/b/:id')) } } },
    { list: load, forms: { a: load } },
    'collection.forms.a.target needs "id"',
  ],
  [
    { forms: { a: { method: 'POST', returns: () => ({}) } } },
    { forms: { a: load } },
    'forms.a.returns is an object. Give a result of defineResource.',
  ],
  [
    { fields: ['id'], forms: { a: put({ title: z.string() }) } },
    { forms: { a: load } },
    'forms.a has the field "title", which nothing prefills',
  ],
  [
    { omit: ['title'], forms: { a: put({ title: z.string() }) } },
    { forms: { a: load } },
    'forms.a has the field "title"',
  ],
  [
    { forms: { a: put({ title: z.string() }, { other: 1 }) } },
    { forms: { a: load } },
    'forms.a has the field "title"',
  ],
])('%#: a router that could not serve what is offered is refused', (spec, handlers, message) => {
  expect(() => serve(spec, handlers)).toThrow(TypeError);
  expect(() => serve(spec, handlers)).toThrow(`resourceRouter: ${message}`);
});

test.each([
  [
    'a secret that nothing prefills',
    { fields: ['id'], forms: { a: put({ pin: z.string().meta({ writeOnly: true }) }) } },
    load,
  ],
  [
    'a PUT that edits something else',
    { fields: ['id'], forms: { a: { ...put({ b: z.int() }), target: self.child('/b') } } },
    load,
  ],
  ['a form for another server', { forms: { a: post('https://pay.example/') } }, null],
  ['a GET form that self answers', { forms: { a: { method: 'GET' } } }, null],
])('%s is allowed', (_, spec, a) => {
  expect(serve(spec, { forms: { a } })).toBeInstanceOf(Function);
});

test.each([
  [{ version: load, lockVersion: load }, 'lockVersion is given beside version'],
  [{ forms: { a: { method: 'PUT', requireVersion: true } } }, 'forms.a.requireVersion needs a version'],
  [{ forms: { a: { method: 'POST', status: 404 } } }, 'forms.a.status is 404'],
  [{ forms: { a: { method: 'POST', permit: true } } }, 'forms.a.permit is true'],
  [{ params: 'id' }, 'params is "id"'],
  [{ collection: { href: () => '/a' } }, 'collection.href is a function'],
  [{ collection: { href: '/a', view: 'brief' } }, 'collection.view is "brief", which the definition lacks'],
  [{ collection: { href: '/a', paging: { by: 'pages' } } }, 'collection.paging.by is "pages"'],
])('%#: a wrong member is refused by both calls of defineResource', (spec, message) => {
  expect(() => defineResource(spec)).toThrow(`defineResource: ${message}`);
  expect(() => defineResource()(spec)).toThrow(`defineResource: ${message}`);
});
