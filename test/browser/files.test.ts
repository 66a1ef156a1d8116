import { z } from 'zod';
import { focusOf, useFormPage } from '../support/form-page';

const openForm = useFormPage();
const openUpload = (schema, input = {}, browser = {}) =>
  openForm({ method: 'POST', schema }, { input: { multipart: true, ...input }, browser });

const BYTES = Buffer.from([...Array(256).keys(), ...Buffer.from('\r\n--\n\r')]);
const photo = { name: 'Été à Kraków 茶.png', mimeType: 'image/png', buffer: BYTES };
const ofSize = (size) => ({
  name: 'big.bin',
  mimeType: 'application/octet-stream',
  buffer: Buffer.alloc(size),
});
const contentOf = async (file) => ({
  name: file.name,
  mimeType: file.type,
  buffer: Buffer.from(await file.arrayBuffer()),
});

test.each([true, false])(
  'a file arrives whole, beside the other fields, with JavaScript: %s',
  async (javaScriptEnabled) => {
    const schema = z.object({
      photo: z.file().mime(['image/png', 'image/gif']),
      scan: z.file().optional(),
      copies: z.int(),
    });
    const { page, save } = await openUpload(schema, {}, { javaScriptEnabled });
    expect(await page.getByLabel('Photo').getAttribute('accept')).toBe('image/png,image/gif');
    await page.getByLabel('Photo').setInputFiles(photo);
    await page.getByLabel('Copies').fill('2');
    const body = await save();
    expect({ ...body, photo: await contentOf(body.photo) }).toStrictEqual({ photo, copies: 2 });
  },
);

test.each([0, 1, 2])('a list takes %d files', async (count) => {
  const { page, save } = await openUpload(z.object({ photos: z.array(z.file()) }));
  const photos = Array(count).fill(photo);
  await page.getByLabel('Photos').setInputFiles(photos);
  expect(await Promise.all((await save()).photos.map(contentOf))).toEqual(photos);
});

test('each row has its own file', async () => {
  const figure = z.object({ caption: z.string(), page: z.int().default(1), image: z.file().optional() });
  const { page, save } = await openUpload(z.object({ figures: z.array(figure) }));
  await page.getByLabel('Caption').fill('None');
  await page.getByRole('button', { name: 'Add a row' }).click();
  await page.keyboard.type('Summer');
  await page.getByLabel('Image').last().setInputFiles(photo);
  const [first, { image, ...second }] = (await save()).figures;
  expect([first, second, await contentOf(image)]).toEqual([
    { caption: 'None', page: 1 },
    { caption: 'Summer', page: 1 },
    photo,
  ]);
});

test("a file over the schema's size is refused before it is sent, and one at that size passes", async () => {
  const { page, press, save, requests } = await openUpload(z.object({ scan: z.file().max(2000) }));
  await page.getByLabel('Scan').setInputFiles(ofSize(2001));
  await press();
  expect(await page.locator('label .error').textContent()).toBe('big.bin is too large. The limit is 2 kB.');
  expect([await focusOf(page).getAttribute('type'), requests]).toEqual(['file', ['/']]);
  await page.getByLabel('Scan').setInputFiles(ofSize(2000));
  expect((await save()).scan.size).toBe(2000);
});

test("a file over the server's limit shows its problem, and the form keeps its text", async () => {
  const { page, press, received } = await openUpload(z.object({ scan: z.file(), note: z.string() }), {
    uploadLimit: 100_000,
  });
  await page.getByLabel('Scan').setInputFiles(ofSize(5_000_000));
  await page.getByLabel('Note').fill('Keep me');
  await press();
  expect(await page.locator('[role=alert]:not(:empty)').textContent()).toMatch(/100,?000/);
  expect([await page.getByLabel('Note').inputValue(), received]).toEqual(['Keep me', []]);
});

test('a file of the wrong type is marked at its control', async () => {
  const { page, press } = await openUpload(z.object({ photo: z.file().mime(['image/png']) }));
  await page.getByLabel('Photo').setInputFiles(ofSize(10));
  await press();
  expect(await page.locator('label .error').textContent()).toContain('image/png');
});
