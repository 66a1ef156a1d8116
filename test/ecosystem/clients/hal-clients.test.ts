import { promisify } from 'node:util';
import * as halHttp from 'hal-http-client';
import traverson from 'traverson';
import JsonHalAdapter from 'traverson-hal';
import { ADDRESS, NEW_ORDER, useShop } from '../../support/shop';

const shop = useShop();

describe('hal-http-client', () => {
  const hal = halHttp.create();
  const data = (request, status = '200') => request.on({ [status]: (body) => body });

  test('follows a CURIE rel, pages to the end and uses the embeds', async () => {
    const ids = [];
    let page = await data(hal.follow(await data(hal.get(`${shop.origin}/`)), 'shop:orders'));
    for (;;) {
      ids.push(...(await data(hal.followAll(page, 'item'))).map(({ id }) => id));
      if (!halHttp.canFollow(page, 'next')) break;
      page = await data(hal.follow(page, 'next'));
    }
    expect([new Set(ids).size, shop.requests.length]).toEqual([300, 16]);
  });

  test('creates, expands a template, edits, deletes and reads a problem', async () => {
    const home = await data(hal.get(`${shop.origin}/`));
    const { id } = await data(hal.post(halHttp.firstRelationHref(home, 'shop:orders'), NEW_ORDER), '201');
    const order = await data(hal.follow(home, 'shop:order', { vars: { id } }));
    expect((await data(hal.put(order, { ...order, note: 'Changed' }))).note).toBe('Changed');
    await data(hal.del(order), '204');
    expect((await data(hal.get(order), '404')).detail).toBe('There is no order 301.');
  });
});

describe('traverson', () => {
  traverson.registerMediaType(JsonHalAdapter.mediaType, JsonHalAdapter);
  const start = (...rels) =>
    traverson
      .from(`${shop.origin}/`)
      .withRequestOptions({ proxy: false })
      .follow(...rels);
  const run = (builder, method, ...args) => promisify(builder[method].bind(builder))(...args);

  test('detects HAL, follows a CURIE by its URI, pages to the end and uses the embeds', async () => {
    const rels = [`${shop.origin}/docs#orders`, ...Array(14).fill('next'), 'item[19]'];
    expect((await run(start(...rels), 'getResource')).id).toBe(300);
    expect(shop.requests).toHaveLength(16);
  });

  test('creates, follows the 201, expands a template, edits, deletes and gets a problem', async () => {
    const traversal = await new Promise((resolve, reject) => {
      start('shop:orders')
        .jsonHal()
        .post(NEW_ORDER, (error, response, traversal) => (error ? reject(error) : resolve(traversal)));
    });
    const { id } = await run(traversal.continue().followLocationHeader(), 'getResource');
    const order = () => start('shop:order').jsonHal().withTemplateParameters({ id });
    expect(JSON.parse((await run(order(), 'put', { address: ADDRESS, note: 'Changed' })).body)).toMatchObject(
      { id: 301, note: 'Changed' },
    );
    expect((await run(order(), 'delete')).statusCode).toBe(204);
    expect(JSON.parse((await run(order(), 'get')).body).detail).toBe('There is no order 301.');
  });
});
