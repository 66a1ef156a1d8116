import { createHash } from 'node:crypto';
import { Problem } from 'express-hypermedia';
import { get, HTML, render, serving } from '../support/app';
import { order } from '../support/order';

const ATTACK = `"'><img src=x onerror=alert(1)></textarea></script>`;

test('writes links and forms that a program can read', async () => {
  const page = await render(order, HTML);
  expect(page).toContain('<title>Order 7</title>');
  expect(page).toContain('<a rel="author" href="/users/1">Café</a>');
  expect(page).toMatch(
    /<form [^>]*rel="amend" method="PATCH" action="\/orders\/7" enctype="application\/json"/,
  );
  expect(page).toMatch(/<input name="qty"[^>]* required type="number" value="2" min="1" step="1">/);
  expect(page).toContain('<option value="M" selected>M</option>');
});

test('keeps text as text, wherever it stands', async () => {
  const property = { type: 'string', title: ATTACK, description: ATTACK, pattern: '"><img', default: ATTACK };
  const properties = {
    [ATTACK]: property,
    area: { ...property, format: 'textarea' },
    choice: { enum: [ATTACK] },
  };
  const resource = {
    type: ATTACK,
    title: ATTACK,
    state: { [ATTACK]: ATTACK, nested: [{ [ATTACK]: ATTACK }] },
    links: {
      self: `/${ATTACK}`,
      a: { href: `/${ATTACK}`, title: ATTACK },
      b: { href: `/${ATTACK}/{id}`, title: ATTACK },
    },
    forms: { [ATTACK]: { method: 'POST', contentType: ATTACK, schema: { properties } } },
  };
  const problem = () => {
    throw new Problem({ status: 400, title: ATTACK, detail: ATTACK, type: ATTACK, [ATTACK]: ATTACK });
  };
  const pages = [
    await render({ ...resource, embedded: { one: resource, list: [resource] } }, HTML),
    (await get(serving(problem), '/x', HTML)).text,
  ];
  for (const page of pages) {
    expect(page).toContain('&quot;&#39;&gt;&lt;img src=x');
    expect(page).not.toContain('<img');
    expect(page.match(/<\/script>/g)).toHaveLength(1);
  }
});

test.each([
  ['https://a.example/', true],
  ['mailto:a@example.com', true],
  ['tel:+351', true],
  ['javascript:alert(1)', false],
  ['JaVaScRiPt:alert(1)', false],
  ['data:text/html,a', false],
])('%s is clickable: %s', async (href, isClickable) => {
  const page = await render(
    {
      links: { a: href, b: `${href}{x}` },
      embedded: { c: { links: { self: href } } },
      forms: { d: { method: 'GET', target: href } },
    },
    HTML,
  );
  expect(page.split(`="${href}`).length - 1).toBe(isClickable ? 4 : 0);
});

test('sends a policy that allows its own script and style, and no other', async () => {
  const { text, headers } = await get(serving({}), '/x', HTML);
  const hashOf = (tag) =>
    createHash('sha256')
      .update(new RegExp(`<${tag}>(.*)</${tag}>`, 's').exec(text)[1])
      .digest('base64');
  expect(headers['content-type']).toBe('text/html; charset=utf-8');
  expect(headers['content-security-policy'].split('; ')).toEqual([
    "default-src 'none'",
    `script-src 'sha256-${hashOf('script')}'`,
    `style-src 'sha256-${hashOf('style')}'`,
    "base-uri 'none'",
    "frame-ancestors 'none'",
    "connect-src 'self'",
    "form-action 'self'",
  ]);
});
