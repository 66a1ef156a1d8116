import { messages } from 'express-hypermedia';
import { translate } from '../../example-app/languages';
import { HAL_FORMS, HTML } from '../support/app';
import { NEW_ORDER, useShop } from '../support/shop';

const shop = useShop();

const ask = (path, accept, body = undefined) =>
  fetch(shop.origin + path, {
    method: body ? 'POST' : 'GET',
    headers: { accept, 'accept-language': 'de-DE,de;q=0.9,en;q=0.8', 'content-type': 'application/json' },
    body: body && JSON.stringify(body),
  });

test('the catalogue has every message of the library, with the same placeholders', () => {
  const namesIn = (text) =>
    text
      ?.match(/\{\w+\}/g)
      ?.sort()
      .join() ??
    (text && '');
  expect(messages.filter((text) => namesIn(translate(text, 'de')) !== namesIn(text))).toEqual([]);
});

test('the catalogue has every title and description that the documentation shows', async () => {
  const english = await (await fetch(`${shop.origin}/docs/openapi.json`)).json();
  const titles = new Set();
  JSON.stringify([english.paths, english.components.schemas], (key, value) => {
    if (key === 'title' && typeof value === 'string') titles.add(value);
    return value;
  });
  const texts = [...titles, ...english.tags.flatMap(({ description }) => description ?? [])];
  expect(texts.length).toBeGreaterThan(20);
  expect(texts.filter((text) => !translate(text, 'de'))).toEqual([]);
});

test('an order is placed in German', async () => {
  const { create } = (await (await ask('/orders', HAL_FORMS)).json())._templates;
  expect(create.title).toBe('Bestellung aufgeben');
  expect(create.properties.find(({ name }) => name === 'qty').prompt).toBe('Menge');

  const detailOf = async (changes) =>
    (await (await ask('/orders', HAL_FORMS, { ...NEW_ORDER, ...changes })).json()).detail;
  expect(await detailOf({ qty: 0 })).toBe('qty muss mindestens 1 sein');
  expect(await detailOf({ sku: undefined })).toBe('sku: Wählen Sie ein Produkt.');
  expect(await detailOf({ customerId: 999 })).toBe('customerId verweist auf etwas, das es nicht gibt');

  const page = await ask('/orders', HTML, NEW_ORDER);
  expect([page.status, page.headers.get('content-language')]).toEqual([201, 'de']);
  expect(await page.text()).toMatch(/<html lang="de">.*<h1>Bestellung \d+<\/h1>.*Bezahlen/s);
});

test.each([
  ['/', 'Teeladen'],
  ['/orders', 'Bestellungen'],
  ['/docs', 'Teeladen'],
])('the page at %s is headed %s', async (path, heading) => {
  expect(await (await ask(path, HTML)).text()).toContain(`<h1>${heading}</h1>`);
});

test.each([
  [
    '/orders/1?embed=customer',
    ['Summe', 'Adresse', 'Straße', 'Positionen', 'Menge', 'Kunde', 'Anhänge', 'Liste'],
  ],
  ['/orders', ['Nummer', 'Bestellt am', 'Pro Seite', 'Insgesamt']],
  ['/customers/1', ['E-Mail', 'Bestellungen']],
])('the page at %s labels its state, columns and rels in German', async (path, labels) => {
  const page = await (await ask(path, HTML)).text();
  const shown = [...page.matchAll(/<(?:dt|th|h2|a)(?: [^>]*)?>([^<]+)/g)].map(([, text]) => text);
  expect(shown).toEqual(expect.arrayContaining(labels));
});
