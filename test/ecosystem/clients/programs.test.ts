import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { NEW_ORDER, useShop } from '../../support/shop';

const shop = useShop();
const problem = 'There is no order 301.';

/** These clients are ES modules or change globals, so each runs as a program that prints what it saw. */
async function run(program) {
  const args = [join(__dirname, 'programs', program), `${shop.origin}/`, JSON.stringify(NEW_ORDER)];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

test('Ketting 5 makes the journey, and Prefer-Push saves it a request', async () => {
  expect(await run('ketting5.cjs')).toEqual({
    members: 300,
    expanded: '/orders/1',
    customer: 'Braga Tea Room',
    note: 'Changed',
    problem,
  });
  expect(shop.requests.filter((request) => request.includes('/customers'))).toEqual([]);
});

test('alcaeus finds the collections, pages, searches, creates, edits and deletes', async () => {
  const [{ total }] = await shop.sql("SELECT count(*) AS total FROM orders WHERE status = 'cancelled'");
  expect(await run('alcaeus.mjs')).toEqual({
    collections: 2,
    members: 300,
    cancelled: total,
    created: '/orders/301',
    note: 'Changed',
    status: 404,
  });
});

test('api-doc-parser finds the resources, their fields, operations and search parameters', async () => {
  expect(await run('api-doc-parser.mjs')).toEqual({
    title: 'Tea shop',
    resources: ['orders', 'customers'],
    writable: ['address', 'giftWrap', 'note'],
    customer: 'customers',
    operations: ['list', 'create', 'show', 'edit', 'delete'],
    parameters: [
      'q',
      'sort',
      'status',
      'status.ne',
      'customerId',
      'customerId.ne',
      ...['', '.gte', '.lte', '.gt', '.lt', '.ne'].map((operator) => `placedAt${operator}`),
    ],
  });
});

test('kitsu resolves included resources, creates, edits, deletes and reads an error', async () => {
  expect(await run('kitsu.mjs')).toEqual({ customer: 'Braga Tea Room', id: '301', note: 'Changed', problem });
});
