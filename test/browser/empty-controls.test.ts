import { z } from 'zod';
import { useFormPage } from '../support/form-page';

const openForm = useFormPage();

const schema = z.object({
  note: z.string().nullable(),
  due: z.iso.date().nullable(),
  size: z.enum(['S', 'M']).nullable(),
  urgent: z.boolean().nullable(),
  rank: z.int().nullable().default(3),
  tags: z.array(z.string()).nullable(),
  lines: z.array(z.object({ sku: z.string() })).nullable(),
});
const NULLS = { note: null, due: null, size: null, urgent: null, rank: null, tags: null, lines: null };

test('a form that is sent back untouched keeps every null', async () => {
  const { save } = await openForm({ schema, values: NULLS });
  expect(await save()).toEqual(NULLS);
});

test('each kind of control that is emptied clears its field in a PATCH', async () => {
  const values = { due: '2030-01-31', size: 'S', urgent: false, tags: ['a'] };
  const { page, save } = await openForm({
    method: 'PATCH',
    schema: schema.omit({ rank: true }).partial(),
    values,
  });
  for (const label of ['Due', 'Tags']) await page.getByLabel(label).fill('');
  for (const label of ['Size', 'Urgent']) await page.getByLabel(label).selectOption('');
  expect(await save()).toEqual({ due: null, size: null, urgent: null, tags: null });
});

test('a field may have the name of a property of the form element', async () => {
  const values = { dataset: 'a', method: 'b', elements: 'c', submit: 'd' };
  const { save } = await openForm({
    schema: z.object(Object.fromEntries(Object.keys(values).map((name) => [name, z.string()]))),
    values,
  });
  expect(await save()).toEqual(values);
});

test('a field of any type that holds JSON is edited as JSON', async () => {
  const { page, save } = await openForm({
    schema: z.object({ extra: z.json() }),
    values: { extra: { a: 1 } },
  });
  await page.getByLabel('Extra').fill('{ "a": [2] }');
  expect(await save()).toEqual({ extra: { a: [2] } });
});
