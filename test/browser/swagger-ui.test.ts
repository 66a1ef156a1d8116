import express from 'express';
import ts from 'typescript';
import { createApp } from '../../example-app/app';
import { openDatabase } from '../../example-app/database/open';
import { HAL, withServer } from '../support/app';
import { useBrowser } from '../support/browser';
import { blocksOf } from '../support/markdown';
import { NEW_ORDER } from '../support/shop';

const open = useBrowser();

/** The shop, behind the manual's recipe as it is printed. */
function shopWithRecipe(db) {
  const recipe = blocksOf('docs/openapi.md', 'typescript').find((block) => block.includes('swagger-ui-dist'));
  const { outputText } = ts.transpileModule(recipe, { compilerOptions: { module: 'commonjs' } });
  const app = express();
  new Function('require', 'exports', 'app', outputText)(require, {}, app);
  return app.use(createApp(db));
}

test('Swagger UI loads the document with no outside request, and creates an order', async () => {
  const db = await openDatabase();
  await withServer(shopWithRecipe(db), async (origin) => {
    const page = await open('about:blank');
    const outside = [];
    await page.route(
      (url) => url.origin !== origin,
      (route) => {
        outside.push(route.request().url());
        return route.abort();
      },
    );
    await page.goto(`${origin}/swagger/`);

    const operation = page.locator('#operations-Order-createOrder');
    await operation.getByText('Place an order').click();
    await operation.getByRole('button', { name: 'Try it out' }).click();
    const formats = operation.locator('.response-control-media-type--accept-controller option');
    expect(await formats.first().textContent()).toBe(HAL);
    await operation.locator('textarea').fill(JSON.stringify(NEW_ORDER));
    await operation.getByRole('button', { name: 'Execute' }).click();

    const answer = operation.locator('.live-responses-table .response');
    expect(await answer.locator('.response-col_status').textContent()).toBe('201');
    expect(await answer.textContent()).toContain(`${origin}/orders/301`);
    expect((await (await fetch(`${origin}/orders/301`)).json()).address).toEqual(NEW_ORDER.address);
    expect(await page.locator('.errors-wrapper').count()).toBe(0);
    expect(outside).toEqual([]);
  });
  db.$client.close();
});
