import { follow, formOn, PHONE, submit, useBrowser } from '../support/browser';
import { useTaskList } from '../support/task-list';

const open = useBrowser();
const start = useTaskList();

const idsOn = async (page) =>
  (await page.locator('a[rel=item]').evaluateAll((links) => links.map(({ href }) => href))).map((href) =>
    Number(href.split('/').at(-1)),
  );
const idsOf = (tasks) => tasks.map(({ id }) => id);
const chipsOn = async (page) =>
  (
    await page.getByRole('navigation', { name: 'Active filters' }).getByRole('listitem').allTextContents()
  ).map((text) => text.replace('×', ''));
const sortedHeading = (page) =>
  page.locator('th[aria-sort]').evaluateAll((all) => all.map((th) => `${th.textContent} ${th.ariaSort}`));

describe.each([true, false])('with JavaScript: %s', (javaScriptEnabled) => {
  async function openList(query = '', options = {}) {
    const { origin, tasks } = await start(options);
    const page = await open(`${origin}/tasks${query}`, { javaScriptEnabled });
    return { page, tasks, bar: formOn(page, 'Search') };
  }

  test('filters by text, several choices, a range and a boolean, and removes the filters one by one', async () => {
    const { page, tasks, bar } = await openList();
    await bar.getByRole('searchbox').fill('the');
    await bar.getByRole('group', { name: 'Progress' }).getByText('Any').click();
    await bar.getByRole('checkbox', { name: 'To do' }).check();
    await bar.getByLabel('Finished').check();
    await bar.getByLabel('Due from').fill('2030-01-05');
    await bar.getByLabel('Due to').fill('2030-01-20');
    await bar.getByLabel('Billable').selectOption('No');
    await submit(bar);
    expect(await idsOn(page)).toEqual([6, 10, 12, 16, 18]);
    expect(await chipsOn(page)).toEqual([
      'Search: the',
      'Progress: To do',
      'Progress: Finished',
      'Due from: 2030-01-05',
      'Due to: 2030-01-20',
      'Billable: No',
    ]);

    await follow(page, 'Remove Progress: Finished');
    expect(await idsOn(page)).toEqual([10, 16]);
    await follow(page, 'Remove Due to: 2030-01-20');
    expect(await idsOn(page)).toEqual([10, 16, 22, 28]);
    await follow(page, 'Clear all filters');
    expect([await idsOn(page), await chipsOn(page)]).toEqual([idsOf(tasks.slice(0, 20)), []]);
  });

  test('sorts by a heading in both directions, keeping the filters and the page size but not the page', async () => {
    const { page, tasks } = await openList('?billable=true&limit=4&page=2');
    const byHours = idsOf(tasks.filter(({ billable }) => billable).sort((a, b) => a.hours - b.hours));
    expect(await sortedHeading(page)).toEqual(['Due ascending']);
    await follow(page, 'Hours');
    expect([await sortedHeading(page), await idsOn(page)]).toEqual([
      ['Hours ascending'],
      byHours.slice(0, 4),
    ]);
    await follow(page, 'Hours');
    expect(await sortedHeading(page)).toEqual(['Hours descending']);
    expect(await idsOn(page)).toEqual(byHours.toReversed().slice(0, 4));
    expect(await page.getByRole('columnheader', { name: 'Progress' }).getByRole('link').count()).toBe(0);
  });

  test('asks for the same rows when the bar is submitted untouched, however the query was spelled', async () => {
    const query =
      '?filter[dueOn][lt]=2030-01-15&status=todo,doing&ownerId=1&ownerId=3&sort=-hours,title&limit=3';
    const { page, bar } = await openList(query);
    const before = await idsOn(page);
    expect(before).toEqual([5, 13, 7]);
    await Promise.all([page.waitForEvent('load'), bar.getByRole('button', { name: 'Search' }).click()]);
    expect(await idsOn(page)).toEqual(before);
    await follow(page, 'Remove Due below: 2030-01-15');
    expect(page.url()).not.toContain('2030-01-15');
  });

  test('says why a list is empty, and offers the way on', async () => {
    const { page } = await openList('?q=nothing');
    await page.getByText('Nothing matches these filters.').waitFor();
    await follow(page, 'Show everything');
    expect(await idsOn(page)).toHaveLength(20);
    await page.goto(`${page.url().split('?')[0]}?status=done&page=9`);
    await page.getByText('The list ends before this page.').waitFor();
    await follow(page, 'Go to the first page');
    expect(await idsOn(page)).toHaveLength(10);
  });

  test('points from a list with no rows at all to the form that creates one', async () => {
    const { page } = await openList('', { tasks: [] });
    await page.locator('.empty').getByRole('link', { name: 'New task' }).click();
    await page.keyboard.press('Tab');
    expect(await page.locator(':focus').getAttribute('name')).toBe('title');
  });

  test('shows a refused search again, with the error at its field, ready to be corrected', async () => {
    const { page, bar } = await openList('?status=done,doing&filter[dueOn][gte]=soon');
    const from = bar.getByLabel('Due from');
    expect([await from.inputValue(), await from.getAttribute('aria-invalid')]).toEqual(['soon', 'true']);
    expect(await bar.locator('label:has([aria-invalid]) .error').textContent()).toMatch(
      /^Due from must be a date/,
    );
    await from.fill('2030-01-25');
    await submit(bar);
    expect(await idsOn(page)).toEqual([26, 27, 29, 30]);
  });

  test('folds away the filters of a long bar, except those in use', async () => {
    const filter = ['status', 'ownerId', 'dueOn', 'billable', 'id', 'title', 'hours'];
    const { page, bar } = await openList('?hours.gte=28', { filter });
    expect(await bar.getByLabel('Hours from').isVisible()).toBe(true);
    expect(await bar.getByLabel('What to do', { exact: true }).isVisible()).toBe(false);
    await bar.getByText('More filters').click();
    await bar.getByLabel('What to do', { exact: true }).fill('Translate the contract');
    await submit(bar);
    expect(await idsOn(page)).toEqual([5]);
  });
});

test('picks related rows by name, and names them among the active filters', async () => {
  const page = await open(`${(await start()).origin}/tasks?ownerId=3`);
  const bar = formOn(page, 'Search');
  await bar.getByRole('combobox', { name: 'Owner' }).fill('ann');
  await bar.getByRole('option', { name: 'Ann Lee' }).click();
  await Promise.all([page.waitForEvent('load'), bar.getByRole('button', { name: 'Search' }).click()]);
  expect(new URL(page.url()).searchParams.getAll('ownerId')).toEqual(['3', '1']);
  await follow(page, 'Remove Owner: Chen Wu');
  expect(await idsOn(page)).toEqual([3, 7, 11, 15, 19, 23, 27]);
});

test('works a list of choices from the keyboard', async () => {
  const page = await open(`${(await start()).origin}/tasks`);
  const group = page.getByRole('group', { name: 'Progress' }).first();
  await group.locator('summary').focus();
  for (const key of ['Enter', 'Tab', 'Tab', 'Space', 'Escape']) await page.keyboard.press(key);
  expect(await page.locator(':focus').textContent()).toBe('In progress');
  expect(await group.getByLabel('To do').isVisible()).toBe(false);
});

test('on a phone, shows the first rows without scrolling, and the filters on request', async () => {
  const page = await open(`${(await start()).origin}/tasks?status=done`, PHONE);
  const bar = formOn(page, 'Search');
  expect((await page.locator('a[rel=item]').nth(2).boundingBox()).y).toBeLessThan(PHONE.viewport.height);
  await bar.getByRole('button', { name: 'Filters' }).click();
  await bar.getByLabel('Due to').fill('2030-01-07');
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.viewport.width);
  await Promise.all([page.waitForEvent('load'), bar.getByRole('button', { name: 'Search' }).click()]);
  expect(await idsOn(page)).toEqual([3, 6]);
});
