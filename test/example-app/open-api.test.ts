import { browse, crawl } from 'express-hypermedia/testing';
import { HAL, HAL_FORMS, JSON_TYPES, SIREN } from '../support/app';
import { atPointer, brokenLinksIn, contractOf, linksIn, operationIn } from '../support/contract';
import { NEW_ORDER, useShop } from '../support/shop';

const shop = useShop();
const served = async () => (await fetch(`${shop.origin}/docs/openapi.json`)).json();

/** Deletes all but 22 orders, which is enough for a second page, and attaches a file to the first. */
async function thinOut() {
  const browser = browse(shop.origin);
  for (let id = 23; id <= 300; id++) await fetch(`${shop.origin}/orders/${id}`, { method: 'DELETE' });
  await (await browser.get('/orders/1/attachments')).submit('attach', { file: Buffer.from('Fragile') });
  return browser;
}

/** One URL for each operation that a crawl reads. */
async function urlsOf({ operationAt }) {
  const { visited } = await crawl(await thinOut(), {
    skip: (href) => /^\/(orders|customers)\/(?!1\b)|\?/.test(href),
  });
  return [...new Map(visited.map((href) => [operationAt('GET', href).path, shop.origin + href])).values()];
}

/** The method and path of each form that writes. */
const WRITES = {
  attach: ['POST', '/orders/1/attachments'],
  create: ['POST', '/orders'],
  pay: ['POST', '/orders/1/payment'],
  amend: ['PUT', '/orders/1'],
  cancel: ['POST', '/orders/1/cancellation'],
  delete: ['DELETE', '/orders/1'],
};

function withFile(content) {
  const body = new FormData();
  body.append('file', new File([content], 'note.txt'));
  return body;
}

const SUBMISSIONS = {
  attach: [withFile('Fragile'), withFile('')],
  create: [NEW_ORDER, { ...NEW_ORDER, qty: 0 }],
  pay: [{ method: 'card' }, { method: 'gold' }],
  amend: [{ address: NEW_ORDER.address, note: 'Ring twice' }, { address: 5 }],
  cancel: [{ reason: 'Too slow' }, { reason: {} }],
  delete: [],
};

test('a crawl finds no fault, with edits and a second customer', async () => {
  const result = await crawl(await thinOut(), { strangers: [browse(shop.origin)], writes: true });
  expect(result).toMatchObject({ faults: [], inconclusive: [], limitReached: false });
  expect(result.visited).toEqual(
    expect.arrayContaining(['/orders/22', '/export', '/orders/1/attachments/1/content']),
  );
});

test('every answer fits the document, refusals too, and every operation is reached', async () => {
  const document = await served();
  const contract = contractOf(document);
  const { exchange, faultIn, operationAt } = contract;
  const create = async () =>
    (await exchange(`${shop.origin}/orders`, { method: 'POST', body: NEW_ORDER })).body;
  const urls = await urlsOf(contract);

  for (const accept of JSON_TYPES) {
    const statusOf = async (url, options = {}) => (await exchange(url, { accept, ...options })).status;
    for (const url of urls) {
      const { status, headers } = await exchange(url, { accept });
      const embed = operationAt('GET', url).parameters?.find(({ name }) => name === 'embed');
      expect([url, status]).toEqual([url, 200]);
      if (embed) expect(await statusOf(`${url.split('?')[0]}?embed=${embed.schema.items.enum}`)).toBe(200);
      if (headers.has('ETag')) {
        expect(await statusOf(url, { headers: { 'If-None-Match': headers.get('ETag') } })).toBe(304);
      }
    }
    expect(await statusOf(`${shop.origin}/orders?status=paid&page=2`)).toBe(200);
    expect(await statusOf(`${shop.origin}/orders?status=lost`)).toBe(400);
    expect(await statusOf(`${shop.origin}/orders/9999`)).toBe(404);

    for (const [name, [method, path]] of Object.entries(WRITES)) {
      const [right, wrong] = SUBMISSIONS[name];
      const url = shop.origin + path.replace('/orders/1', `/orders/${(await create()).id}`);
      const schema = Object.values(operationAt(method, url).requestBody?.content ?? {})[0]?.schema;
      if (schema && !(right instanceof FormData)) {
        expect([faultIn(schema, right), typeof faultIn(schema, wrong)]).toEqual([undefined, 'string']);
      }
      if (wrong) expect([name, await statusOf(url, { method, body: wrong })]).toEqual([name, 422]);
      expect(
        await statusOf(url, { method, body: '{', headers: { 'Content-Type': 'application/json' } }),
      ).toBe(400);
      expect(await statusOf(url, { method, body: 'x', headers: { 'Content-Type': 'image/png' } })).toBe(415);
      if (name !== 'create' && name !== 'attach') {
        expect(await statusOf(url, { method, body: right, headers: { 'If-Match': '"0"' } })).toBe(412);
      }
      if (method === 'PUT') {
        expect(await statusOf(url, { method: 'PATCH', body: { note: 'Patched' } })).toBe(200);
      }
      expect(await statusOf(url, { method, body: right })).toBeLessThan(300);
      // What was paid, cancelled or deleted cannot be so again.
      expect(await statusOf(url, { method, body: right })).toBe(
        { create: 201, attach: 201, amend: 200, delete: 404 }[name] ?? 409,
      );
    }
  }
  expect((await exchange(`${shop.origin}/orders`, { accept: 'image/png' })).status).toBe(406);
  expect(contract.unreached()).toEqual([]);
});

test("HAL-FORMS' schemas name every key, rel, embed and form that the shop sends", async () => {
  const document = await served();
  for (const [name, schema] of Object.entries(document.components.schemas)) {
    if (!name.endsWith('.HalForms') || schema.additionalProperties) continue;
    const { _links, _embedded, _templates } = schema.properties;
    for (const one of [schema, _links, _embedded, _templates]) if (one) one.additionalProperties = false;
  }
  const contract = contractOf(document);
  const urls = await urlsOf(contract);
  for (const url of urls) await contract.exchange(url, { accept: HAL_FORMS });
  expect(urls.length).toBeGreaterThan(6);
});

test('the schemas bite', async () => {
  const { exchange, faultOf } = contractOf(await served());
  const url = `${shop.origin}/orders/1?embed=customer`;
  for (const accept of JSON_TYPES) {
    const answer = await exchange(url, { accept });
    const text = JSON.stringify(answer.body);
    const changed = (from, to) => {
      expect(text.replace(from, to)).not.toBe(text);
      return faultOf({ ...answer, body: JSON.parse(text.replace(from, to)) });
    };
    expect(changed(/("giftWrap":|"giftWrap","value":)\w+/g, '$1"yes"')).toMatch(/must/);
    expect(
      changed(/"self"|"@id"(?=:"[^"]*\/orders\/1")|"href"(?=:"[^"]*\/orders\/1","(?:links|data)")/g, '"own"'),
    ).toMatch(/must/);
    expect(faultOf({ ...answer, status: 418 })).toBe('undeclared status 418');
    expect(faultOf({ ...answer, type: accept === SIREN ? HAL : SIREN })).toMatch(/must/);
    // Collection+JSON embeds nothing.
    if (text.includes('"email"')) expect(changed(/"email":"[^"]*"/, '"email":7')).toMatch(/must/);
  }
});

test('every Link object names an operation, and leads where the hypermedia does', async () => {
  const document = await served();
  expect(brokenLinksIn(document)).toEqual([]);
  const { body: order } = await contractOf(document).exchange(`${shop.origin}/orders`, {
    method: 'POST',
    body: NEW_ORDER,
    accept: HAL_FORMS,
  });
  const links = linksIn(document).filter(({ from }) => from.operationId === 'createOrder');
  expect(links.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['self', 'collection', 'pay', 'amend', 'cancel', 'delete']),
  );
  for (const { name, operationId, parameters } of links) {
    const { path } = operationIn(document, operationId);
    const href = path.replace(/\{(\w+)\}/g, (_, variable) =>
      atPointer(order, parameters[variable].split('#')[1]),
    );
    expect(shop.origin + href).toBe(order._links[name]?.href ?? order._templates[name].target);
  }
});
