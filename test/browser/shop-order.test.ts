import { formOn, submit, useBrowser } from '../support/browser';
import { useShop } from '../support/shop';

const open = useBrowser();
const shop = useShop();

test.each([1280, 360])(
  'places an order with several lines for a customer picked by name, %d px wide',
  async (width) => {
    const page = await open(`${shop.origin}/orders`, { viewport: { width, height: 800 } });
    const create = formOn(page, 'Place an order');
    const row = (number) => create.getByRole('group', { name: `Row ${number}` });
    await create.getByLabel('Customer').fill('malm');
    await create.getByRole('option', { name: 'Malmö Bakery' }).click();
    await create.getByLabel('Product').selectOption('Glass teapot');
    await create.getByText('More lines').first().click();
    await row(1).getByLabel('Product').selectOption('Stoneware cup');
    await row(1).getByLabel('Quantity').fill('4');
    await create.getByRole('button', { name: 'Add a row' }).click();
    await row(2).getByLabel('Product').selectOption('Sencha, 100 g');
    await create.getByLabel('Street').fill('5 Quay Side');
    await create.getByLabel('City').fill('Porto');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    await create.getByRole('button', { name: 'Place an order' }).click();
    await page.waitForURL('**/orders/301');

    const { customerId, lines } = await shop.stored(301);
    const [{ name }] = await shop.sql('SELECT name FROM customers WHERE id = ?', customerId);
    expect(name).toBe('Malmö Bakery');
    expect(lines.map(({ qty, sku }) => `${qty} ${sku}`)).toEqual(['1 POT-1', '4 CUP-1', '1 TEA-1']);
  },
);

test('filters orders by a customer, whose name the search then shows', async () => {
  const page = await open(`${shop.origin}/orders`);
  const search = formOn(page, 'Search');
  await search.getByRole('combobox', { name: 'Customer' }).fill('Turin Bakery');
  await submit(search);
  expect(new URL(page.url()).search).toBe('?customerId=28');
  await page.getByRole('navigation', { name: 'Active filters' }).getByText('Turin Bakery').waitFor();
});
