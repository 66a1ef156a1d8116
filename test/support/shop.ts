import { createApp } from '../../example-app/app';
import { openDatabase } from '../../example-app/database/open';
import { listen } from './app';

/** A fresh example shop for each test, with a log of the requests that it receives. */
export function useShop() {
  const shop = {
    origin: '',
    requests: [],
    db: undefined,
    /** The rows that an SQL statement gives, as the database holds them. */
    sql: async (sql, ...args) => (await shop.db.$client.execute({ sql, args })).rows,
    /** An order as the database holds it, with its total in cents. */
    async stored(id) {
      const [row] = await shop.sql('SELECT * FROM orders WHERE id = ?', id);
      return (
        row && {
          ...row,
          address: JSON.parse(row.address),
          lines: JSON.parse(row.lines),
          giftWrap: row.giftWrap === 1,
        }
      );
    },
  };
  let server;
  beforeEach(async () => {
    shop.db = await openDatabase();
    shop.requests = [];
    const app = createApp(shop.db);
    server = await listen((req, res) => {
      shop.requests.push(`${req.method} ${req.url}`);
      app(req, res);
    });
    shop.origin = server.origin;
  });
  afterEach(async () => {
    await server.close();
    shop.db.$client.close();
  });
  return shop;
}

export const ADDRESS = { street: '5 Quay Side', city: 'Porto' };
export const NEW_ORDER = { customerId: 3, sku: 'TEA-2', qty: 2, address: ADDRESS };
