import { start } from '../support/programs';

test('npm start serves the shop on loopback, and stops cleanly on SIGTERM', async () => {
  const shop = await start('npm', ['start'], { env: { PORT: '0' } });
  const response = await fetch(`${shop.origin}/orders`);
  expect((await response.json()).total).toBe(300);
  expect(shop.output()).toContain(`curl -i -H 'Accept: application/vnd.siren+json' ${shop.origin}/orders/1`);
  expect(await shop.stop()).toBe(0);
  await expect(fetch(shop.origin)).rejects.toThrow('fetch failed');
});
