import { defaultFormatters, defineResource, hal, jsonApi, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith, HAL, JSON_API } from '../support/app';
import { blog, blogData } from '../support/blog';

// What JSON:API 1.1 demands of a server, in the order of the specification.

let api, data;
beforeEach(() => {
  const made = blog();
  [api, data] = [supertest(made.app), made.data];
});
const get = (path, accept = JSON_API) => api.get(path).accept(accept);
const write = (method, path, data, type = JSON_API) =>
  api[method](path).set('Content-Type', type).accept(JSON_API).send(JSON.stringify({ data }));
const names = (resources) => resources.map(({ type, id }) => `${type} ${id}`).sort();
const renamed = { type: 'Article', id: '1', attributes: { title: 'T' } };

describe('content negotiation', () => {
  test('the media type is sent without parameters, and the answer varies on Accept', async () => {
    const { headers } = await get('/articles/1', `${JSON_API}; profile="https://a.test/unknown"`).expect(200);
    expect(headers['content-type']).toBe(JSON_API);
    expect(headers.vary).toMatch(/\bAccept\b/);
  });

  test.each([
    ['foo=bar', 415, 406],
    ['charset=utf-8', 415, 406],
    ['ext="https://jsonapi.org/ext/atomic"', 415, 406],
    ['profile="https://a.test/1 https://a.test/2"', 200, 200],
  ])('the parameter %s gives %i in Content-Type, and %i in Accept', async (parameter, inBody, inAccept) => {
    await write('patch', '/articles/1', renamed, `${JSON_API}; ${parameter}`).expect(inBody);
    expect(data.articles[0].title).toBe(inBody === 200 ? 'T' : 'Braga');
    await get('/articles/1', `${JSON_API}; ${parameter}`).expect(inAccept);
  });

  test('one usable instance in Accept is enough, and a weight is no parameter', () =>
    get('/articles/1', `${JSON_API}; foo=bar, ${JSON_API}; q=0.5`).expect(200));
});

describe('documents', () => {
  test('the top-level self link has the query', async () => {
    expect((await get('/articles/1?include=author')).body.links.self).toBe('/articles/1?include=author');
  });

  test('each resource is there once, and is reached from the primary data', async () => {
    const { body } = await get('/articles?include=author,tags,comments.author');
    const linked = [...body.data, ...body.included].flatMap(({ relationships = {} }) =>
      Object.values(relationships).flatMap(({ data }) => data ?? []),
    );
    expect(names(body.included)).toEqual([
      'Author 1',
      'Author 2',
      'Comment 1',
      'Comment 2',
      'Tag 1',
      'Tag 2',
    ]);
    expect([...new Set(names(linked))]).toEqual(names(body.included));
  });

  test('every self link gives its resource', async () => {
    const { body } = await get('/articles/1?include=author,tags,comments');
    for (const { type, id, links } of [body.data, ...body.included]) {
      expect((await get(links.self).expect(200)).body.data).toMatchObject({ type, id });
    }
  });

  test.each(['', '?include=author,tags'])(
    'no relationship has a link that changes with its content (%s)',
    async (query) => {
      const { relationships } = (await get(`/articles/1${query}`)).body.data;
      expect([relationships.author.links, relationships.tags.links]).toEqual([undefined, undefined]);
    },
  );

  test('members that the specification does not know are ignored, and so are @-members', async () => {
    const members = { future: 1, attributes: { title: 'T', '@id': 'x' }, relationships: { '@note': 1 } };
    await write('patch', '/articles/1', { ...renamed, ...members }).expect(200);
    expect(data.articles[0]).toEqual({ ...blogData().articles[0], title: 'T' });
  });
});

describe('fetching', () => {
  test('an empty collection is an empty array, and a missing resource a 404', async () => {
    expect((await get('/articles?page[number]=9').expect(200)).body.data).toEqual([]);
    expect((await get('/articles/9').expect(404)).body).toMatchObject({ errors: [{ status: '404' }] });
  });

  test('include gives included, even when there is nothing to include', async () => {
    const { body } = await get('/articles/2?include=author,comments');
    expect(body.included).toEqual([]);
    expect(body.data.relationships).toMatchObject({ author: { data: null }, comments: { data: [] } });
    expect((await get('/articles/1?include=')).body.included).toEqual([]);
  });

  test('fields allows no other attribute or relationship, on any resource', async () => {
    const { body } = await get(
      '/articles/1?include=author,tags&fields[Article]=title,tags&fields[Author]=name&fields[Tag]=',
    );
    expect([body.data.attributes, Object.keys(body.data.relationships)]).toEqual([
      { title: 'Braga' },
      ['tags'],
    ]);
    expect(body.included.map(({ id, attributes }) => [id, attributes])).toEqual([
      ['1', { name: 'Ana' }],
      ['1', {}],
      ['2', {}],
    ]);
  });

  test('include and fields apply to the answer to a write', async () => {
    const { body } = await write('patch', '/articles/1?include=author&fields[Author]=country', renamed);
    expect(body.included).toMatchObject([{ type: 'Author', attributes: { country: 'PT' } }]);
  });

  test('sort is ascending, or descending after a minus', async () => {
    const ids = async (sort) => (await get(`/articles?sort=${sort}`)).body.data.map(({ id }) => id);
    expect([await ids('title'), await ids('-title')]).toEqual([
      ['2', '1', '3'],
      ['3', '1', '2'],
    ]);
  });

  test('a collection that declares nothing is paged by the page family', async () => {
    const first = (await get('/authors?page[size]=2')).body;
    const second = (await get(first.links.next)).body;
    expect([names(first.data), names(second.data)]).toEqual([['Author 1', 'Author 2'], ['Author 3']]);
    expect([first.links.prev, second.links.next]).toEqual([undefined, undefined]);
  });

  test.each([
    ['/articles/1', 'include', 'editor'],
    ['/articles/1', 'include', 'comments.article'],
    ['/authors/1', 'include', 'articles'],
    ['/articles/1', 'fields[Writer]', 'name'],
    ['/articles/1', 'sort', 'title'],
    ['/articles', 'sort', 'status'],
    ['/authors', 'sort', 'name'],
    ['/authors', 'filter[name]', 'Ana'],
    ['/authors', 'page[cursor]', 'x'],
    ['/authors', 'foo', '1'],
    ['/authors/1', 'fooBar', '1'],
  ])('%s?%s=%s is a 400 that names the parameter', async (path, parameter, value) => {
    const { body } = await get(`${path}?${parameter}=${value}`).expect(400);
    expect(body.errors).toMatchObject([{ status: '400', source: { parameter } }]);
  });

  test('other formats keep their own rules', async () => {
    expect((await get('/authors?foo=1&page[size]=1', HAL).expect(200)).body.count).toBe(3);
    await api.patch('/authors/1').send({ name: 'X' }).expect(405);
    await api.patch('/articles/1').send({ authorId: 9 }).expect(422);
  });
});

describe('writing', () => {
  test('a created resource is a 201 with its self link as Location', async () => {
    const { body, headers } = await write('post', '/articles', {
      type: 'Article',
      lid: 'a',
      attributes: { title: 'N' },
    }).expect(201);
    expect([body.data.links.self, headers.location]).toEqual(['/articles/4', '/articles/4']);
  });

  test("a client's id is used where the schema has one, and is a 409 if it is taken", async () => {
    const create = (id) =>
      write('post', '/tags', { type: 'Tag', id, attributes: { name: 'new' }, links: {} });
    expect((await create('70').expect(201)).body.data.id).toBe('70');
    expect((await create('1').expect(409)).body.errors[0].source).toEqual({ pointer: '/data/id' });
  });

  const author = { author: { data: { type: 'Author', id: '9' } } };
  test.each([
    ["a client's id that the schema lacks", 403, 'post', '/articles', { ...renamed, id: '70' }],
    ['no type', 400, 'post', '/articles', { attributes: { title: 'N' } }],
    ['no id', 400, 'patch', '/articles/1', { ...renamed, id: undefined }],
    ['an id that is no string', 400, 'patch', '/articles/1', { ...renamed, id: 1 }],
    [
      'an identifier without a type',
      400,
      'patch',
      '/articles/1',
      { ...renamed, relationships: { author: { data: { id: '2' } } } },
    ],
    [
      'a missing related resource',
      404,
      'post',
      '/articles',
      { ...renamed, id: undefined, relationships: author },
    ],
    ['a missing related resource', 404, 'patch', '/articles/1', { ...renamed, relationships: author }],
    ['a missing resource', 404, 'patch', '/articles/9', { ...renamed, id: '9' }],
    ['a resource that has no form', 403, 'patch', '/authors/1', { type: 'Author', id: '1' }],
  ])('%s is a %i for %s, and nothing is written', async (_, status, method, path, resource) => {
    expect((await write(method, path, resource).expect(status)).body.errors[0].status).toBe(String(status));
    expect(data).toEqual(blogData());
  });

  test('an update answers as a GET does, and a deletion with 204', async () => {
    const { body } = await write('patch', '/articles/1', renamed).expect(200);
    expect(body).toEqual((await get('/articles/1')).body);
    await api.delete('/articles/2').accept(JSON_API).expect(204);
    await api.delete('/articles/2').accept(JSON_API).expect(404);
  });

  test("an error's pointer leads to something that the request has", async () => {
    const pointerFor = async (attributes) =>
      (await write('post', '/articles', { type: 'Article', attributes }).expect(422)).body.errors[0].source
        .pointer;
    expect([await pointerFor({ title: '' }), await pointerFor({})]).toEqual([
      '/data/attributes/title',
      '/data/attributes',
    ]);
  });
});

describe('a hand-written router', () => {
  const Part = defineResource()({ type: 'Part', fields: ['id'], links: { self: route('/parts/:id') } });
  const kit = route('/kits/:id');
  const Kit = defineResource()({
    type: 'Kit',
    fields: ['id'],
    links: { self: kit, manuals: kit.child('/manuals'), maker: route('/makers/:makerId') },
    embedded: { b: { resource: Part }, c: { resource: Part }, spare: { resource: Part } },
    views: { short: { embedded: ['b'] } },
    forms: { price: { method: 'GET', target: kit.child('/price'), schema: z.object({ qty: z.int() }) } },
    collection: { href: '/kits', view: 'short' },
  });
  const row = { id: 1, makerId: 5, b: { id: 2 }, c: { id: 3 }, spare: null };
  const serve = (formatter) =>
    supertest(
      appWith(
        (app) =>
          app.use(
            resourceRouter(Kit, {
              load: () => row,
              list: () => ({ rows: [row] }),
              forms: { price: ({ res, input }) => void res.json(input) },
            }),
          ),
        { formatters: [formatter, ...defaultFormatters] },
      ),
    );
  beforeEach(() => {
    api = serve(jsonApi({ protocol: true }));
  });

  test('includes only what was asked for, whatever load gives', async () => {
    const { body } = await get('/kits/1?include=b,spare');
    expect(names(body.included)).toEqual(['Part 2']);
    expect(body.data.relationships).toMatchObject({
      c: { data: { type: 'Part', id: '3' } },
      spare: { data: null },
    });
    expect((await get('/kits/1')).body.included).toBeUndefined();
  });

  test('refuses to include what the view of its list lacks', () => get('/kits?include=c').expect(400));

  test('has a related link below its own address, and keeps any other in meta', async () => {
    expect((await get('/kits/1')).body.data.relationships).toMatchObject({
      manuals: { links: { related: '/kits/1/manuals' } },
      maker: { meta: { links: [{ href: '/makers/5' }] } },
    });
  });

  test("takes a GET form's fields", () => get('/kits/1/price?qty=2').expect(200, { qty: 2 }));

  test("follows the protocol of a user's own format", async () => {
    const protocol = { strictQuery: true, acceptsParameter: (name) => name === 'v' };
    const render = (resource, { embeds }) => [...embeds].join();
    api = serve({ ...hal(), mediaTypes: ['text/x-own'], render, protocol });
    await get('/kits/1?embed=c', 'text/x-own; v=1').expect(200, 'c');
    await get('/kits/1?foo=1', 'text/x-own').expect(400);
    await get('/kits/1', 'text/x-own; w=1').expect(406);
  });
});

test('a wrong option is a TypeError', () => {
  expect(() => jsonApi({ protocol: 'yes' })).toThrow(/^jsonApi: protocol is "yes"/);
});
