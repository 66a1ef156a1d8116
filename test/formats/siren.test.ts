import parseSiren from 'siren-parser';
import expected from '../fixtures/order.siren.json';
import { render, SIREN } from '../support/app';
import { order } from '../support/order';

test('writes the whole model, as siren-parser reads it', async () => {
  const document = await render(order, SIREN);
  expect(document).toEqual(expected);
  const entity = parseSiren(document);
  expect(entity.getSubEntityByRel('lines').getLinkByRel('self').href).toBe('/orders/7/lines/1');
  expect(entity.getActionByName('amend').getFieldByName('qty').value).toBe(2);
});

test('uses only field types that Siren has', async () => {
  const properties = {
    text: { type: 'string', format: 'textarea' },
    at: { type: 'string', format: 'date-time' },
    tags: { type: 'array' },
    sizes: { type: 'array', items: { enum: ['S', 'M'] }, default: ['M'] },
    yes: { type: 'boolean', default: true },
    no: { type: 'boolean', default: false },
  };
  const document = await render({ forms: { a: { method: 'POST', schema: { properties } } } }, SIREN);
  expect(parseSiren(document).actions[0].fields.map(({ type, value }) => [type, value])).toEqual([
    ['text', undefined],
    ['datetime', undefined],
    ['text', undefined],
    ['checkbox', [{ value: 'S' }, { value: 'M', selected: true }]],
    ['checkbox', 'true'],
    ['checkbox', undefined],
  ]);
});

test('gives every action a name of its own, and a template its fixed parameters', async () => {
  const { actions } = await render(
    { links: { search: ['/a?v=1{&q}', '/b{?q}'] }, forms: { search: { method: 'POST' } } },
    SIREN,
  );
  expect(actions.map(({ name, href }) => [name, href])).toEqual([
    ['search', '/x'],
    ['_search', '/a'],
    ['__search', '/b'],
  ]);
  expect(actions[1].fields[0]).toEqual({ name: 'v', type: 'hidden', value: '1' });
});

test('shows a search once when it is given as both a template and a form', async () => {
  const search = {
    method: 'GET',
    target: '/s',
    schema: { properties: { q: { maxLength: 5, type: 'string' } } },
  };
  const { actions } = await render({ links: { search: '/s{?q}' }, forms: { search } }, SIREN);
  expect(actions).toEqual([
    {
      name: 'search',
      method: 'GET',
      href: '/s',
      fields: [{ name: 'q', type: 'text', maxLength: 5, value: '' }],
    },
  ]);
});

test('does not repeat a list of sub-entities as links', async () => {
  const { links } = await render(
    { links: { lines: ['/1', '/2'] }, embedded: { lines: [{ links: { self: '/1' } }] } },
    SIREN,
  );
  expect(links.map(({ href }) => href)).toEqual(['/x', '/2']);
});
