import createClient from 'openapi-fetch';
import type { components, paths } from './shop.js';

type Same<One, Other> = [One, Other] extends [Other, One] ? (0 extends 1 & One ? false : true) : false;

const shop = createClient<paths, 'application/hal+json' | 'application/problem+json'>({
  baseUrl: process.argv[2],
  headers: { Accept: 'application/hal+json' },
});

const list = await shop.GET('/orders', {
  params: { query: { status: ['paid'], limit: 2, embed: ['customer'] } },
});
if (!list.data) throw new Error(list.error.detail);

const address = { street: '5 Quay Side', city: 'Porto' };
const created = await shop.POST('/orders', { body: { customerId: 3, sku: 'TEA-2', address } });
if (!created.data) throw new Error(created.error?.detail);
const order: components['schemas']['Order.Hal'] = created.data;

const path = { id: order.id };
const paid = await shop.POST('/orders/{id}/payment', { params: { path }, body: { method: 'card' } });
const refused = await shop.POST('/orders', { body: { customerId: 3, sku: 'TEA-2', qty: 0, address } });

true satisfies Same<typeof order.status, 'open' | 'paid' | 'cancelled'>;
true satisfies Same<typeof order._links.self.href, string>;

console.log(
  JSON.stringify({
    listed: list.data._embedded.item.map((one) => [one.status, typeof one._embedded?.customer?.name]),
    created: [created.response.status, order.status, new URL(order._links.customer?.href ?? '').pathname],
    lines: order._embedded?.lines?.map((line) => line.sku),
    paid: paid.data?.status,
    refused: [refused.error?.status, refused.error?.errors?.map((error) => error.pointer)],
  }),
);
