import { jsonLd, paginate, readBody, readPage } from 'express-hypermedia';
import supertest from 'supertest';
import { echoing, JSON_LD, render } from '../support/app';
import { expand, HYDRA, VOCAB } from '../support/json-ld';
import { order } from '../support/order';

const expanded = async (representation, options = {}, url = '/x') =>
  expand(await render(representation, JSON_LD, options, url));
const reference = (path) => [{ '@id': `http://shop.test${path}` }];
const literal = (value) => [{ '@value': value }];

test('keeps state, links and embeds through expansion, with no options', async () => {
  expect(await expanded(order)).toMatchObject({
    '@id': 'http://shop.test/orders/7',
    '@type': [`${VOCAB}Order`],
    [`${HYDRA}title`]: literal('Order 7'),
    [`${VOCAB}total`]: literal(18.5),
    [`${VOCAB}author`]: reference('/users/1'),
    [`${VOCAB}item`]: reference('/a'),
    [`${VOCAB}lines`]: [{ '@id': 'http://shop.test/orders/7/lines/1', [`${VOCAB}sku`]: literal('TEA-1') }],
    [`${VOCAB}notes`]: [],
  });
});

test('writes a template as an IriTemplate', async () => {
  expect((await expanded(order))[`${HYDRA}search`]).toMatchObject([
    {
      '@type': [`${HYDRA}IriTemplate`],
      [`${HYDRA}template`]: literal('/orders{?status}'),
      [`${HYDRA}mapping`]: [
        { [`${HYDRA}variable`]: literal('status'), [`${HYDRA}property`]: [{ '@id': `${VOCAB}status` }] },
      ],
    },
  ]);
});

test('hangs each operation on its target', async () => {
  const node = await expanded(order);
  const [amend] = node[`${HYDRA}operation`];
  expect(amend[`${HYDRA}method`]).toEqual(literal('PATCH'));
  expect(amend[`${HYDRA}expects`][0][`${HYDRA}supportedProperty`][0]).toMatchObject({
    [`${HYDRA}property`]: [{ '@id': `${VOCAB}qty` }],
    [`${HYDRA}required`]: literal(true),
    'http://www.w3.org/ns/shacl#minInclusive': literal(1),
    'http://www.w3.org/ns/shacl#defaultValue': literal(2),
  });
  expect(node[`${VOCAB}cancel`]).toMatchObject([
    {
      '@id': 'http://shop.test/orders/7/cancellation',
      [`${HYDRA}operation`]: [{ [`${HYDRA}method`]: literal('DELETE') }],
    },
  ]);
});

test('writes a GET form as a template too', async () => {
  const schema = { properties: { 'page-size': { type: 'integer' }, tags: { type: 'array' } } };
  const node = await expanded({ forms: { find: { method: 'GET', target: '/s?v=1', schema } } });
  expect(node[`${VOCAB}find`][0][`${HYDRA}search`][0][`${HYDRA}template`]).toEqual(
    literal('/s?v=1{&page%2Dsize,tags*}'),
  );
});

test('writes a page as a collection with a view', async () => {
  const handler = (req, res) =>
    res.hal(paginate(readPage(req, { pageParam: 'p' }), { items: [{ links: { self: '/1' } }], total: 3 }));
  expect(await expanded(handler, {}, '/orders?status=open&p=2&limit=1')).toMatchObject({
    '@id': 'http://shop.test/orders?status=open',
    '@type': [`${HYDRA}Collection`],
    [`${HYDRA}totalItems`]: literal(3),
    [`${HYDRA}member`]: reference('/1'),
    [`${HYDRA}view`]: [
      {
        '@id': 'http://shop.test/orders?status=open&p=2&limit=1',
        '@type': [`${HYDRA}PartialCollectionView`],
        [`${HYDRA}previous`]: reference('/orders?status=open&p=1&limit=1'),
        [`${HYDRA}next`]: reference('/orders?status=open&p=3&limit=1'),
      },
    ],
  });
});

test("never widens a form's target, or a filter, to the whole collection", async () => {
  const page = {
    collection: {},
    links: { next: '/orders?cursor=b' },
    forms: { clear: { method: 'DELETE' } },
  };
  const node = await expanded(page, {}, '/orders?status=old&cursor=a');
  expect([node['@id'], node[`${HYDRA}operation`]]).toEqual(['http://shop.test/orders?status=old', undefined]);
  expect(node[`${VOCAB}clear`]).toMatchObject(reference('/orders?status=old&cursor=a'));
});

test('does not name a later page as the first when paging is in the path', async () => {
  const node = await expanded({ collection: {}, links: { first: '/p/1', prev: '/p/2' } }, {}, '/p/3');
  expect(node[`${HYDRA}view`][0]['@id']).toBeUndefined();
});

test('takes its base from baseUrl, not from the request', async () => {
  expect(JSON.stringify(await render({}, JSON_LD, { baseUrl: 'https://api.example/v1' }))).not.toContain(
    'shop.test',
  );
});

test('reads the full IRIs and value objects of an RDF client', async () => {
  const document = { '@id': '/x', [`${VOCAB}first%20name`]: { '@value': 'A' }, [`${HYDRA}title`]: 'T' };
  const { body } = await supertest(echoing(readBody()))
    .put('/x')
    .set('Host', 'shop.test')
    .type(JSON_LD)
    .send(document);
  expect(body.body).toEqual({ 'first name': 'A' });
});

test('keeps both state and a link of one name', async () => {
  const document = await render({ state: { parent: 'Books' }, links: { parent: '/c/1' } }, JSON_LD);
  expect(document.parent).toBe('Books');
  expect((await expand(document))[`${VOCAB}parent`]).toEqual(
    expect.arrayContaining([...literal('Books'), ...reference('/c/1')]),
  );
});

test('lets no state act as a keyword, load a context or speak Hydra', async () => {
  const hostile = { '@context': 'http://evil.example/', '@id': 'http://evil.example/', 'hydra:member': 1 };
  expect(
    await expanded({
      state: { ...hostile, deep: [hostile], next: 'tomorrow', 'first name': 'A', grid: [[1], [2]] },
    }),
  ).toEqual({
    '@id': 'http://shop.test/x',
    '@type': [`${HYDRA}Resource`],
    [`${VOCAB}_@context`]: literal('http://evil.example/'),
    [`${VOCAB}_@id`]: literal('http://evil.example/'),
    [`${VOCAB}_hydra:member`]: literal(1),
    [`${VOCAB}deep`]: [{ '@type': '@json', '@value': [hostile] }],
    [`${VOCAB}next`]: literal('tomorrow'),
    [`${VOCAB}first%20name`]: literal('A'),
    [`${VOCAB}grid`]: [{ '@type': '@json', '@value': [[1], [2]] }],
  });
});

test('takes a vocabulary and a context, whose keyword aliases state cannot use', async () => {
  const formatters = [
    jsonLd({ vocab: 'https://v.example/', context: { name: 'https://schema.org/name', id: '@id' } }),
  ];
  expect(await expanded({ state: { name: 'n', size: 1, id: 7 } }, { formatters })).toMatchObject({
    '@id': 'http://shop.test/x',
    'https://schema.org/name': literal('n'),
    'https://v.example/size': literal(1),
    'https://v.example/_id': literal(7),
  });
});

test('checks its options', () => {
  expect(() => jsonLd({ vocab: 'terms' })).toThrow(
    'jsonLd: vocab is "terms". Give an absolute or root-relative IRI',
  );
});

test('a POST aimed at a page is an operation of its collection, and a DELETE is not', async () => {
  const forms = { create: { method: 'POST' }, clear: { method: 'DELETE' } };
  const node = await expanded({ collection: {}, links: { prev: '/x?page=1' }, forms }, {}, '/x?page=2');
  const methodsOf = (one) => one[`${HYDRA}operation`].map((operation) => operation[`${HYDRA}method`]);
  const [page] = node[`${VOCAB}clear`];
  expect([node['@id'], methodsOf(node)]).toEqual(['http://shop.test/x', [literal('POST')]]);
  expect([page['@id'], methodsOf(page)]).toEqual(['http://shop.test/x?page=2', [literal('DELETE')]]);
});
