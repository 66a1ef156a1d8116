import { connect } from 'node:net';
import { browse } from 'express-hypermedia/testing';
import supertest from 'supertest';
import { HTML, SIREN } from '../support/app';
import { ADDRESS, NEW_ORDER, useShop } from '../support/shop';

const shop = useShop();
const api = () => supertest(shop.origin);
const follow = async (rel, variables) => (await browse(shop.origin).get('/')).follow(rel, variables);
const idsIn = (page) => page.items.map(({ state }) => state.id);

test('its CURIEs and vocabulary lead to the readable page', async () => {
  const { text } = await api().get('/docs').accept(HTML);
  const rels = Object.keys((await api().get('/')).body._links).filter((rel) => rel.startsWith('shop:'));
  const terms = [...rels.map((rel) => rel.slice(5)), 'Order', 'total', 'customer'];
  expect(terms.filter((term) => !text.includes(` id="${term}"`))).toEqual([]);
});

test('orders are filtered and sorted, and text stays text', async () => {
  const page = await follow('search', { status: 'paid', q: 'braga', sort: '-total', limit: 200 });
  const orders = page.items.map(({ state }) => state);
  expect(new Set(orders.map(({ status, address }) => `${status} ${address.city}`))).toEqual(
    new Set(['paid Braga']),
  );
  const totals = orders.map(({ total }) => total);
  expect(totals).toEqual(totals.toSorted((a, b) => b - a));
  expect(await follow('search', { q: "%' OR 1=1 --" })).toMatchObject({ status: 200, state: { count: 0 } });
  expect((await follow('search', { sort: 'id;drop' })).status).toBe(400);
});

test("a page's customers cost one query", async () => {
  const query = jest.spyOn(shop.db.$client, 'execute');
  await api().get('/orders?limit=50');
  const without = query.mock.calls.length;
  const { _embedded } = (await api().get('/orders?limit=50&embed=customer')).body;
  expect(query.mock.calls.length - 2 * without).toBe(1);
  for (const order of _embedded.item) {
    expect(order._embedded.customer._links.self).toEqual(order._links.customer);
  }
});

test('the feed and the export each hold every order once', async () => {
  const all = Array.from({ length: 300 }, (_, index) => index + 1);
  let page = await follow('feed', { limit: 75 });
  const seen = idsIn(page);
  while (page.links.includes('next')) {
    page = await page.follow('next');
    seen.push(...idsIn(page));
  }
  expect(seen).toEqual(all.toReversed());
  expect(idsIn(await follow('export'))).toEqual(all);
  expect((await follow('feed', { cursor: 'abc' })).status).toBe(400);
});

test('an order is created, amended, paid and deleted', async () => {
  const created = await (await follow('orders')).submit('create', NEW_ORDER);
  expect([created.status, created.response.headers.location, created.state.total, created.forms]).toEqual([
    201,
    `${shop.origin}/orders/301`,
    25,
    ['pay', 'amend', 'cancel', 'delete'],
  ]);
  await created.submit('amend', { giftWrap: true });
  await api().patch('/orders/301').send({ note: 'Ring twice' }).expect(200);
  const amended = await created.follow('self');
  expect(amended.state).toMatchObject({ address: ADDRESS, note: 'Ring twice', giftWrap: true });
  const paid = await amended.submit('pay', { method: 'card' });
  expect([paid.state.status, paid.forms]).toEqual(['paid', ['delete']]);
  await api().post('/orders/301/cancellation').expect(409);
  expect((await paid.submit('delete')).status).toBe(204);
  expect((await paid.follow('self')).status).toBe(404);
});

test('two clients cannot overwrite each other', async () => {
  const { etag } = (await api().get('/orders/1').accept(SIREN)).headers;
  const writes = await Promise.all(
    ['a', 'b'].map((note) => api().patch('/orders/1').set('If-Match', etag).send({ note })),
  );
  expect(writes.map(({ status }) => status).sort()).toEqual([200, 412]);
  expect((await api().get('/orders/1')).body.note).toBe(writes.find(({ ok }) => ok).body.note);
  await api().delete('/orders/1').set('If-Match', etag).expect(412);
});

test('queries that are written by hand wait for a transaction of the store', async () => {
  const socket = connect(new URL(shop.origin).port, '127.0.0.1');
  // Requests that arrive in one packet are all begun before any has ended.
  const lines = [2, 3, 4].flatMap((id) => [`DELETE /orders/${id}`, 'GET /orders/1/attachments', 'GET /feed']);
  const requests = lines.map((line) => `${line} HTTP/1.1\r\nHost: shop\r\n`);
  socket.write(`${requests.join('\r\n')}Connection: close\r\n\r\n`);
  const statuses = String(Buffer.concat(await socket.toArray())).match(/(?<=HTTP\/1\.1 )\d+/g);
  expect(statuses).toEqual(lines.map((line) => (line.startsWith('GET') ? '200' : '204')));
});

test('mistakes get their own status', async () => {
  const { problem } = await (await follow('orders')).submit('create', { ...NEW_ORDER, customerId: 999 });
  expect(problem).toMatchObject({ status: 422, errors: [{ pointer: '#/customerId' }] });
  await api().post('/orders/1/payment').send({ method: 'shells' }).expect(422);
  await api().get('/orders/1/payment').expect(405).expect('Allow', 'POST, OPTIONS');
  await api().get('/orders/1e0').expect(404);
  await api().get('/orders/1/lines/9').expect(404);
});
