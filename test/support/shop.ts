import { createApp } from '../../example-app/app';
import { openStore } from '../../example-app/store';
import { listen } from './app';

/** A fresh example shop for each test, with a log of the requests that it receives. */
export function useShop() {
  const shop = { origin: '', requests: [], store: undefined };
  let server;
  beforeEach(async () => {
    shop.store = openStore();
    shop.requests = [];
    const app = createApp(shop.store);
    server = await listen((req, res) => {
      shop.requests.push(`${req.method} ${req.url}`);
      app(req, res);
    });
    shop.origin = server.origin;
  });
  afterEach(async () => {
    await server.close();
    shop.store.database.close();
  });
  return shop;
}

export const ADDRESS = { street: '5 Quay Side', city: 'Porto' };
export const NEW_ORDER = { customerId: 3, sku: 'TEA-2', qty: 2, address: ADDRESS };
