import supertest from 'supertest';
import { HAL_FORMS } from '../support/app';
import { ADDRESS, useShop } from '../support/shop';

const shop = useShop();
const api = () => supertest(shop.origin);
const order = (products) =>
  api()
    .post('/orders')
    .send({ customerId: 3, address: ADDRESS, ...products });
const LINES = [{ sku: 'TEA-1', qty: 2 }, { sku: 'CUP-1' }];

test.each([
  [{ lines: LINES }, ['2 TEA-1', '1 CUP-1'], 29.5],
  [{ sku: 'POT-1', lines: LINES }, ['1 POT-1', '2 TEA-1', '1 CUP-1'], 63.5],
  [{ lines: JSON.stringify(LINES) }, ['2 TEA-1', '1 CUP-1'], 29.5],
])('an order is placed with %j', async (products, lines, total) => {
  const { body } = await order(products).expect(201);
  expect([body._embedded.lines.map(({ qty, sku }) => `${qty} ${sku}`), body.total]).toEqual([lines, total]);
});

test.each([
  [{}, '#/sku'],
  [{ lines: [] }, '#/sku'],
  [{ qty: 5, lines: LINES }, '#/sku'],
  [{ lines: [...LINES, { sku: 'TEA-1', qty: 0 }] }, '#/lines/2/qty'],
])('an order with %j is refused at %s', async (products, pointer) => {
  expect((await order(products).expect(422)).body.errors).toMatchObject([{ pointer }]);
});

test("the form's link finds customers by name or email", async () => {
  const { _templates } = JSON.parse((await api().get('/orders').accept(HAL_FORMS)).text);
  const { link, promptField } = _templates.create.properties.find(
    ({ name }) => name === 'customerId',
  ).options;
  async function namesFor(q) {
    const response = await fetch(link.href.replace('{?q}', `?${new URLSearchParams({ q })}`));
    return (await response.json())._embedded.item.map((customer) => customer[promptField]);
  }
  expect(await namesFor('malmö b')).toEqual(['Malmö Bakery']);
  expect(await namesFor('customer1@')).toEqual(['Braga Tea Room']);
  expect(await namesFor('%')).toEqual([]);
});
