import axios from 'axios';
import HyRes from 'hy-res';
import { useShop } from '../../support/shop';

const shop = useShop();
const http = (config) => axios({ ...config, proxy: false }).catch((error) => Promise.reject(error.response));
const enter = (Extension, path = '/') =>
  new HyRes.Root(shop.origin + path, http, [new HyRes[Extension]()]).follow().$promise;
const follow = (resource, rel, options = undefined) => resource.$followOne(rel, options).$promise;
const ordersUri = () => `${shop.origin}/docs#orders`;

function submit(form, values) {
  for (const [name, value] of Object.entries(values)) form.field(name).value = value;
  return form.submit().$promise;
}

test.each(['HalExtension', 'SirenExtension', 'CollectionJsonExtension', 'LinkHeaderExtension'])(
  '%s pages to the end',
  async (name) => {
    let page = await follow(await enter(name), name === 'HalExtension' ? 'shop:orders' : ordersUri());
    let members = page.$subs('item').length;
    while (page.$has('next')) {
      page = await follow(page, 'next');
      members += page.$subs('item').length;
    }
    expect([members, shop.requests.length]).toEqual([name === 'LinkHeaderExtension' ? 0 : 300, 16]);
  },
);

test('over HAL, expands a CURIE and a template, uses embeds, deletes and reads a problem', async () => {
  const home = await enter('HalExtension');
  expect(home.$expandCurie('shop:orders')).toBe(ordersUri());
  const order = await follow(home, 'shop:order', { data: { id: 1 } });
  expect((await order.$followAll('lines').$promise).map(({ sku }) => sku)).toEqual(['TEA-1', 'TEA-3']);
  expect(shop.requests).toHaveLength(2);
  await order.$delete().$promise;
  await expect(follow(order, 'self')).rejects.toMatchObject({
    $response: { data: { detail: 'There is no order 1.' } },
  });
});

const FIELDS = { customerId: 3, sku: 'TEA-2', 'address.street': 'Quay', 'address.city': 'Porto' };

test('over Siren, searches, creates, follows the 201, edits and deletes', async () => {
  const found = await submit((await enter('SirenExtension')).$form('search'), { status: 'cancelled' });
  const [{ total }] = await shop.sql("SELECT count(*) AS total FROM orders WHERE status = 'cancelled'");
  expect(found.total).toBe(total);
  const order = await submit(found.$form('create'), FIELDS);
  expect((await submit(order.$form('amend'), { note: 'Changed' })).note).toBe('Changed');
  await submit(order.$form('delete'), {});
  expect(shop.requests.slice(2)).toEqual([
    'POST /orders',
    'GET /orders/301',
    'PUT /orders/301',
    'DELETE /orders/301',
  ]);
  expect(await shop.stored(301)).toBeUndefined();
});

test('over Collection+JSON, queries, creates, follows the 201, edits and reads an error', async () => {
  const found = await submit((await enter('CollectionJsonExtension')).$form('search'), { q: 'Porto' });
  expect(found.$subs('item')).toHaveLength(0);
  await expect(submit(found.$form('create-form'), { ...FIELDS, qty: 0 })).rejects.toMatchObject({
    $response: { data: { collection: { error: { code: '422', message: 'qty must be at least 1' } } } },
  });
  const created = await submit(found.$form('create-form'), { ...FIELDS, qty: 2 });
  await submit(created.$sub('item').$form('edit-form'), { note: 'Changed' });
  expect(await shop.stored(301)).toMatchObject({
    note: 'Changed',
    total: 2500,
    address: { city: 'Porto' },
  });
});
