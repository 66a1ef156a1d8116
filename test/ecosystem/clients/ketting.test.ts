import { deprecate } from 'express-hypermedia';
import { Client } from 'ketting';
import {
  appWith,
  COLLECTION_JSON,
  HAL,
  HAL_FORMS,
  HTML,
  JSON_API,
  SIREN,
  withServer,
} from '../../support/app';
import { ADDRESS, NEW_ORDER, useShop } from '../../support/shop';

const shop = useShop();

/** Ketting as it comes, asking for one format. It prefers problem details to the format's own errors. */
function clientFor(type) {
  const client = new Client(`${shop.origin}/`);
  client.use((request, next) => {
    request.headers.set('Accept', `application/problem+json, ${type};q=0.9`);
    return next(request);
  });
  return client;
}

const ordersRel = (type) =>
  type === HAL || type === HAL_FORMS ? 'shop:orders' : `${shop.origin}/docs#orders`;
const pathOf = (resource) => resource.uri.slice(shop.origin.length);

describe.each([HAL, HAL_FORMS, SIREN, JSON_API, COLLECTION_JSON, HTML])('over %s', (type) => {
  test('follows a CURIE rel and pages to the end', async () => {
    const seen = [];
    let page = await clientFor(type).follow(ordersRel(type));
    for (;;) {
      seen.push(...(await page.followAll('item')).map(pathOf));
      if (!(await page.get()).links.has('next')) break;
      page = await page.follow('next');
    }
    expect(seen).toEqual(Array.from({ length: 300 }, (_, index) => `/orders/${index + 1}`));
    expect(shop.requests).toHaveLength(1 + 15);
  });

  test('creates, follows the 201, edits, deletes and reads a problem', async () => {
    const orders = await clientFor(type).follow(ordersRel(type));
    const order = await orders.postFollow({ data: NEW_ORDER });
    expect(pathOf(await order.follow('customer'))).toBe('/customers/3');
    await order.put({ data: { address: ADDRESS, note: 'Ring twice' } });
    expect((await shop.stored(301)).note).toBe('Ring twice');
    await order.delete();
    await expect(order.refresh()).rejects.toMatchObject({
      status: 404,
      body: { detail: 'There is no order 301.' },
    });
  });
});

describe.each([HAL, HAL_FORMS])('over %s', (type) => {
  test('expands a template, and uses transcluded embeds with no further request', async () => {
    const order = await clientFor(type).follow('shop:order', { id: 1 });
    const customer = await order.follow('customer').preferTransclude();
    expect((await customer.get()).data.name).toBe('Braga Tea Room');
    expect(shop.requests).toEqual(['GET /', 'GET /orders/1']);
  });

  test('puts back the state that it got', async () => {
    const order = await clientFor(type).follow('shop:order', { id: 1 });
    const state = await order.get();
    state.data.note = 'Changed';
    // Ketting would replay the response's headers, which fetch refuses.
    state.headers = state.contentHeaders();
    await order.put(state);
    expect(await shop.stored(1)).toMatchObject({ note: 'Changed', giftWrap: true });
  });
});

describe.each([HAL_FORMS, SIREN, HTML])('over %s', (type) => {
  test('submits forms', async () => {
    const client = clientFor(type);
    const list = await (await client.follow(ordersRel(type))).get();
    const fields = { customerId: '3', sku: 'TEA-2', 'address.street': 'Quay', 'address.city': 'Porto' };
    await expect(list.action('create').submit({ ...fields, qty: 100 })).rejects.toMatchObject({
      body: { errors: [{ pointer: '#/qty', detail: 'qty must be at most 99' }] },
    });
    await list.action('create').submit(fields);
    expect(await shop.stored(301)).toMatchObject({
      customerId: 3,
      giftWrap: false,
      total: 1250,
      address: { city: 'Porto' },
    });

    const found = await list.action('search').submit({ q: 'Porto', status: 'open', sort: 'id' });
    const order = await found.follow('item').refresh();
    await order.action('pay').submit({ method: 'cash' });
    expect(await shop.stored(301)).toMatchObject({ status: 'paid', paidBy: 'cash' });
    await order.action('delete').submit({});
    expect(await shop.stored(301)).toBeUndefined();
  });
});

test.each([SIREN, HTML])('over %s, uses a query template as a form', async (type) => {
  const home = await clientFor(type).go().get();
  expect(pathOf(await home.action('search').submit({ status: 'paid' }))).toMatch(/^\/orders\?.*status=paid/);
});

test('over Siren, uses sub-entities with no further request', async () => {
  const lines = await clientFor(SIREN).go('/orders/1').followAll('lines');
  expect(await Promise.all(lines.map(async (line) => (await line.get()).data.sku))).toEqual([
    'TEA-1',
    'TEA-3',
  ]);
  expect(shop.requests).toHaveLength(1);
});

test('over the Link header alone, pages to the end', async () => {
  let page = await clientFor(HAL).follow(`${shop.origin}/docs#orders`).useHead();
  while ((await page.head()).links.has('next')) page = await page.follow('next').useHead();
  expect(pathOf(page)).toBe('/orders?page=15');
  expect(shop.requests.filter((request) => !request.startsWith('HEAD '))).toEqual([]);
});

test('as it comes, picks HAL-FORMS and drops what a write invalidates', async () => {
  const orders = await new Client(`${shop.origin}/`).follow('shop:orders');
  const before = await orders.get();
  expect(before.headers.get('Content-Type')).toBe(HAL_FORMS);
  await (await before.follow('item').refresh()).action('pay').submit({ method: 'card' });
  expect((await orders.get()).getEmbedded()[0].data.status).toBe('paid');
});

test('understands 205 and Deprecation', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const app = appWith((app) => {
    app.get('/', deprecate({ since: '2026-01-01', sunset: '2030-01-01', link: '/why' }), (req, res) =>
      res.hal({}),
    );
    app.post('/', (req, res) => res.status(205).hal({}));
  });
  await withServer(app, async (origin) => {
    const resource = new Client(`${origin}/`).go();
    await resource.get();
    expect(warn.mock.calls[0][0]).toMatch(/is deprecated.*01 Jan 2030.*\/why/);
    expect(await resource.postFollow({ data: {} })).toBe(resource);
  });
  warn.mockRestore();
});
