import { HAL, HAL_FORMS, JSON_TYPES, SIREN } from '../support/app';
import { atPointer, brokenLinksIn, contractOf, linksIn, operationIn } from '../support/contract';
import { NEW_ORDER, useShop } from '../support/shop';

const shop = useShop();
const served = async () => (await fetch(`${shop.origin}/docs/openapi.json`)).json();

/** Each resource in a HAL document, at any depth. */
const resourcesIn = (resource) => [
  resource,
  ...Object.values(resource._embedded ?? {})
    .flat()
    .flatMap(resourcesIn),
];

/** Follows links from `/`, and gives one URL for each operation that reads, and one template for each form. */
async function crawl({ exchange, operationAt }) {
  const urls = new Map([['/', `${shop.origin}/`]]);
  const forms = new Map();
  for (const url of urls.values()) {
    const { body, type } = await exchange(url, { accept: HAL_FORMS });
    for (const { _links = {}, _templates = {} } of type === HAL_FORMS ? resourcesIn(body) : []) {
      for (const { href, templated } of Object.values(_links).flat()) {
        const path = templated ? undefined : (operationAt('GET', href)?.path ?? href);
        if (path && !urls.has(path)) urls.set(path, href);
      }
      for (const [name, form] of Object.entries(_templates)) forms.set(name, form);
    }
  }
  return { urls: [...urls.values()], forms };
}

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

test('every answer to a crawl fits the document, and every operation is reached', async () => {
  const document = await served();
  const contract = contractOf(document);
  const { exchange, faultIn, operationAt } = contract;
  const create = async () =>
    (await exchange(`${shop.origin}/orders`, { method: 'POST', body: NEW_ORDER })).body;
  await exchange(`${shop.origin}/orders/1/attachments`, { method: 'POST', body: SUBMISSIONS.attach[0] });
  const { urls, forms } = await crawl(contract);
  const writes = Object.fromEntries([...forms].filter(([, { method }]) => method !== 'GET'));
  expect(Object.keys(writes).sort()).toEqual(Object.keys(SUBMISSIONS).sort());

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

    for (const [name, { method, target }] of Object.entries(writes)) {
      const [right, wrong] = SUBMISSIONS[name];
      const url = target.replace(/\/orders\/\d+/, `/orders/${(await create()).id}`);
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
  const { urls } = await crawl(contractOf(document));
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
