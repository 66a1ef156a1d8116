import { defineResource, route, url } from 'express-hypermedia';
import { appWith, get } from '../support/app';

const issue = route('/projects/:projectId').child('/issues').child('/:issueId');

test('a child has the whole path', () => {
  expect([issue.path, issue.template, issue({ projectId: 3, issueId: 7 })]).toEqual([
    '/projects/:projectId/issues/:issueId',
    '/projects/{projectId}/issues/{issueId}',
    '/projects/3/issues/7',
  ]);
  expect(route('/').child('/a').path).toBe('/a');
  expect(route('/a').child('{/:b}')({})).toBe('/a');
});

test('with fills parameters from other properties, in both directions', () => {
  const self = issue.with({ issueId: 'id' });
  const links = {
    self,
    owner: route('/people{/:id}').with({ id: 'ownerId' }),
    boss: route('/people/:id').with({ id: 'bossId' }),
  };
  const Issue = defineResource({ fields: [], links });
  expect(Issue.represent({ id: 7, projectId: 3, ownerId: null, bossId: null }).links).toEqual({
    self: '/projects/3/issues/7',
    owner: '/people',
  });
  expect(Issue.parse({ _links: { self: { href: '/projects/3/issues/7' } } })).toEqual({
    projectId: '3',
    id: '7',
  });
  expect([self.path, self.template]).toEqual([issue.path, issue.template]);
  expect(() => Issue.represent({ projectId: 3 })).toThrow(`route ${issue.path}: id is undefined`);
});

test.each([
  [() => issue.with({ isueId: 'id' }), 'isueId is not a known key. Use projectId, issueId.'],
  [() => issue.with({ issueId: 7 }), 'issueId is 7'],
  [() => issue.child('comments'), 'the path is "comments"'],
  [() => issue.child('/:issueId'), 'two parameters are called "issueId"'],
])('%#: a wrong name or path is refused', (compose, message) => {
  expect(compose).toThrow(TypeError);
  expect(compose).toThrow(message);
});

test.each([
  '/projects/3/issues/a%2Fb',
  '/api/v1/projects/3/issues/a%2fb?embed=x#top',
  'https://example.com:8443/v1/projects/3/issues/a%2Fb',
  new URL('https://example.com/projects/3/issues/a%2Fb'),
])('match reads %s', (href) => {
  expect(issue.match(href)).toStrictEqual({ projectId: '3', issueId: 'a/b' });
});

test.each([
  '/projects/3',
  '/projects/3/issues/7/comments',
  '/myprojects/3/issues/7',
  '/projects/3/issues/%E0',
  '/x?/projects/3/issues/7',
  '',
  7,
  null,
  {},
])('match does not take %j', (href) => expect(issue.match(href)).toBeUndefined());

test.each(['/café/:id', '/menu du jour/:id', '/茶/:id', '/100%/:id'])(
  'Express finds the link that %s makes',
  async (path) => {
    const item = route(path);
    const app = appWith((app) => app.get(item.path, (req, res) => res.json(req.params)));
    await get(app, item({ id: 'é' })).expect(200, { id: 'é' });
    expect(item.match(item({ id: 'é' }))).toEqual({ id: 'é' });
  },
);

test('a value whose toJSON gives a scalar is that scalar', () => {
  const hex = '507f1f77bcf86cd799439011';
  const id = { toJSON: () => hex };
  expect([url`/m/${id}`, route('/m/:id')({ id }, { after: [id] })]).toEqual([
    `/m/${hex}`,
    `/m/${hex}?after=${hex}`,
  ]);
  expect(() => url`/m/${{ toJSON: () => ({}) }}`).toThrow('is an object');
  expect(() => url`/m/${{ toJSON: () => '..' }}`).toThrow('would change the path');
});

describe('a route that with() has bound', () => {
  const bound = route('/projects/:projectId').with({ projectId: 'id' });
  const hrefOf = (link) =>
    defineResource({ links: { link } }).represent({ id: 3, key: 'tea', issueId: 7, lastId: 9 }).links.link;

  test('gives its names to its children', () => {
    const child = bound.child('/issues').child('/:issueId');
    expect([child.path, child.template, hrefOf(child)]).toEqual([
      '/projects/:projectId/issues/:issueId',
      '/projects/{projectId}/issues/{issueId}',
      '/projects/3/issues/7',
    ]);
  });

  test('can be bound again, where the later name counts, and is not changed by that', () => {
    const child = bound.child('/issues/:issueId');
    expect([child.with({ issueId: 'lastId' }), child.with({ projectId: 'key' }), child].map(hrefOf)).toEqual([
      '/projects/3/issues/9',
      '/projects/tea/issues/7',
      '/projects/3/issues/7',
    ]);
  });

  test('refuses what any route refuses', () => {
    expect(() => bound.child('issues')).toThrow('Give one that starts with a single "/"');
    expect(() => bound.child('/:projectId')).toThrow('two parameters are called "projectId"');
    expect(() => bound.child('/:issueId').with({ isueId: 'id' })).toThrow('isueId');
  });
});
