import { deepStrictEqual } from 'node:assert';
import { defineResource, hal, paginate, Problem, readPage, route } from 'express-hypermedia';
import { z } from 'zod';
import { get, HAL, HTML, serving } from '../support/app';

/** Marks each text that it is given, so that a page shows what went through it. */
const marking = { languages: ['xx'], translate: (text) => `«${text}»` };
const pageOf = async (answer, options = marking) => (await get(serving(answer, options), '/x', HTML)).text;
const textsOf = (page, tag) =>
  [...page.matchAll(new RegExp(`<${tag}(?: [^>]*)?>([^<]+)`, 'g'))].map(([, text]) => text.trim());

const Person = defineResource({
  type: 'Person',
  fields: ['id', 'fullName'],
  schema: z.object({ fullName: z.string().meta({ title: 'Name' }) }).meta({ title: 'Colleague' }),
  links: { self: route('/people/:id') },
});
const Parcel = defineResource({
  type: 'Parcel',
  case: 'snake',
  fields: ['weightKg', 'state', 'size', 'isFragile'],
  schema: {
    properties: {
      weight_kg: { type: 'number', title: 'Weight' },
      state: { title: 'Progress', oneOf: [{ const: 'out', title: 'On its way' }, { const: 'in' }] },
      depotId: { type: 'integer', title: 'Warehouse' },
      size: { type: 'object', properties: { w: { type: 'number', title: 'Width' } } },
    },
  },
  links: {
    self: route('/parcels/:id'),
    depot: route('/depots/:depotId'),
    help: { href: '/help', title: 'Advice' },
    find: { href: '/find{?weight_kg}', title: 'Look up' },
  },
  embedded: { signedBy: { resource: Person, title: 'Signature' } },
  views: { brief: { fields: { kg: 'weightKg', state: 'state' } } },
});
const parcel = {
  id: 1,
  depotId: 4,
  weightKg: 2,
  state: 'out',
  size: { w: 3 },
  isFragile: true,
  signedBy: { id: 7, fullName: 'Ann' },
};

test('labels state, choices, embeds, links and variables from the definition, through translate', async () => {
  const page = await pageOf(Parcel.represent(parcel));
  expect(textsOf(page, 'dt')).toEqual([
    '«Weight»',
    '«Progress»',
    'Size',
    '«Width»',
    'Is fragile',
    'Id',
    '«Name»',
  ]);
  expect(textsOf(page, 'dd')).toEqual(['2', '«On its way»', '3', '«Yes»', '7', 'Ann']);
  expect(textsOf(page, 'h2')).toEqual(['«Signature»', '«Links»', '«Look up»']);
  expect(textsOf(page, 'a')).toEqual(
    expect.arrayContaining(['«Colleague» 7', '«This resource»', '«Warehouse»', '«Advice»']),
  );
  expect(textsOf(page, 'span')).toContain('«Weight»');
});

test("labels a table's columns and a page's counts, also where a view renames a field", async () => {
  const items = [Parcel.represent(parcel, { view: 'brief' })];
  const page = await pageOf((req, res) => res.hal(paginate(readPage(req), { items, total: 1 })));
  expect(textsOf(page, 'th')).toEqual(['«Weight»', '«Progress»', '«Signature»']);
  expect(textsOf(page, 'td')).toEqual(['«On its way»', '«Colleague» 7']);
  expect(textsOf(page, 'dt').slice(-5)).toEqual(['«Page»', '«Per page»', '«Shown»', '«In all»', '«Pages»']);
});

test('labels the members of a stream, and uses titles where there is no translate', async () => {
  const page = await pageOf((req, res) => res.halStream({}, [Person.represent(parcel.signedBy)]), {});
  expect(textsOf(page, 'th')).toEqual(['Id', 'Name']);
});

test.each([
  ['a link', (given) => ({ ...given, links: { ...given.links, more: '/more' } })],
  ['state', (given) => ({ ...given, state: { ...given.state, more: 1 } })],
])('keeps the labels when a handler adds %s to a copy', async (_, change) => {
  expect(textsOf(await pageOf(change(Person.represent(parcel.signedBy))), 'dt')).toContain('«Name»');
});

test('leaves the result of represent plain', () => {
  const { type, state, links, ...rest } = Person.represent(parcel.signedBy);
  expect([Reflect.ownKeys(rest), Reflect.ownKeys(state), Reflect.ownKeys(links)]).toEqual([
    [],
    ['id', 'fullName'],
    ['self'],
  ]);
  deepStrictEqual(state, { id: 7, fullName: 'Ann' });
});

test('labels hand-written state from the form that edits it, and translates no other key', async () => {
  const schema = { properties: { qty: { type: 'integer', title: 'Quantity' } } };
  const page = await pageOf({
    state: { qty: 1, 'from a user': 2 },
    forms: { edit: { method: 'PUT', schema } },
  });
  expect(textsOf(page, 'dt')).toEqual(['«Quantity»', 'From a user']);
});

test("translates no key that only a row has, since it may be a user's", async () => {
  const Open = defineResource({ title: 'Settings' });
  expect(textsOf(await pageOf(Open.represent({ nickname: 'a' })), 'dt')).toEqual(['Nickname']);
});

test("labels a problem's errors and members", async () => {
  const errors = ['a', 'b'].map((name) => ({ pointer: `#/${name}`, detail: `${name} is wrong` }));
  const page = await pageOf(() => {
    throw new Problem({ status: 422, errors, instance: '/log/1' });
  });
  expect(['h2', 'li', 'dt'].map((tag) => textsOf(page, tag))).toEqual([
    ['«Errors»'],
    ['a is wrong', 'b is wrong'],
    ['«Occurrence»'],
  ]);
});

test.each([
  [true, '«Name»'],
  [undefined, 'none'],
])('gives labels to a formatter whose forPeople is %s: %s', async (forPeople, expected) => {
  const render = ({ labels }) => labels?.field('fullName').label ?? 'none';
  const formatters = [hal(), { mediaTypes: ['text/plain'], forPeople, render }];
  const app = serving(Person.represent(parcel.signedBy), { ...marking, formatters });
  await get(app, '/x', 'text/plain').expect(expected);
  await get(app, '/x', HAL).expect(200, { _links: { self: { href: '/people/7' } }, id: 7, fullName: 'Ann' });
});
