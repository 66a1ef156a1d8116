import { HAL_FORMS, HTML } from '../support/app';
import { useShop } from '../support/shop';

const shop = useShop();
const read = async (href) => (await fetch(href, { headers: { accept: HAL_FORMS } })).json();

function attach(target, file) {
  const body = new FormData();
  body.append('file', file);
  return fetch(target, { method: 'POST', body });
}

test('a file is attached to an order, listed, and downloaded as it was sent', async () => {
  const { href } = (await read(`${shop.origin}/orders/1`))._links.attachments;
  const { contentType, target } = (await read(href))._templates.attach;
  const bytes = Buffer.from([...Array(256).keys()]);
  const created = await attach(target, new File([bytes], 'Fatura nº 年.pdf', { type: 'application/pdf' }));
  expect([contentType, created.status]).toEqual(['multipart/form-data', 201]);

  const [attachment] = (await read(href))._embedded.item;
  expect(attachment).toMatchObject({ name: 'Fatura nº 年.pdf', mediaType: 'application/pdf', size: 256 });
  expect(attachment._links.self.href).toBe(created.headers.get('Location'));
  const download = await fetch(attachment._links.enclosure.href);
  expect(Buffer.from(await download.arrayBuffer())).toEqual(bytes);
  expect(download.headers.get('Content-Disposition')).toContain(
    "filename*=UTF-8''Fatura%20n%C2%BA%20%E5%B9%B4.pdf",
  );
});

test('a page that was uploaded is never served as one', async () => {
  const page = new File(['<script>alert(1)</script>'], '<b>.html', { type: 'text/html' });
  const { _links } = await (await attach(`${shop.origin}/orders/1/attachments`, page)).json();
  const { headers } = await fetch(_links.enclosure.href, { headers: { accept: HTML } });
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': expect.stringMatching(/^attachment;/),
    'x-content-type-options': 'nosniff',
  });
  expect(await (await fetch(_links.self.href, { headers: { accept: HTML } })).text()).not.toContain('<b>');
});

test('an attachment belongs to its order, and goes with it', async () => {
  const statusAt = async (path, method = 'GET') => (await fetch(shop.origin + path, { method })).status;
  const statusOf = async (id, size) =>
    (await attach(`${shop.origin}/orders/${id}/attachments`, new File([Buffer.alloc(size)], 'a'))).status;
  expect([await statusOf(1, 1_000_000), await statusOf(1, 1_000_001), await statusOf(999, 1)]).toEqual([
    201, 422, 404,
  ]);
  expect([
    await statusAt('/orders/1/attachments/1/content'),
    await statusAt('/orders/2/attachments/1/content'),
  ]).toEqual([200, 404]);
  await statusAt('/orders/1', 'DELETE');
  expect([
    await statusAt('/orders/1/attachments'),
    await statusAt('/orders/1/attachments/1/content'),
  ]).toEqual([404, 404]);
});
