import { halXml } from 'express-hypermedia';
import fc from 'fast-check';
import { listen, sendRaw, serving } from '../support/app';
import { check, CURIES, representation } from '../support/arbitraries';
import { parseXml } from '../support/xml';

let given;
let server;
beforeAll(async () => {
  server = await listen(serving((req, res) => res.hal(given), { formatters: [halXml()], curies: CURIES }));
});
afterAll(() => server.close());

async function rootOf(representation) {
  given = representation;
  const { status, text } = await sendRaw(server.origin, { path: '/x' });
  expect(status).toBe(200);
  return parseXml(text);
}

const isControl = ({ name }) => name === 'link' || name === 'resource';
const present = (byRel) =>
  Object.entries(byRel ?? {}).flatMap(([rel, value]) =>
    [value ?? []]
      .flat()
      .filter(Boolean)
      .map((one) => [rel.replace(/^c:/, 'https://c.example/'), one]),
  );

/** The manual's rule, backwards. */
function keyOf(name) {
  if (name === '_x_') return '';
  if (/^_+(?:link|resource)$/.test(name)) return name.slice(1);
  return name.replace(/_x([\dA-F]{4}|[\dA-F]{8})_/g, (_, digits) =>
    String.fromCodePoint(parseInt(digits, 16)),
  );
}

/** The production Char of XML 1.0. */
const isChar = (code) =>
  [9, 10, 13].includes(code) ||
  (code >= 0x20 && code <= 0xd7ff) ||
  (code >= 0xe000 && code <= 0xfffd) ||
  code >= 0x10000;
const inXml = (text) => [...text].map((one) => (isChar(one.codePointAt(0)) ? one : '\ufffd')).join('');

function expectMembers(elements, value) {
  const entries = Object.entries(value);
  expect(elements.map(({ name }) => keyOf(name))).toEqual(
    entries.map(([key]) => (Array.isArray(value) ? 'item' : key)),
  );
  entries.forEach(([, member], index) => {
    const element = elements[index];
    expect([isControl(element), element.attributes]).toEqual([
      false,
      member === null ? { 'xsi:nil': 'true' } : {},
    ]);
    if (typeof member === 'object') expectMembers(element.children, member ?? {});
    else expect(element.text).toBe(inXml(String(member)));
  });
}

function expectResource({ children }, { state, links, embedded }) {
  expectMembers(
    children.filter((child) => !isControl(child)),
    state ?? {},
  );
  const named = (name) => children.filter((child) => child.name === name);
  expect(named('link').map(({ attributes }) => [attributes.rel, attributes.title])).toEqual(
    present(links)
      .filter(([rel]) => rel !== 'self')
      .map(([rel, { title }]) => [rel, title && inXml(title)]),
  );
  const embeds = present(embedded);
  expect(named('resource').map(({ attributes }) => attributes.rel)).toEqual(embeds.map(([rel]) => rel));
  for (const { attributes } of children.filter(isControl)) expect(attributes.href).toBeTruthy();
  named('resource').forEach((element, index) => expectResource(element, embeds[index][1]));
}

test('an XML parser finds the state, links and embeds that were given, and no others', async () => {
  await check(fc.asyncProperty(representation, async (one) => expectResource(await rootOf(one), one)));
});

test('no key and no text breaks the document, or is mistaken for another', async () => {
  const piece = fc.constantFrom(
    ...'_ x _x 0020 A link resource xmlns : < & " ]]> \0 \r \ud800 \uffff é 😀 - 1'.split(' '),
    ' ',
  );
  const text = fc.string({ unit: piece, maxLength: 5 });
  await check(
    fc.asyncProperty(fc.dictionary(text, text, { noNullPrototype: true }), async (state) => {
      const root = await rootOf({
        state: { ...state, inner: state },
        links: { a: { ...state, href: '/a' } },
      });
      const [link, ...elements] = root.children;
      expectMembers(elements, { ...state, inner: state });
      expect(Object.keys(link.attributes)).toHaveLength(Object.keys(state).length + 2);
    }),
    300,
  );
});
