import { route, url } from 'express-hypermedia';
import { appWith, get } from '../support/app';

describe('url', () => {
  test('encodes each value once', () => {
    expect(url`/f/${'a/b'}?q=${'1+1&2'}`).toBe('/f/a%2Fb?q=1%2B1%262');
    expect(url`/f/${'%20{x}'}/${7n}?on=${false}&at=${new Date(0)}&q=${''}`).toBe(
      '/f/%2520%7Bx%7D/7?on=false&at=1970-01-01T00%3A00%3A00.000Z&q=',
    );
  });

  test('allows dots that do not make a whole segment', () => {
    expect(url`/f/${'..'}.txt?path=${'..'}`).toBe('/f/...txt?path=..');
  });

  test.each([
    ['a missing value', () => url`/f/${undefined}`, 'url: the value after "/f/" is undefined'],
    ['an object', () => url`/f/${{}}`, 'is an object'],
    ['NaN', () => url`/f/${NaN}`, 'is NaN'],
    ['a parent segment', () => url`/f/${'..'}/x`, 'would change the path'],
    ['a parent segment from two values', () => url`/f/${'.'}${'.'}`, 'would change the path'],
    ['a parent segment before a template', () => url`/f/${'..'}{?v}`, 'would change the path'],
    ['an empty segment', () => url`/${''}/evil.example`, 'would change the path'],
    ['a value in the host', () => url`https://example.com${'.evil.example'}/a`, 'part of the host'],
  ])('refuses %s', (_, build, message) => {
    expect(build).toThrow(TypeError);
    expect(build).toThrow(message);
  });
});

describe('route', () => {
  const order = route('/orders/:id');

  test('gives the href, the path and the template', () => {
    expect(order({ id: 7 }, { embed: 'lines' })).toBe('/orders/7?embed=lines');
    expect([order.path, order.template]).toEqual(['/orders/:id', '/orders/{id}']);
  });

  test('encodes parameters and the query', () => {
    expect(route('/f/:name')({ name: 'a/b' }, { q: '1+1&2' })).toBe('/f/a%2Fb?q=1%2B1%262');
    expect(order({ id: 0 }, { tag: ['a', 'b'], none: null, gone: undefined, 'f[s]': false })).toBe(
      '/orders/0?tag=a&tag=b&f%5Bs%5D=false',
    );
  });

  test.each([
    ['/files/*path', { path: ['a b', 'c/d'] }, '/files/a%20b/c%2Fd', '/files{/path*}'],
    ['/users{/:id}/edit', { id: 1 }, '/users/1/edit', '/users{/id}/edit'],
    ['/{:lang}/:page', { page: 'evil.example' }, '/evil.example', '/{lang}/{page}'],
    ['{/:lang}/orders', {}, '/orders', '{/lang}/orders'],
    ['/users{/:id}/edit', {}, '/users/edit', '/users{/id}/edit'],
    ['/café/:name{.:ext}', { name: 'a', ext: 'csv' }, '/caf%C3%A9/a.csv', '/caf%C3%A9/{name}{.ext}'],
  ])('%s with %j is %s', (path, params, href, template) => {
    expect([route(path)(params), route(path).template]).toEqual([href, template]);
  });

  test.each([undefined, null, '', '.', '..', ['a']])('refuses the parameter %j', (id) => {
    expect(() => order({ id })).toThrow(/^route \/orders\/:id: id /);
  });

  test('refuses a path that is not root-relative', () => {
    expect(() => route('//host/:id')).toThrow('starts with a single "/"');
  });

  test('makes hrefs that Express routes back to the same value', async () => {
    const app = appWith((app) => app.get(order.path, (req, res) => res.json(req.params)));
    expect((await get(app, order({ id: 'a/b?c#d é%' }))).body).toEqual({ id: 'a/b?c#d é%' });
  });
});
