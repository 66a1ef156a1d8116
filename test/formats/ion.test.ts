import expected from '../fixtures/order.ion.json';
import { ION, render } from '../support/app';
import { order } from '../support/order';

test('writes the whole model', async () => {
  expect(await render(order, ION)).toEqual(expected);
});

test('writes a collection object', async () => {
  const collection = {
    links: { next: '/x?page=2' },
    embedded: { orders: [{ state: { a: 1 }, links: { self: '/1' } }] },
    collection: { rel: 'orders' },
  };
  expect(await render(collection, ION)).toEqual({
    self: { href: '/x', rel: ['collection'] },
    next: { href: '/x?page=2' },
    value: [{ href: '/1', a: 1 }],
  });
});

test('lets state keep its name, and moves the control', async () => {
  const representation = {
    state: { parent: 'Books', self: 'me', pay: 1 },
    links: { parent: '/c/1', value: '/v' },
    forms: { pay: { method: 'POST' } },
  };
  expect(await render(representation, ION)).toEqual({
    parent: 'Books',
    self: 'me',
    pay: 1,
    _self: { href: '/x', rel: ['self'] },
    _parent: { href: '/c/1', rel: ['parent'] },
    _value: { href: '/v', rel: ['value'] },
    _pay: { href: '/x', method: 'POST' },
  });
});

test('escapes the members that would make state a link or a value, at any depth', async () => {
  const state = { href: '/evil', method: 'card', price: { value: 5, list: [{ href: '/evil', _href: 1 }] } };
  const price = { _value: 5, list: [{ _href: '/evil', __href: 1 }] };
  expect(await render({ state, embedded: { twin: { state, links: { self: '/t' } } } }, ION)).toEqual({
    self: { href: '/x' },
    _href: '/evil',
    method: 'card',
    price,
    twin: { href: '/t', _href: '/evil', _method: 'card', price },
  });
});

test('writes a link and an embed of one resource once, and wraps an embed with no address', async () => {
  const document = await render(
    {
      links: { a: '/a' },
      embedded: { a: { state: { n: 1 }, links: { self: '/a' } }, b: { state: { n: 2 } } },
    },
    ION,
  );
  expect([document.a, document.b]).toEqual([{ href: '/a', n: 1 }, { value: { n: 2 } }]);
});

test('describes lists, secrets and formats', async () => {
  const properties = {
    lines: { type: 'array', minItems: 1, items: { properties: { sku: { type: 'string' } } } },
    sizes: { type: 'array', uniqueItems: true, items: { enum: [1, 2] } },
    pin: { type: 'string', writeOnly: true },
    at: { type: 'string', format: 'date-time', readOnly: true },
  };
  expect(
    (await render({ forms: { a: { method: 'POST', schema: { properties }, values: { sizes: [3] } } } }, ION))
      .a.value,
  ).toEqual([
    {
      name: 'lines',
      type: 'array',
      minsize: 1,
      etype: 'object',
      eform: { value: [{ name: 'sku', type: 'string' }] },
    },
    { name: 'sizes', type: 'set', etype: 'number', options: { value: [{ value: 1 }, { value: 2 }] } },
    { name: 'pin', type: 'string', secret: true },
    { name: 'at', type: 'datetime', mutable: false },
  ]);
});
