import { defineResource, route, url } from 'express-hypermedia';
import { ALL_TYPES, get, HAL_FORMS, render, serving } from '../support/app';

const Customer = defineResource({
  omit: ['password'],
  links: { self: route('/customers/:id') },
  embedded: { orders: { resource: () => Order } },
});
const Line = defineResource({
  fields: { code: 'sku', qty: 'qty' },
  links: { self: route('/lines/:sku') },
  views: { brief: { fields: ['sku'] } },
});
const Order = defineResource({
  type: 'Order',
  fields: { id: 'orderId', total: (row) => row.cents / 100, giftNote: 'note' },
  case: 'snake',
  links: {
    self: route('/orders/:orderId'),
    help: '/help',
    seller: route('/sellers/:sellerId'),
    invoice: (row) => row.paid && url`/invoices/${row.orderId}`,
  },
  embedded: {
    customer: { resource: Customer },
    lines: { resource: () => Line, from: 'items', view: 'brief' },
  },
  forms: {
    pay: {
      method: 'POST',
      target: route('/orders/:orderId/payment'),
      when: (row, context) => !row.paid && context?.mayPay,
    },
  },
  version: (row) => row.revision,
  views: { summary: { fields: ['id'], links: [], embedded: [], forms: [] } },
});
const row = Object.freeze({ orderId: 7, cents: 1850, note: 'hi', paid: 0, sellerId: null, revision: 3 });
const stateOf = (spec, row) => defineResource(spec).represent(row).state;

test('renames, computes, links and embeds', async () => {
  const loaded = { ...row, customer: { id: 3, password: 'x' }, items: [{ sku: 'A', qty: 2 }] };
  expect(await render(Order.represent(loaded, { context: { mayPay: true } }), HAL_FORMS)).toEqual({
    _links: {
      self: { href: '/orders/7' },
      help: { href: '/help' },
      customer: { href: '/customers/3' },
      lines: [{ href: '/lines/A' }],
    },
    id: 7,
    total: 18.5,
    gift_note: 'hi',
    _embedded: {
      customer: { _links: { self: { href: '/customers/3' } }, id: 3 },
      lines: [{ _links: { self: { href: '/lines/A' } }, code: 'A' }],
    },
    _templates: { pay: { method: 'POST', target: '/orders/7/payment', properties: [] } },
  });
});

test('links and forms depend on the row and the caller', async () => {
  const paid = await render(
    Order.represent({ ...row, paid: 1, sellerId: 4 }, { context: { mayPay: true } }),
    HAL_FORMS,
  );
  expect(Object.keys(paid._links)).toEqual(['self', 'help', 'seller', 'invoice']);
  expect(paid._templates).toBeUndefined();
  expect(Order.represent(row, { context: { mayPay: false } }).forms).toEqual({});
});

test('gives the type and the version, and keeps its spec readable', () => {
  expect(Order.represent(row)).toMatchObject({ type: 'Order', version: 3 });
  expect(Order.spec.links.self.template).toBe('/orders/{orderId}');
});

test('a view narrows everything', async () => {
  const summary = Order.represent(
    { ...row, customer: { id: 3 } },
    { view: 'summary', context: { mayPay: true } },
  );
  expect(await render(summary, HAL_FORMS)).toEqual({ _links: { self: { href: '/orders/7' } }, id: 7 });
});

test('a relation that is null or not loaded is left out, and an empty one stays', async () => {
  expect((await render(Order.represent({ ...row, customer: null })))._embedded).toBeUndefined();
  expect((await render(Order.represent({ ...row, items: [] })))._embedded).toEqual({ lines: [] });
});

test.each([
  ['the same object', (order) => order],
  ['a copy', (order) => ({ ...order })],
])('rows that refer to each other through %s end in a link', async (_, again) => {
  const order = { ...row, customer: { id: 3 } };
  order.customer.orders = [again(order)];
  expect((await render(Order.represent(order)))._embedded.customer).toEqual({
    _links: { self: { href: '/customers/3' }, orders: [{ href: '/orders/7' }] },
    id: 3,
    _embedded: { orders: [] },
  });
});

test('reads getters of a class, and a row through its toJSON', () => {
  class Plain {
    get name() {
      return 'n';
    }
  }
  expect(stateOf({ fields: ['name'] }, new Plain())).toEqual({ name: 'n' });
  expect(stateOf({ fields: ['id', 'pin'] }, { pin: 1, toJSON: () => ({ id: 2 }) })).toEqual({ id: 2 });
});

test('any text can name a field', async () => {
  const names = ['__proto__', '"]; throw 1; //', '\u2028', '${a}`'];
  const odd = Object.fromEntries(names.map((name, index) => [name, index]));
  expect(Object.entries(stateOf({ fields: names }, odd))).toEqual(Object.entries(odd));
});

test.each([
  ['userID', 'user_id', 'user-id', 'userId'],
  ['HTMLPage', 'html_page', 'html-page', 'htmlPage'],
  ['imageURLs', 'image_urls', 'image-urls', 'imageUrls'],
  ['address2Line', 'address2_line', 'address2-line', 'address2Line'],
  ['sha256', 'sha256', 'sha256', 'sha256'],
  ['größeÄnderung', 'größe_änderung', 'größe-änderung', 'größeÄnderung'],
  ['first_name', 'first_name', 'first-name', 'firstName'],
  ['_id', '_id', '_id', '_id'],
  ['名前', '名前', '名前', '名前'],
])('%s becomes %s, %s and %s, and is parsed back', (name, ...keys) => {
  for (const [index, keyCase] of ['snake', 'kebab', 'camel'].entries()) {
    const listed = defineResource({ fields: [name], case: keyCase });
    const { state } = listed.represent({ [name]: 1 });
    expect([state, listed.parse(state)]).toEqual([{ [keys[index]]: 1 }, { [name]: 1 }]);
    expect(defineResource({ case: keyCase }).represent({ [name]: 1 }).state).toEqual(state);
  }
});

test('without fields, parse gives one answer whatever has been represented', () => {
  const definition = defineResource({ case: 'snake' });
  const before = definition.parse({ user_id: 1 });
  definition.represent({ userID: 1 });
  expect([before, definition.parse({ user_id: 1 })]).toEqual([{ userId: 1 }, { userId: 1 }]);
});

test.each(ALL_TYPES)('an omitted field leaks nowhere in %s', async (type) => {
  const person = { properties: { name: {}, passWord: {}, pass_word: {} } };
  const schema = { properties: { ...person.properties, boss: person } };
  const User = defineResource({
    omit: ['passWord'],
    case: 'snake',
    links: { self: '/u' },
    embedded: { boss: { resource: () => Boss } },
    forms: { edit: { method: 'PUT', schema }, copy: { method: 'POST', schema, values: (user) => user } },
    views: {
      listed: { fields: ['name', 'passWord', 'boss'] },
      renamed: { fields: { name: 'name', alias: 'passWord' } },
    },
  });
  const Boss = defineResource({ omit: ['passWord'], links: { self: '/b' } });
  const user = { name: 'visible', passWord: 's3cret', boss: { name: 'b', passWord: 's3cret' } };
  for (const view of [undefined, 'listed', 'renamed']) {
    const { text } = await get(serving(User.represent(user, { view })), '/x', type).expect(200);
    expect(text).toContain('visible');
    expect(text).not.toContain('s3cret');
  }
});

test.each([[{ omit: ['pin'] }], [{ fields: ['id'] }]])(
  'what an embedded definition hides by %j stays hidden in fields and values',
  async (spec) => {
    const schema = { properties: { buyer: { properties: { id: {}, pin: {} } } } };
    const Sale = defineResource({
      fields: ['customer'],
      embedded: { buyer: { resource: defineResource(spec), from: 'customer' } },
      forms: { copy: { method: 'POST', schema, values: (sale) => ({ buyer: sale.customer }) } },
    });
    const document = await render(Sale.represent({ customer: { id: 2, pin: 's3cret' } }), HAL_FORMS);
    expect([document.customer, document._templates.copy.properties.map(({ value }) => value)]).toEqual([
      { id: 2 },
      ['2', undefined],
    ]);
    expect(Sale.parse({ customer: { pin: 'mine' } })).toEqual({});
  },
);

test('a relation that a function embeds stays concealed as a field of the same name', () => {
  const Sale = defineResource({
    fields: ['customer'],
    embedded: { customer: { resource: Customer, from: (sale) => sale.customer } },
  });
  expect(Sale.represent({ customer: { id: 2, password: 's3cret' } }).state).toEqual({ customer: { id: 2 } });
});

test.each(['sold_to', 'sold-to', 'shop:soldTo'])('the rel %s cannot leave soldTo in the state', (rel) => {
  const spec = { embedded: { [rel]: { resource: Customer } } };
  expect(() => stateOf(spec, { soldTo: { id: 2, password: 's3cret' } })).toThrow(
    `has "soldTo", but an embed looks for "${rel}". Give it from: "soldTo".`,
  );
  expect(stateOf(spec, { soldTo: 2 })).toEqual({ soldTo: 2 });
});

describe('an editing form in a view', () => {
  const schema = { properties: { title: {}, priority: { default: 'low' } } };
  const Issue = defineResource({
    forms: {
      edit: { method: 'PUT', schema },
      rename: { method: 'PATCH', schema: { properties: { title: {} } } },
    },
    views: {
      brief: { fields: ['title'] },
      open: { omit: ['priority'] },
      editable: { fields: ['title'], forms: ['edit'] },
    },
  });
  const documentIn = (view) => render(Issue.represent({ title: 't', priority: 'high' }, { view }), HAL_FORMS);

  test.each(['brief', 'open'])('is left out of %s, where it would reset a hidden field', async (view) => {
    expect(Object.keys((await documentIn(view))._templates)).toEqual(['rename']);
  });

  test("has the row's values where the view asks for it", async () => {
    const { priority, _templates } = await documentIn('editable');
    expect([priority, _templates.edit.properties.map(({ value }) => value)]).toEqual([
      undefined,
      ['t', 'high'],
    ]);
  });
});

test('an omitted relation is not embedded', () => {
  const Sale = defineResource({
    embedded: { customer: { resource: Customer } },
    views: { open: { omit: ['customer'] } },
  });
  expect(Sale.represent({ customer: { id: 2 } }, { view: 'open' })).toEqual({ state: {}, links: {} });
});

test("an editing form is prefilled under the schema's names", async () => {
  const schema = {
    properties: { firstName: { type: 'string' }, last_name: { type: 'string' }, hidden: { type: 'string' } },
  };
  const User = defineResource({
    fields: ['firstName', 'lastName'],
    case: 'snake',
    forms: { edit: { method: 'PATCH', schema } },
  });
  const { _templates } = await render(
    User.represent({ firstName: 'A', lastName: 'B', hidden: 'C' }),
    HAL_FORMS,
  );
  expect(_templates.edit.properties.map(({ value }) => value)).toEqual(['A', 'B', undefined]);
});

test.each([
  [{ field: [] }, 'field is not a known key'],
  [{ case: 'pascal' }, 'case is "pascal"'],
  [
    { fields: ['userId', 'userID'], case: 'snake' },
    'fields has "userId" and "userID", which both become "user_id"',
  ],
  [{ links: { 'a b': '/a' } }, 'links.a b is not a valid rel'],
  [{ links: { a: {} } }, 'links.a has no href'],
  [{ embedded: { a: {} } }, 'embedded.a.resource is undefined'],
  [
    { embedded: { a: { resource: {} } } },
    'embedded.a.resource is an object. Give a result of defineResource.',
  ],
  [
    { embedded: { a: { resource: Line, view: 'breif' } } },
    'embedded.a.view is "breif", which the definition lacks. Use brief.',
  ],
  [{ embedded: { a: { resource: Line, from: (row) => row.b } } }, 'embedded.a.from is a function'],
  [{ forms: { a: { method: 'PO ST' } } }, 'forms.a.method is "PO ST"'],
  [{ views: { a: { links: ['gone'] } } }, 'views.a.links names "gone"'],
  [{ schema: { type: 'text' } }, 'schema is not valid JSON Schema'],
])('%#: a wrong definition is refused when it is made', (spec, message) => {
  expect(() => defineResource(spec)).toThrow(`defineResource: ${message}`);
});

test.each([
  [() => Order.represent(undefined), 'Order.represent: the row is undefined'],
  [() => Order.represent([row]), 'Order.represent: the row is an array'],
  [
    () => Order.represent(row, { view: 'sumary' }),
    'Order.represent: view is "sumary", which Order lacks. Use summary.',
  ],
  [() => Order.represent(row, { user: 1 }), 'Order.represent: user is not a known key'],
  [() => Order.represent({ ...row, items: [{ sku: 'A' }, 5] }), 'Order.represent: embedded.lines[1] is 5'],
  [() => Order.represent({}), 'route /orders/:orderId: orderId is undefined'],
  [() => stateOf({ case: 'snake' }, { aB: 1, a_b: 2 }), 'has "aB" and "a_b", which both become "a_b"'],
])('%#: a wrong row or option is refused', (represent, message) => {
  expect(represent).toThrow(message);
});
