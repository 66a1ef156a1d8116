import supertest from 'supertest';
import { ALL_TYPES, HAL_FORMS, HTML, SIREN } from '../support/app';
import { ADDRESS, NEW_ORDER, useShop } from '../support/shop';

const shop = useShop();
const api = () => supertest(shop.origin);
const idsAt = async (path) => (await api().get(path).expect(200)).body._embedded.item.map(({ id }) => id);

test.each(ALL_TYPES)('every link of the entry point and of an order answers in %s', async (type) => {
  for (const start of ['/', '/orders/1']) {
    const links = Object.values((await api().get(start)).body._links).flat();
    for (const { href } of links.filter(({ templated }) => !templated)) {
      const response = await fetch(href, { headers: { accept: type } });
      expect([href, response.status, response.headers.get('content-type').split(';')[0]]).toEqual([
        href,
        200,
        type,
      ]);
      await response.arrayBuffer();
    }
  }
});

test('its CURIEs and vocabulary lead to the readable page', async () => {
  const { text } = await api().get('/docs').accept(HTML);
  const rels = Object.keys((await api().get('/')).body._links).filter((rel) => rel.startsWith('shop:'));
  const terms = [...rels.map((rel) => rel.slice(5)), 'Order', 'total', 'customer'];
  expect(terms.filter((term) => !text.includes(` id="${term}"`))).toEqual([]);
});

test('orders are filtered and sorted, and text stays text', async () => {
  const { _embedded } = (await api().get('/orders?status=paid&q=braga&sort=-total&limit=200')).body;
  expect(new Set(_embedded.item.map(({ status, address }) => `${status} ${address.city}`))).toEqual(
    new Set(['paid Braga']),
  );
  const totals = _embedded.item.map(({ total }) => total);
  expect(totals).toEqual(totals.toSorted((a, b) => b - a));
  expect(await idsAt(`/orders?q=${encodeURIComponent("%' OR 1=1 --")}`)).toEqual([]);
  await api().get('/orders?sort=id;drop').expect(400);
});

test("a page's customers cost one query", async () => {
  const query = jest.spyOn(shop.store.database, 'query');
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
  const seen = [];
  for (let href = `${shop.origin}/feed?limit=75`; href;) {
    const { _embedded, _links } = await (await fetch(href)).json();
    seen.push(..._embedded.item.map(({ id }) => id));
    href = _links.next?.href;
  }
  expect(seen).toEqual(all.toReversed());
  expect(await idsAt('/export')).toEqual(all);
  await api().get('/feed?cursor=abc').expect(400);
});

test('an order is created, amended, paid and deleted', async () => {
  const { headers, body } = await api().post('/orders').accept(HAL_FORMS).send(NEW_ORDER).expect(201);
  expect([headers.location, body.total, Object.keys(body._templates)]).toEqual([
    `${shop.origin}/orders/301`,
    25,
    ['pay', 'amend', 'cancel', 'delete'],
  ]);
  await api().put('/orders/301').send({ address: ADDRESS, giftWrap: true }).expect(200);
  expect((await api().patch('/orders/301').send({ note: 'Ring twice' })).body).toMatchObject({
    note: 'Ring twice',
    giftWrap: true,
  });
  const paid = await api().post('/orders/301/payment').accept(HAL_FORMS).send({ method: 'card' }).expect(200);
  expect([paid.body.status, Object.keys(paid.body._templates)]).toEqual(['paid', ['delete']]);
  await api().post('/orders/301/cancellation').expect(409);
  await api().delete('/orders/301').expect(204);
  await api().get('/orders/301').expect(404);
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

test('mistakes get their own status', async () => {
  expect(
    (
      await api()
        .post('/orders')
        .send({ ...NEW_ORDER, customerId: 999 })
        .expect(422)
    ).body.errors[0].pointer,
  ).toBe('#/customerId');
  await api().post('/orders/1/payment').send({ method: 'shells' }).expect(422);
  await api().get('/orders/1/payment').expect(405).expect('Allow', 'POST, OPTIONS');
  await api().get('/orders/1e0').expect(404);
  await api().get('/orders/1/lines/9').expect(404);
});
