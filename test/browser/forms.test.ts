import { validate } from 'express-hypermedia';
import helmet from 'helmet';
import { serving, withServer } from '../support/app';
import { formOn, useBrowser } from '../support/browser';

const open = useBrowser();

const schema = {
  properties: {
    action: { type: 'string' },
    big: { type: 'number' },
    on: { type: 'boolean', default: true },
    rank: { enum: [0, 1] },
    sizes: { type: 'array', items: { enum: ['S', 'M'] } },
    tags: { type: 'array', items: { type: 'string' } },
    cleared: { type: 'string' },
    untouched: { type: 'string', minLength: 3 },
    'a.b': { type: 'integer' },
    deep: { properties: { due: { type: 'string', format: 'date' } } },
  },
};
const values = {
  action: 'go',
  big: 1.5,
  on: false,
  rank: 0,
  sizes: ['M'],
  tags: ['a,b'],
  cleared: 'old',
  'a.b': 2,
  deep: { due: '2030-01-31' },
};

test.each(['application/json', 'application/merge-patch+json', 'application/x-www-form-urlencoded'])(
  'behind helmet, every kind of control submits its value as %s',
  async (contentType) => {
    let received;
    const app = serving([
      helmet(),
      validate(schema, { urlencoded: true }),
      (req, res) => {
        if (req.method === 'GET') {
          return res.hal({ forms: { save: { method: 'PATCH', contentType, schema, values } } });
        }
        received = [req.method, req.get('Content-Type').split(';')[0], req.body];
        res.hal({ title: 'Saved' });
      },
    ]);
    await withServer(app, async (origin) => {
      const page = await open(origin);
      await page.getByLabel('Cleared').fill('');
      await formOn(page, 'Save').getByRole('button').click();
      await page.getByRole('heading', { name: 'Saved' }).waitFor();
    });
    expect(received).toEqual(['PATCH', contentType, { ...values, cleared: '' }]);
  },
);

test("a member's form works from its row", async () => {
  const requests = [];
  const item = [1, 2].map((id) => ({
    state: { id },
    links: { self: `/${id}` },
    forms: { drop: { method: 'DELETE' } },
  }));
  const app = serving((req, res) => {
    if (req.method === 'GET') {
      return res.hal({ embedded: { item: item.slice(0, 2 - requests.length) }, collection: {} });
    }
    requests.push(`${req.method} ${req.url}`);
    res.status(204).end();
  });
  await withServer(app, async (origin) => {
    const page = await open(origin);
    await page.getByRole('button', { name: 'Details of /2' }).click();
    page.once('dialog', (dialog) => dialog.accept());
    await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Drop' }).click()]);
    expect([requests, await page.locator('tbody tr').count()]).toEqual([['DELETE /2'], 1]);
  });
});
