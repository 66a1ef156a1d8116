import { browse } from 'express-hypermedia/testing';
import { HTML } from '../support/app';
import { useShop } from '../support/shop';

const shop = useShop();
const get = (path) => browse(shop.origin).get(path);
const attachments = async () => (await get('/orders/1')).follow('attachments');
const attach = async (file) => (await attachments()).submit('attach', { file });

test('a file is attached to an order, listed, and downloaded as it was sent', async () => {
  const bytes = Buffer.from([...Array(256).keys()]);
  const created = await attach(new File([bytes], 'Fatura nº 年.pdf', { type: 'application/pdf' }));
  expect(created.status).toBe(201);

  const [attachment] = (await attachments()).items;
  expect(attachment.state).toEqual({ name: 'Fatura nº 年.pdf', mediaType: 'application/pdf', size: 256 });
  expect(shop.origin + attachment.href).toBe(created.response.headers.location);
  const { body, headers } = (await attachment.follow('enclosure')).response;
  expect(body).toEqual(bytes);
  expect(headers['content-disposition']).toContain("filename*=UTF-8''Fatura%20n%C2%BA%20%E5%B9%B4.pdf");
});

test('a page that was uploaded is never served as one', async () => {
  const attachment = await attach(new File(['<script>alert(1)</script>'], '<b>.html', { type: 'text/html' }));
  const inBrowser = async (rel) => (await attachment.follow(rel, {}, { headers: { Accept: HTML } })).response;
  expect((await inBrowser('enclosure')).headers).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': expect.stringMatching(/^attachment;/),
    'x-content-type-options': 'nosniff',
  });
  const { type, text } = await inBrowser('self');
  expect(type).toBe(HTML);
  expect(text).not.toContain('<b>');
});

test('an attachment belongs to its order, and goes with it', async () => {
  const statusesAt = (...paths) => Promise.all(paths.map(async (path) => (await get(path)).status));
  const page = await attachments();
  const statusOf = async (size) => (await page.submit('attach', { file: Buffer.alloc(size) })).status;
  expect([await statusOf(1_000_000), await statusOf(1_000_001)]).toEqual([201, 422]);
  expect(await statusesAt('/orders/1/attachments/1/content', '/orders/2/attachments/1/content')).toEqual([
    200, 404,
  ]);
  await (await get('/orders/1')).submit('delete');
  expect(await statusesAt('/orders/1/attachments', '/orders/1/attachments/1/content')).toEqual([404, 404]);
  expect(await statusOf(1)).toBe(404);
});
