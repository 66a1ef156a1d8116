import { paginate, readCursor, route, url } from 'express-hypermedia';
import { Types } from 'mongoose';
import { get, serving } from '../../support/app';

test('an ObjectId in a URL is its hexadecimal text', () => {
  const hex = '507f1f77bcf86cd799439011';
  const id = new Types.ObjectId(hex);
  expect([url`/m/${id}`, route('/m/:id')({ id }, { after: [id] })]).toEqual([
    `/m/${hex}`,
    `/m/${hex}?after=${hex}`,
  ]);
});

test('an ObjectId or a Date is a cursor', async () => {
  const next = new Types.ObjectId('0123456789abcdef01234567');
  const app = serving((req, res) =>
    res.hal(paginate(readCursor(req), { items: [], next, prev: new Date(0) })),
  );
  expect((await get(app)).body._links).toMatchObject({
    next: { href: '/x?cursor=0123456789abcdef01234567' },
    prev: { href: '/x?cursor=1970-01-01T00%3A00%3A00.000Z' },
  });
});
