import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, COLLECTION_JSON, HAL, ION, JSON_API, JSON_LD, JSON_TYPES, SIREN } from '../support/app';
import { blog, blogData } from '../support/blog';
import { sampleData, TASKS, workspace } from '../support/workspace';

const TASK = `${TASKS}/1`;
const member = (id, org = 1) => `/orgs/${org}/members/${id}`;
const label = (id) => `/orgs/1/projects/1/labels/${id}`;
const send = (request, type, document) =>
  request.set('Host', 'shop.test').type(type).send(JSON.stringify(document));

/** A client's own document with links under one rel. `hrefs` is one href, a list, or null. */
const each = (hrefs, toLink) =>
  hrefs === null ? null : Array.isArray(hrefs) ? hrefs.map(toLink) : toLink(hrefs);
const listed = (rel, hrefs) => [hrefs].flat().map((href) => ({ rel, href }));
const WRITERS = [
  ['plain JSON', 'application/json', (state, rel, hrefs) => ({ ...state, [rel]: hrefs })],
  ['a merge patch', 'application/merge-patch+json', (state, rel, hrefs) => ({ ...state, [rel]: hrefs })],
  ['HAL', HAL, (state, rel, hrefs) => ({ ...state, _links: { [rel]: each(hrefs, (href) => ({ href })) } })],
  [
    "HAL's _embedded",
    HAL,
    (state, rel, hrefs) => ({
      ...state,
      _embedded: { [rel]: each(hrefs, (href) => ({ _links: { self: { href } } })) },
    }),
  ],
  [
    'Siren',
    SIREN,
    (state, rel, hrefs) =>
      hrefs?.length
        ? { properties: state, links: listed([rel], hrefs) }
        : { properties: { ...state, [rel]: hrefs } },
  ],
  [
    'Ion',
    ION,
    (state, rel, hrefs) => ({
      ...state,
      [rel]: typeof hrefs === 'string' ? { href: hrefs } : { value: each(hrefs, (href) => ({ href })) },
    }),
  ],
  [
    'JSON-LD',
    JSON_LD,
    (state, rel, hrefs) => ({ ...state, [rel]: each(hrefs, (href) => ({ '@id': href })) }),
  ],
  [
    'Collection+JSON',
    COLLECTION_JSON,
    (state, rel, hrefs) => {
      const data = Object.entries(state).map(([name, value]) => ({ name, value }));
      return hrefs?.length
        ? { collection: { items: [{ data, links: listed(rel, hrefs) }] } }
        : { template: { data: [...data, { name: rel, value: null }] } };
    },
  ],
];

describe.each(WRITERS)('a link in %s', (_, type, write) => {
  const patch = async (rel, hrefs, state = {}, user = 'ann') => {
    const { as, data } = workspace('store');
    const { status, body } = await send(as(user).patch(TASK), type, write(state, rel, hrefs));
    return { status, body, task: data.tasks[0] };
  };
  const stored = sampleData().tasks[0];

  test.each([
    ['assignee', member(1), { assigneeId: 1 }],
    ['assignee', `http://shop.test${member(1)}`, { assigneeId: 1 }],
    ['assignee', null, { assigneeId: null }],
    ['assignee', member(2), {}],
    ['labels', [label(1)], { labelIds: [1] }],
    ['labels', [], { labelIds: [] }],
  ])('under %s, %j, stores %j', async (rel, hrefs, changes) => {
    expect(await patch(rel, hrefs)).toMatchObject({ status: 200, task: { ...stored, ...changes } });
  });

  test.each([
    member(1, 2),
    member(3, 2),
    member(3),
    label(1),
    `http://other.test${member(1)}`,
    `/v2${member(1)}`,
    `${member(1)}/..`,
    '1',
  ])('to %s is refused as an id that does not exist is', async (href) => {
    const missing = await patch('assignee', member(99));
    expect(missing).toMatchObject({
      status: 422,
      body: { errors: [{ pointer: '#/assigneeId' }] },
      task: stored,
    });
    expect(await patch('assignee', href)).toEqual(missing);
  });

  test('counts if it changed and the key did not, and the other way round', async () => {
    expect((await patch('assignee', member(1), { assigneeId: 2 })).task.assigneeId).toBe(1);
    expect((await patch('assignee', member(2), { assigneeId: 1 })).task.assigneeId).toBe(1);
    expect((await patch('assignee', member(1), { assigneeId: 1 })).task.assigneeId).toBe(1);
  });

  test('that disagrees with a changed key is a 422', async () => {
    expect(await patch('assignee', member(1), { assigneeId: null })).toMatchObject({
      status: 422,
      body: { detail: 'assigneeId and assignee disagree. Change only one of them' },
      task: stored,
    });
  });

  test('under a hidden relation is a 403, whether it is a right guess or a wrong one', async () => {
    const right = await patch('reviewer', member(1), {}, 'bob');
    expect(right).toMatchObject({ status: 403, task: stored });
    expect(await patch('reviewer', member(2), {}, 'bob')).toEqual(right);
  });

  test.each([
    ['post', TASKS, 4],
    ['put', TASK, 0],
  ])('sets the key in a %s', async (method, path, index) => {
    const { as, data } = workspace('store');
    await send(as('ann')[method](path), type, write({ title: 'New' }, 'assignee', member(1)));
    expect(data.tasks[index]).toMatchObject({ title: 'New', assigneeId: 1 });
  });
});

describe.each(JSON_TYPES)('a document in %s', (type) => {
  const roundTrip = async (method, query, user, change = (text) => text, prepare = (data) => data) => {
    const { as, data } = workspace('store', prepare(sampleData()));
    const { text } = await as(user)
      .get(TASK + query)
      .set('Host', 'shop.test')
      .accept(type)
      .expect(200);
    await send(as(user)[method](TASK), type, JSON.parse(change(text))).expect(200);
    return data.tasks[0];
  };
  const ALL = '?embed=assignee,labels,comments.author';

  test.each(['put', 'patch'])('that is sent back by %s changes nothing', async (method) => {
    for (const user of ['ann', 'bob']) {
      for (const query of ['', ALL]) {
        expect(await roundTrip(method, query, user)).toEqual(sampleData().tasks[0]);
      }
    }
  });

  test('keeps the ids of rows that were not embedded, because the caller may not see them', async () => {
    const withForeignLabel = (data) => ((data.tasks[0].labelIds = [3, 2, 1]), data);
    expect((await roundTrip('put', ALL, 'bob', undefined, withForeignLabel)).labelIds).toEqual([3, 2, 1]);
  });

  test.each(['', '?embed=assignee'])(
    'fetched with "%s" sets the relation whose first link was changed',
    async (query) => {
      const change = (text) =>
        type === JSON_API
          ? text.replace('"type":"Member","id":"2"', '"type":"Member","id":"1"')
          : text.replace(member(2), member(1));
      expect(await roundTrip('put', query, 'bob', change)).toEqual({
        ...sampleData().tasks[0],
        assigneeId: 1,
      });
    },
  );
});

test('in HAL, a link that is taken from a list counts, though its embed is still there', async () => {
  const { as, data } = workspace('store');
  const { body } = await as('ann').get(`${TASK}?embed=labels`);
  body._links.labels.pop();
  await as('ann').put(TASK).send(body).expect(200);
  expect(data.tasks[0].labelIds).toEqual([2]);
});

test('a to-one relation takes no list of several', async () => {
  const { body } = await workspace('store')
    .as('ann')
    .patch(TASK)
    .send({ assignee: [member(1), member(2)] })
    .expect(422);
  expect(body.detail).toBe('assigneeId must refer to one resource, not several');
});

test('under a base URL, a link must have that base', async () => {
  const { app, data } = blog({ baseUrl: 'https://api.test/v1' });
  const patch = (author) => supertest(app).patch('/articles/1').send({ author });
  await patch('/authors/2').expect(422);
  await patch('https://api.test/v2/authors/2').expect(422);
  expect(data).toEqual(blogData());
  await patch('https://api.test/v1/authors/2').expect(200);
  expect(data.articles[0].authorId).toBe(2);
  await patch('/v1/authors/3').expect(200);
  expect(data.articles[0].authorId).toBe(3);
});

describe('with a definition of another shape', () => {
  const person = route('/people/:id');
  const book = route('/books/:id');
  const Person = defineResource()({
    type: 'Person',
    fields: ['id', 'code'],
    links: { self: person },
    views: { brief: { fields: ['code'] } },
  });
  const CURIES = { shop: 'https://shop.test/rels/{rel}' };
  const library = (spec, row, forms = {}) => {
    const books = [{ id: 1, title: 'A', ...row }];
    const people = resourceRouter(Person, {
      store: memoryStore(['a', 'b', 'c d'].map((id) => ({ id, code: id.toUpperCase() }))),
    });
    const related = Object.fromEntries(Object.keys(spec.embedded).map((rel) => [rel, people]));
    const Book = defineResource()({
      type: 'Book',
      links: { self: book },
      params: z.object({ id: z.int() }),
      ...spec,
    });
    const router = resourceRouter(Book, { store: memoryStore(books), related, forms });
    const api = supertest
      .agent(appWith((app) => app.use(router), { curies: CURIES }))
      .set('Host', 'shop.test');
    return { api, books };
  };
  const edit = (shape, more = {}) => ({
    edit: { method: 'PUT', schema: z.strictObject({ title: z.string(), ...shape }), ...more },
  });
  const owner = { resource: Person, key: 'ownerId' };
  const SHAPES = [
    [
      'a key outside the state',
      {
        fields: ['id', 'title'],
        embedded: { owner },
        forms: edit({ ownerId: z.string() }, { values: (row) => row }),
      },
      'ownerId',
    ],
    [
      'a renamed key',
      {
        fields: ['id', 'title', 'ownerId'],
        case: 'snake',
        embedded: { owner },
        forms: edit({ owner_id: z.string() }),
      },
      'ownerId',
    ],
    [
      'a rel with the name of its key',
      {
        fields: ['id', 'title', 'owner'],
        embedded: { owner: { resource: Person, key: 'owner', from: 'ownerRow' } },
        forms: edit({ owner: z.string() }),
      },
      'owner',
    ],
    [
      'a CURIE',
      {
        fields: ['id', 'title', 'ownerId'],
        embedded: { 'shop:owner': owner },
        forms: edit({ ownerId: z.string() }),
      },
      'ownerId',
    ],
  ];

  describe.each(JSON_TYPES)('%s', (type) => {
    test.each(SHAPES)('keeps and sets %s', async (_, spec, property) => {
      const { api, books } = library(spec, { [property]: 'a' });
      const { text } = await api.get('/books/1').accept(type);
      await send(api.put('/books/1'), type, JSON.parse(text)).expect(200);
      expect(books).toEqual([{ id: 1, title: 'A', [property]: 'a' }]);
      const changed = text.replace('/people/a', '/people/c%20d').replace('"id":"a"', '"id":"c d"');
      await send(api.put('/books/1'), type, JSON.parse(changed)).expect(200);
      expect(books).toEqual([{ id: 1, title: 'A', [property]: 'c d' }]);
    });

    test.each([
      [
        'a link of its own under the rel',
        { links: { self: book, readers: book.child('/readers') } },
        {},
        ['x', 'b', 'a'],
      ],
      ['a key that is not in the related path', {}, { references: 'code' }, ['X', 'B', 'A']],
      ['embeds whose view has no id', {}, { view: 'brief' }, ['b', 'x', 'a']],
      ['a key that is not in the path, and leads to no row', {}, { references: 'code' }, ['X']],
    ])('changes nothing when it has %s', async (_, links, embed, readerIds) => {
      const { api, books } = library(
        {
          ...links,
          fields: ['id', 'title', 'readerIds'],
          embedded: { readers: { resource: Person, key: 'readerIds', ...embed } },
          forms: edit({ readerIds: z.array(z.string()) }),
        },
        { readerIds: [...readerIds] },
      );
      for (const query of ['', '?embed=readers']) {
        const { text } = await api.get(`/books/1${query}`).accept(type).expect(200);
        await send(api.put('/books/1'), type, JSON.parse(text)).expect(200);
        expect(books[0].readerIds).toEqual(readerIds);
      }
    });
  });

  test('a form field sets the key of a form that does not edit', async () => {
    const give = {
      method: 'POST',
      target: book.child('/give'),
      contentType: 'application/x-www-form-urlencoded',
      schema: z.object({ ownerId: z.string() }),
    };
    const inputs = [];
    const { api } = library(
      { embedded: { owner }, forms: { give } },
      { ownerId: 'a' },
      { give: ({ input }) => void inputs.push(input) },
    );
    await api.post('/books/1/give').type('form').send('ownerId=&owner=/people/b').expect(204);
    await api.post('/books/1/give').type('form').send('owner=/people/a').expect(204);
    await api.post('/books/1/give').type('form').send('owner=/people/x').expect(422);
    expect(inputs).toEqual([{ ownerId: 'b' }, { ownerId: 'a' }]);
  });
});
