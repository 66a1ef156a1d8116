import { follow, formOn, submit, useBrowser } from '../support/browser';
import { useShop } from '../support/shop';

const open = useBrowser();
const shop = useShop();
const pathOf = (page) => page.url().slice(shop.origin.length);
const idsOn = (page) => page.locator('a[rel=item]').allTextContents();

test.each([true, false])(
  'pages through orders and searches, with JavaScript: %s',
  async (javaScriptEnabled) => {
    const page = await open(`${shop.origin}/`, { javaScriptEnabled });
    await follow(page, 'Orders');
    await follow(page, 'Next');
    expect((await idsOn(page))[0]).toBe('21');
    await follow(page, 'Last');
    expect((await idsOn(page)).at(-1)).toBe('300');

    const search = formOn(page, 'Search');
    await search.getByLabel('Search', { exact: true }).fill('Malmö');
    await search.getByRole('group', { name: 'Status' }).locator('summary').click();
    await search.getByLabel('cancelled').check();
    await search.getByRole('group', { name: 'Status' }).locator('summary').click();
    await submit(search);
    const rows = await shop.sql("SELECT id FROM orders WHERE city = 'Malmö' AND status = 'cancelled'");
    expect(rows.length).toBeGreaterThan(0);
    expect(await idsOn(page)).toEqual(rows.map(({ id }) => String(id)));
    expect(await formOn(page, 'Place an order').getByRole('button').isEnabled()).toBe(javaScriptEnabled);
  },
);

test('creates an order wrongly and then rightly, pays it and deletes it', async () => {
  const page = await open(`${shop.origin}/orders`);
  const create = formOn(page, 'Place an order');
  await create.getByLabel('Customer number').fill('999');
  await create.getByLabel('Product').selectOption('POT-1');
  await create.getByLabel('Street').fill('5 Quay <Side>');
  await create.getByLabel('City').fill('Porto');
  await create.getByLabel('Gift wrap').check();
  await create.getByRole('button').click();
  expect(await create.locator('label:has([aria-invalid]:focus) .error').textContent()).toEqual(
    expect.stringContaining('refers to something that does not exist'),
  );

  await create.getByLabel('Customer number').fill('3');
  await submit(create);
  expect([pathOf(page), await page.title()]).toEqual(['/orders/301', 'Order 301']);
  expect(await shop.stored(301)).toMatchObject({
    total: 3400,
    giftWrap: true,
    address: { street: '5 Quay <Side>' },
  });

  await formOn(page, 'Pay').getByLabel('Method').selectOption('cash');
  await submit(formOn(page, 'Pay'));
  expect(await page.locator('dt[title=status] + dd').textContent()).toBe('paid');

  page.once('dialog', (dialog) => dialog.accept());
  await submit(formOn(page, 'Delete'));
  expect(pathOf(page)).toBe('/orders');
  await page.goto(`${shop.origin}/orders/301`);
  expect(await page.locator('main').innerText()).toContain('There is no order 301.');
});

test("does not overwrite another client's change", async () => {
  const page = await open(`${shop.origin}/orders/1`);
  await shop.sql("UPDATE orders SET note = 'Theirs', revision = revision + 1 WHERE id = 1");
  await formOn(page, 'Amend').getByRole('button').click();
  await page.getByText('The resource has changed').waitFor();
  expect((await shop.stored(1)).note).toBe('Theirs');
});

test('expands a path template from the keyboard, and shows the source in another format', async () => {
  const page = await open(`${shop.origin}/`);
  await formOn(page, 'Open an order').getByLabel('Id').fill('7');
  await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
  await page.getByRole('button', { name: 'siren+json' }).click();
  const [head, body] = await page.locator('.source pre').all();
  await body.getByText('"class"').waitFor();
  expect(await head.textContent()).toContain('content-type: application/vnd.siren+json');
  expect(JSON.parse(await body.textContent()).properties.id).toBe(7);
});

test.each(['/', '/orders?embed=customer', '/orders/1', '/docs'])('%s fits a phone', async (path) => {
  const page = await open(shop.origin + path, { viewport: { width: 360, height: 700 } });
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
});
