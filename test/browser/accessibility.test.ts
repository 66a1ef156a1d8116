import { accessibilityFaults, formOn, PHONE, submit, useBrowser } from '../support/browser';
import { useShop } from '../support/shop';
import { useTaskList } from '../support/task-list';

const open = useBrowser();
const start = useTaskList();

const LOOKS = [
  ['wide', {}],
  ['on a phone, dark and in German', { ...PHONE, colorScheme: 'dark', locale: 'de' }],
];

describe.each(LOOKS)('axe-core finds nothing %s', (_, look) => {
  const shop = useShop();

  test('on any kind of page', async () => {
    const { origin } = await start();
    const page = await open(shop.origin, look);
    const urls = [
      ...['/', '/orders/1?embed=customer', '/orders/1/attachments', '/docs', '/nowhere'].map(
        (path) => shop.origin + path,
      ),
      ...['?limit=3&status=todo&ownerId=1', '?q=nothing', '?dueOn.gte=soon', '?typo=1'].map(
        (query) => `${origin}/tasks${query}`,
      ),
    ];
    for (const url of urls) {
      await page.goto(url);
      expect([url, await accessibilityFaults(page)]).toEqual([url, []]);
    }
  });

  test('in any state that the user can bring a page into', async () => {
    const page = await open(`${(await start()).origin}/tasks?limit=2`, look);
    const create = page.locator('form[rel=create]');
    const states = {
      async suggestions() {
        await create.getByRole('combobox').last().click();
        await create.getByRole('option', { name: 'Ann Lee' }).waitFor();
      },
      async errors() {
        await create.getByRole('option', { name: 'Ann Lee' }).click();
        await create.evaluate((form) => (form.noValidate = true));
        await create.getByRole('button').click();
        await create.locator('[aria-invalid]').first().waitFor();
      },
      async checklist() {
        if (look.viewport) await page.locator('.toggle button').click();
        await page.locator('.checklist summary').click();
      },
      async popover() {
        await page.keyboard.press('Escape');
        await page.locator('[popovertarget]').first().click();
      },
      async source() {
        await page.keyboard.press('Escape');
        await page.getByRole('button', { name: 'hal+json' }).click();
        await page.getByText('"_links"').waitFor();
      },
    };
    for (const [name, enter] of Object.entries(states)) {
      await enter();
      expect([name, await accessibilityFaults(page)]).toEqual([name, []]);
    }
  });
});

test('asks before it deletes, naming the resource, and says afterwards that it has', async () => {
  const { origin, tasks } = await start();
  const page = await open(`${origin}/tasks/1`);
  const questions = [];
  page.on('dialog', (dialog) => (questions.push(dialog.message()) > 1 ? dialog.accept() : dialog.dismiss()));
  await formOn(page, 'Delete').getByRole('button').click();
  await page.reload();
  expect([questions, tasks.length]).toEqual([['Delete (Review the budget): are you sure?'], 30]);

  await submit(formOn(page, 'Delete'));
  expect([page.url(), tasks.length]).toEqual([`${origin}/tasks`, 29]);
  expect(await page.locator('[role=status]:focus').textContent()).toBe('Delete (Review the budget): done.');
});

test("announces a save once, in the reader's language", async () => {
  const page = await open(`${(await start()).origin}/tasks/1#form-1`, { locale: 'de' });
  await formOn(page, 'Speichern').getByLabel('Stunden').fill('8');
  await submit(formOn(page, 'Speichern'));
  expect(await page.locator('[role=status]:focus').textContent()).toBe('Speichern: erledigt.');
  expect(await page.locator('dt[title=hours] + dd').textContent()).toBe('8');
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.reload();
  expect(await page.getByText('erledigt.').count()).toBe(0);
});

test.each([true, false])(
  'reaches the form beside a long list in four keys, with JavaScript: %s',
  async (javaScriptEnabled) => {
    const page = await open(`${(await start()).origin}/tasks`, { javaScriptEnabled });
    for (const key of ['Tab', 'Tab']) await page.keyboard.press(key);
    expect(await page.locator(':focus').textContent()).toBe('Skip to: New task');
    for (const key of ['Enter', 'Tab']) await page.keyboard.press(key);
    expect(await page.locator('form[rel=create] :focus').getAttribute('name')).toBe('title');
  },
);

test('without script, a refused POST comes back as its form, and a success is announced', async () => {
  const { origin, tasks } = await start();
  const page = await open(`${origin}/tasks`, { javaScriptEnabled: false });
  const form = formOn(page, 'New task');
  await form.getByLabel('What to do').fill('Order tea');
  await form.getByLabel('Progress').selectOption('Finished');
  await form.getByLabel('Hours').fill('99999999999999999999');
  await form.getByLabel('Billable').check();
  await form.getByLabel('Owner').fill('2');
  await submit(form);
  expect(await form.locator('[aria-invalid]').getAttribute('name')).toBe('hours');
  await form.getByLabel('Hours').fill('2');
  await submit(form);
  expect(tasks.at(-1)).toMatchObject({
    title: 'Order tea',
    status: 'done',
    hours: 2,
    billable: true,
    ownerId: 2,
  });
  expect(await page.getByRole('status').textContent()).toBe('Done.');
});
