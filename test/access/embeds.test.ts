import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { serve } from '../support/routers';
import { BACKINGS, sampleData, Task, TASKS, workspace } from '../support/workspace';

const countsOf = (names) =>
  Object.fromEntries(names.map((name) => [name, names.filter((one) => one === name).length]));

describe.each(BACKINGS)('with %s related rows', (backing) => {
  test('a relation is linked without being loaded', async () => {
    const { as, reads } = workspace(backing);
    const { body } = await as('bob').get(`${TASKS}/1`).expect(200);
    expect(body._links).toEqual({
      self: { href: `${TASKS}/1` },
      assignee: { href: '/orgs/1/members/2' },
      labels: [{ href: '/orgs/1/projects/1/labels/2' }, { href: '/orgs/1/projects/1/labels/1' }],
      comments: { href: `${TASKS}/1/comments` },
    });
    expect([body._embedded, reads]).toEqual([undefined, ['orgs', 'projects', 'tasks']]);
  });

  test('an embed has the rows and fields that its own router gives to this caller', async () => {
    const { as } = workspace(backing);
    const embedded = async (user) =>
      (await as(user).get(`${TASKS}/1?embed=assignee,labels,comments.author`).expect(200)).body._embedded;
    const [bobs, anns] = [await embedded('bob'), await embedded('ann')];
    expect(bobs.labels.map(({ name }) => name)).toEqual(['idea', 'bug']);
    expect(bobs.comments.map(({ text, _embedded }) => [text, _embedded.author.name])).toEqual([
      ['Soon', 'bob'],
    ]);
    expect(anns.comments.map(({ _embedded }) => _embedded.author.rate)).toEqual([40, 90]);
    expect(JSON.stringify(bobs)).not.toContain('rate');
  });

  test("a stored id of another tenant's row embeds nothing", async () => {
    const { as, data } = workspace(backing);
    Object.assign(data.tasks[0], { assigneeId: 3, labelIds: [3, 1] });
    const { body } = await as('ann').get(`${TASKS}/1?embed=assignee,labels`).expect(200);
    expect(body._embedded).toEqual({ labels: [expect.objectContaining({ name: 'bug' })] });
  });

  test('the answer to a write has its embeds as they are afterwards', async () => {
    const { body } = await workspace(backing)
      .as('bob')
      .patch(`${TASKS}/1?embed=assignee,labels`)
      .send({ assigneeId: 1, labelIds: [] })
      .expect(200);
    expect([body._embedded.assignee.name, body._embedded.labels]).toEqual(['ann', []]);
  });

  test('embeds nest to three levels, and change no stored row', async () => {
    const { as, data } = workspace(backing);
    const { body } = await as('bob').get('/orgs/1/projects?embed=tasks.comments.author').expect(200);
    const authorsOf = (task) => task._embedded.comments.map(({ _embedded }) => _embedded.author.name);
    expect(body._embedded.item.map((project) => project._embedded.tasks.map(authorsOf))).toEqual([
      [['bob'], ['ann']],
    ]);
    expect(data).toEqual(sampleData());
  });
});

test.each([
  ['store', { orgs: 1, projects: 1, tasks: 1, members: 2, labels: 1, comments: 1 }],
  ['hand-written', { orgs: 1, projects: 1, tasks: 1, members: 2, labels: 2, comments: 1 }],
])('the reads of a page of %s rows do not grow with it', async (backing, counts) => {
  const data = sampleData();
  for (let id = 10; id < 25; id++) {
    data.tasks.push({ ...data.tasks[0], id });
    data.comments.push({ ...data.comments[0], id, taskId: id });
  }
  const { as, reads } = workspace(backing, data);
  await as('bob').get(`${TASKS}?embed=assignee,labels,comments.author`).expect(200);
  expect(countsOf(reads)).toEqual(counts);
});

test('more than 10,000 embedded rows are refused, and a write that was made is still a success', async () => {
  const data = sampleData();
  data.comments = Array.from({ length: 10_001 }, (_, id) => ({ ...data.comments[0], id }));
  const { as } = workspace('store', data);
  expect((await as('bob').get(`${TASKS}/1?embed=comments`).expect(400)).body.detail).toContain('comments');
  const { body } = await as('bob').patch(`${TASKS}/1?embed=comments`).send({ title: 'a' }).expect(200);
  expect([body.title, body._embedded]).toEqual(['a', undefined]);
});

test('outside a router, a key is linked where the row has all of the path', () => {
  const row = { ...sampleData().tasks[0], orgId: 1 };
  expect(Task.represent(row, { context: { isOwner: true } }).links.reviewer).toBe('/orgs/1/members/1');
});

describe('a hand-written load that brings related rows along', () => {
  const User = defineResource()({ type: 'User', links: { self: route('/users/:id') } });
  const Reply = defineResource()({
    links: { self: route('/replies/:id') },
    embedded: { by: { resource: User, key: 'userId' } },
  });
  const Post = defineResource()({
    links: { self: route('/posts/:id') },
    embedded: { by: { resource: User, key: 'userId' }, replies: { resource: Reply, inverse: 'postId' } },
    forms: { edit: { method: 'PUT', schema: z.object({ userId: z.int() }) } },
  });
  function blog(post) {
    const loadUser = jest.fn(({ params }) => ({ id: Number(params.id) }));
    const load = jest.fn(() => post);
    const by = resourceRouter(User, { load: loadUser });
    const replies = resourceRouter(Reply, { load() {}, related: { by } });
    const forms = { edit: ({ row, changes }) => ({ ...row, ...changes }) };
    return { load, loadUser, api: serve(resourceRouter(Post, { load, related: { by, replies }, forms })) };
  }
  const post = { id: 1, userId: 1, by: { id: 1 }, replies: [{ id: 5, userId: 2 }] };

  test('sees nested names, and only what it lacks is loaded', async () => {
    const { api, load, loadUser } = blog(post);
    const { body } = await api.get('/posts/1?embed=by,replies.by').expect(200);
    expect([...load.mock.calls[0][0].embed].sort()).toEqual(['by', 'replies', 'replies.by']);
    expect([body._embedded.replies[0]._embedded.by.id, loadUser.mock.calls.length]).toEqual([2, 1]);
  });

  test('does not have a stale row embedded after a write', async () => {
    const { body } = await blog(post).api.patch('/posts/1').send({ userId: 7 }).expect(200);
    expect([body._embedded.by.id, body._links.by.href]).toEqual([7, '/users/7']);
  });

  test('must bring an inverse whose router has no store', async () => {
    const { api } = blog({ id: 1, userId: 1 });
    await api.get('/posts/1?embed=replies').expect(500);
    expect(api.errors()).toEqual([expect.stringContaining('related.replies has no store')]);
  });
});

test("rows under several parents are found at once, each within its own parent's scope", async () => {
  const Shop = defineResource()({ links: { self: route('/shops/:id') } });
  const Item = defineResource()({ links: { self: route('/shops/:shopId/items/:id') } });
  const Wish = defineResource()({
    links: { self: route('/wishes/:id') },
    embedded: { product: { resource: Item, key: 'itemId' } },
    collection: { href: '/wishes' },
  });
  const shops = resourceRouter(Shop, {
    store: memoryStore([
      { id: 1, isMine: true },
      { id: 2, isMine: false },
    ]),
  });
  // Ids repeat between shops.
  const items = [1, 2, 3].flatMap((shopId) => [1, 2].map((id) => ({ shopId, id, isDraft: id === 1 })));
  const product = resourceRouter(Item, {
    parent: shops,
    store: memoryStore(items),
    scope: ({ parent }) => (parent.isMine ? {} : { isDraft: false }),
  });
  const wishes = items.map(({ shopId, id }, index) => ({ id: index, shopId, itemId: id }));
  const api = serve(resourceRouter(Wish, { store: memoryStore(wishes), related: { product } }));
  const { body } = await api.get('/wishes?embed=product').expect(200);
  expect(body._embedded.item.map(({ _embedded }) => _embedded?.product._links.self.href)).toEqual([
    '/shops/1/items/1',
    '/shops/1/items/2',
    undefined,
    '/shops/2/items/2',
    undefined,
    undefined,
  ]);
});

test("a load that is given beside a store has the last word on an inverse's rows", async () => {
  const Page = defineResource()({ links: { self: route('/pages/:id') } });
  const Book = defineResource()({
    links: { self: route('/books/:id') },
    embedded: { pages: { resource: Page, inverse: 'bookId' } },
  });
  const rows = [1, 2].map((id) => ({ id, bookId: 1 }));
  const pages = resourceRouter(Page, {
    store: memoryStore(rows),
    load: ({ params }) => params.id === '2' && rows[1],
  });
  const api = serve(resourceRouter(Book, { store: memoryStore([{ id: 1 }]), related: { pages } }));
  expect((await api.get('/books/1?embed=pages')).body._embedded.pages.map(({ id }) => id)).toEqual([2]);
});
