import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hal, halXml, readBody } from 'express-hypermedia';
import supertest from 'supertest';
import { echoing, get, sendOnce, serving } from '../support/app';
import { ROOT } from '../support/programs';
import { HAL_XML, parseXml } from '../support/xml';

const options = { formatters: [hal(), halXml()], curies: { shop: 'https://shop.test/rels/{rel}' } };
const ask = (answer, method = 'GET') =>
  sendOnce(serving(answer, options), { method, path: '/x', headers: { Accept: HAL_XML } });
const rootOf = async (answer, method = 'GET') => parseXml((await ask(answer, method)).text);
const inHal = (xml) =>
  parseXml(
    xml
      .replace(/>\s+</g, '><')
      .replace(
        '<resource',
        '$& xmlns="http://stateless.co/hal/ns" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
      ),
  );

test('links, state and embeds are the elements of the draft', async () => {
  const response = await ask({
    state: { total: 10.2, paid: false, note: null, tags: ['a', ['b']], to: { city: 'Évora' } },
    links: {
      self: { href: '/orders/7?a=1&b=2', title: 'Order "7"' },
      find: '/orders{/id}',
      'shop:invoice': [{ href: '/i/1', type: 'application/pdf', pages: 2 }, '/i/2'],
    },
    embedded: { customer: { state: { name: 'A & <B>' }, links: { self: '/c/3' } }, note: [{}] },
    forms: { pay: { method: 'POST' } },
  });
  expect(response.headers['content-type']).toBe(HAL_XML);
  expect(parseXml(response.text)).toEqual(
    inHal(`<resource rel="self" href="/orders/7?a=1&amp;b=2" title='Order "7"'>
      <link rel="find" href="/orders{/id}" templated="true"/>
      <link rel="https://shop.test/rels/invoice" href="/i/1" type="application/pdf" pages="2"/>
      <link rel="https://shop.test/rels/invoice" href="/i/2"/>
      <total>10.2</total> <paid>false</paid> <note xsi:nil="true"/>
      <tags><item>a</item><item><item>b</item></item></tags>
      <to><city>Évora</city></to>
      <resource rel="customer" href="/c/3"><name>A &amp; &lt;B></name></resource>
      <resource rel="note" href="about:blank"/>
    </resource>`),
  );
});

test.each([
  ['link', '_link'],
  ['_resource', '__resource'],
  ['first name', 'first_x0020_name'],
  ['2fa', '_x0032_fa'],
  ['xsi:nil', 'xsi_x003A_nil'],
  ['_x0020_', '_x005F_x0020_'],
  ['😀', '_x0001F600_'],
  ['', '_x_'],
  ['größe', 'größe'],
  ['名前', '名前'],
  ['pos_xy', 'pos_xy'],
  ['__proto__', '__proto__'],
])('the key %j is the element %s', async (key, name) => {
  const [outer] = (await rootOf({ state: { [key]: { [key]: 1 } } })).children;
  expect([outer.name, outer.children[0].name]).toEqual([name, name]);
});

test('white space survives, and what XML cannot hold is replaced', async () => {
  const text = ' a\r\n\tb ]]> \0\u001b\ud800\uffff😀';
  const [link, state] = (await rootOf({ state: { text }, links: { a: { href: '/a', title: text } } }))
    .children;
  const expected = ' a\r\n\tb ]]> \ufffd\ufffd\ufffd\ufffd😀';
  expect([link.attributes.title, state.text]).toEqual([expected, expected]);
});

test("a link's own members change neither its rel nor its namespace", async () => {
  const [link] = (
    await rootOf({ links: { a: { href: '/a', rel: 'b', xmlns: 'urn:x', 'xmlns:xsi': 'urn:y' } } })
  ).children;
  expect([link.uri, link.attributes.rel, link.attributes._rel]).toEqual([
    'http://stateless.co/hal/ns',
    'a',
    'b',
  ]);
});

test('the answer to a write need not have an address', async () => {
  expect((await rootOf({}, 'POST')).attributes).not.toHaveProperty('href');
});

test('a stream is the document that res.hal gives', async () => {
  const members = [1, 2].map((n) => ({ state: { n }, links: { 'shop:a': '/a' } }));
  const given = { state: { size: 2 }, collection: { rel: 'shop:lines' }, embedded: { owner: {} } };
  const streamed = await ask((req, res) => res.halStream(given, members));
  expect(streamed.text).toBe((await ask({ ...given, embedded: { 'shop:lines': members, owner: {} } })).text);
  expect(parseXml(streamed.text).children).toHaveLength(4);
});

test('it is off by default, and never read', async () => {
  await get(serving({}, { formatters: undefined }), '/x', HAL_XML).expect(406);
  await supertest(echoing(readBody(), options)).post('/x').type(HAL_XML).send('<resource/>').expect(415);
});

test('its source takes nothing from the library but public types', () => {
  const read = (...path) => readFileSync(join(ROOT, 'src', ...path), 'utf8');
  const exported = [...read('index.ts').matchAll(/^export type \{(.*?)\}/gms)].flatMap(([, names]) =>
    names.match(/\w+/g),
  );
  const imports = readdirSync(join(ROOT, 'src/formats/hal-xml')).flatMap((file) => [
    ...read('formats/hal-xml', file).matchAll(/^import (type )?([^;]*?) from '(?!\.\/)/gm),
  ]);
  const names = imports.flatMap(([, isType, list]) =>
    list.match(/\w+/g).map((name) => (isType ? name : `the value ${name}`)),
  );
  expect(names).toContain('Formatter');
  expect(names.filter((name) => !exported.includes(name))).toEqual([]);
});
