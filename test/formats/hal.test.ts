import expected from '../fixtures/order.hal.json';
import templates from '../fixtures/order.templates.json';
import { HAL, HAL_FORMS, render } from '../support/app';
import { order } from '../support/order';

describe('HAL', () => {
  test('writes the whole model but the forms, with lists that stay lists', async () => {
    expect(await render(order, HAL)).toEqual(expected);
  });

  test('writes every link member, and extensions', async () => {
    const link = {
      href: '/a',
      title: 't',
      name: 'n',
      type: 'text/csv',
      hreflang: 'pt',
      profile: 'https://p.example/',
      deprecation: '/why',
      hints: { allow: ['GET'] },
    };
    expect((await render({ links: { a: link, b: { href: '/b', title: null } } }))._links).toEqual({
      self: { href: '/x' },
      a: link,
      b: { href: '/b' },
    });
  });

  test('gives reserved state keys one more underscore', async () => {
    const state = {
      _links: 1,
      __links: 2,
      _embedded: 3,
      _templates: 4,
      links: 5,
      _id: 6,
      deep: { _links: 7 },
    };
    expect(await render({ state })).toEqual({
      _links: { self: { href: '/x' } },
      __links: 1,
      ___links: 2,
      __embedded: 3,
      __templates: 4,
      links: 5,
      _id: 6,
      deep: { _links: 7 },
    });
  });

  test('gives a collection with no members an empty list', async () => {
    expect((await render({ collection: { rel: 'orders' } }))._embedded).toEqual({ orders: [] });
  });
});

describe('HAL-FORMS', () => {
  test('is HAL with templates', async () => {
    expect(await render(order, HAL_FORMS)).toEqual({ ...expected, _templates: templates });
  });

  test('puts templates on the items that have forms, and never an empty set', async () => {
    const item = [
      { links: { self: '/1' }, forms: { drop: { method: 'DELETE' } } },
      { forms: { drop: false } },
    ];
    const document = await render({ embedded: { item }, forms: {} }, HAL_FORMS);
    expect(document).not.toHaveProperty('_templates');
    expect(document._embedded.item.map((one) => one._templates)).toEqual([
      { drop: { method: 'DELETE', target: '/1', properties: [] } },
      undefined,
    ]);
  });

  test("keeps the fixed parameters of a GET form's target as hidden properties", async () => {
    const schema = { properties: { q: { type: 'string' } } };
    const { _templates } = await render(
      { forms: { find: { method: 'GET', target: '/s?lang=pt&q=old', schema } } },
      HAL_FORMS,
    );
    expect(_templates.find).toEqual({
      method: 'GET',
      target: '/s?lang=pt&q=old',
      properties: [
        { name: 'lang', type: 'hidden', value: 'pt' },
        { name: 'q', type: 'text' },
      ],
    });
  });

  test('writes a content type that is not the default', async () => {
    const contentType = 'application/x-www-form-urlencoded';
    expect(
      (await render({ forms: { a: { method: 'POST', contentType } } }, HAL_FORMS))._templates.a.contentType,
    ).toBe(contentType);
  });
});
