import { z } from 'zod';
import { focusOf, useFormPage } from '../support/form-page';

const openForm = useFormPage();
const FORM = 'application/x-www-form-urlencoded';

const line = z.object({
  sku: z.string().refine((sku) => sku !== 'GONE', 'is sold out'),
  qty: z.int().min(1).default(1).meta({ title: 'Quantity' }),
});
const schema = z.object({ lines: z.array(line).min(1).max(3) });
const rowOf = (scope, number) => scope.getByRole('group', { name: `Row ${number}`, exact: true });
const button = (scope, name) => scope.getByRole('button', { name });

test.each(['application/json', FORM])('rows are added and removed, and sent as %s', async (contentType) => {
  const values = {
    lines: [
      { sku: 'A', qty: 2 },
      { sku: '<b>"B"</b>', qty: 3 },
    ],
  };
  const { page, save } = await openForm({ schema, values, contentType });
  await button(page, 'Add a row').click();
  await page.keyboard.type('C');
  expect(await button(page, 'Add a row').isDisabled()).toBe(true);
  await button(page, 'Remove row 1').click();
  expect(await focusOf(page).inputValue()).toBe('<b>"B"</b>');
  expect(await rowOf(page, 2).getByLabel('Sku').inputValue()).toBe('C');
  expect(await save()).toEqual({ lines: [values.lines[1], { sku: 'C', qty: 1 }] });
});

test('a required list starts with a row, which cannot be removed', async () => {
  const { page } = await openForm({ schema });
  expect(await button(page, /Remove/).isDisabled()).toBe(true);
});

test('each error stands beside its own row, after rows have moved', async () => {
  const values = { lines: [{ sku: 'A' }, { sku: 'B' }, { sku: 'GONE' }] };
  const { page, press, save } = await openForm({ schema, values });
  await button(page, 'Remove row 1').click();
  await press();
  expect(await rowOf(page, 2).locator('.error').textContent()).toMatch(/^Sku:? is sold out$/);
  expect(await focusOf(page).inputValue()).toBe('GONE');
  expect(await rowOf(page, 1).locator('.error').count()).toBe(0);
  await focusOf(page).fill('C');
  expect((await save()).lines).toHaveLength(2);
});

test('an error about a whole row, or the whole list, stands there', async () => {
  const pair = z.object({ from: z.int(), to: z.int() }).refine(({ from, to }) => from < to, 'runs backwards');
  const spans = z.array(pair).refine((all) => all.length !== 2, 'must not be two');
  const values = {
    spans: [
      { from: 1, to: 2 },
      { from: 4, to: 3 },
    ],
  };
  const { page, press } = await openForm({ schema: z.object({ spans }), values });
  await press();
  expect(await rowOf(page, 2).locator('.error').textContent()).toContain('runs backwards');
  expect(await page.locator('.rows > .error').textContent()).toContain('must not be two');
});

test('an optional list is folded while it is empty, and works from the keyboard', async () => {
  const { page, save } = await openForm({ schema: z.object({ extras: z.array(line).optional() }) });
  await page.locator('summary').press('Enter');
  await rowOf(page, 1).waitFor();
  await page.keyboard.type('A');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  expect(await focusOf(page).textContent()).toBe('Extras');
  expect(await save()).toEqual({});
});

test.each(['application/json', FORM])(
  'removing the last row empties the list, as %s',
  async (contentType) => {
    const form = { method: 'PATCH', schema: z.object({ lines: z.array(line).optional() }), contentType };
    const { page, save } = await openForm({ ...form, values: { lines: [{ sku: 'A' }] } });
    await button(page, 'Remove row 1').click();
    expect(await save()).toEqual({ lines: [] });
  },
);

test('rows nest, and keep what has no control', async () => {
  const object = (properties) => ({ type: 'object', properties });
  const parts = { type: 'array', items: object({ name: { type: 'string' } }) };
  const size = object({ width: { type: 'number' } });
  const box = object({ size, note: { type: ['string', 'null'] }, sealed: { type: 'boolean' }, parts });
  const first = {
    size: { width: 1.5, unit: 'cm' },
    note: null,
    sealed: false,
    parts: [{ name: 'lid' }],
    lot: 7,
  };
  const boxes = { type: 'array', items: box };
  const { page, save } = await openForm({ schema: object({ boxes }), values: { boxes: [first] } });
  await button(page, 'Add a row').last().click();
  await page.keyboard.type('2');
  await rowOf(page, 2).locator('summary').click();
  await rowOf(page, 2).getByLabel('Name').fill('hinge');
  expect(await save()).toEqual({ boxes: [first, { size: { width: 2 }, parts: [{ name: 'hinge' }] }] });
});

test('without JavaScript, a list in a form that the browser can send is JSON text', async () => {
  const form = { method: 'POST', contentType: FORM, schema };
  const { page, save } = await openForm(form, { browser: { javaScriptEnabled: false } });
  await page.getByRole('textbox', { name: 'Lines' }).fill('[{"sku":"A"}]');
  expect(await save()).toEqual({ lines: [{ sku: 'A', qty: 1 }] });
});
