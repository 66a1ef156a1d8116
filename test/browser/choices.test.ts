import express from 'express';
import { paginate, readPage } from 'express-hypermedia';
import { z } from 'zod';
import { focusOf, useFormPage } from '../support/form-page';

const openForm = useFormPage();

const MARKUP = '<img src=x onerror=alert(1)> & Co';
const NAMES = [
  'Ana Sá',
  'Anders Öberg',
  'Bo Li',
  MARKUP,
  ...Array.from({ length: 996 }, (_, n) => `Guest ${n}`),
];
const people = NAMES.map((name, index) => ({ id: index + 1, name }));
const member = (state) => ({ state, links: { self: `/people/${state.id}` } });

function paged(req, res, members) {
  const page = readPage(req);
  res.hal(
    paginate(page, { items: members.slice(page.offset, page.offset + page.limit), total: members.length }),
  );
}

const routes = express
  .Router()
  .get('/people', (req, res) =>
    paged(req, res, people.filter(({ name }) => name.includes(req.query.q ?? '')).map(member)),
  )
  .get('/people/:id', (req, res) => res.hal(member(people[req.params.id - 1])))
  .get('/team', (req, res) =>
    paged(
      req,
      res,
      people.slice(0, 45).map((state) => ({ state })),
    ),
  )
  .get('/bare', (req, res) => res.json(people.slice(0, 3)))
  .get('/found', (req, res) => res.hal({ title: 'Found' }));

const schema = z.object({ assigneeId: z.int().optional().meta({ title: 'Assignee' }) });
const from = (href) => ({ href, value: 'id', label: 'name' });
const openPicker = (href, values = undefined, more = {}) =>
  openForm({ schema, choices: { assigneeId: from(href) }, values, ...more }, { routes });
const option = (page, name) => page.getByRole('option', { name, exact: true });
const shows = (page, text) =>
  page.waitForFunction((one) => document.querySelector('[role=combobox]').value === one, text);

test('searches as one types, and is used from the keyboard', async () => {
  const { page, save, requests } = await openPicker('/people{?q}');
  const input = page.getByRole('combobox', { name: 'Assignee' });
  await input.fill('An');
  await option(page, 'Ana Sá').waitFor();
  expect(await page.getByRole('option').allTextContents()).toEqual(['Ana Sá', 'Anders Öberg']);
  expect(await page.getByRole('status').textContent()).toContain('Suggestions: 2.');
  await input.press('ArrowDown');
  await input.press('ArrowDown');
  const marked = await input.getAttribute('aria-activedescendant');
  expect(await page.locator(`#${marked}`).textContent()).toBe('Anders Öberg');
  await input.press('Enter');
  expect([await input.inputValue(), await input.getAttribute('aria-expanded')]).toEqual([
    'Anders Öberg',
    'false',
  ]);
  expect(await save()).toEqual({ assigneeId: 2 });
  expect(requests.filter((url) => url.startsWith('/people'))).toEqual(['/people?q=An']);
});

test('a label is text, and so is what is searched for', async () => {
  const { page, save } = await openPicker('/people{?q}');
  await page.getByLabel('Assignee').fill('> & C');
  await option(page, MARKUP).click();
  expect(await page.locator('img').count()).toBe(0);
  expect(await save()).toEqual({ assigneeId: 4 });
});

test.each([
  ['on the first page', '/people{?q}', 3],
  ['far beyond the pages that it reads', '/people{?q}', 990],
  ['on a later page, with no address of its own', '/team', 44],
  ['in a bare array', '/bare', 2],
])('shows the label of a current value that is %s', async (_, href, assigneeId) => {
  const { page, save } = await openPicker(href, { assigneeId });
  await shows(page, NAMES[assigneeId - 1]);
  expect(await save()).toEqual({ assigneeId });
});

test('without a template, it searches all the pages itself, whatever the accents', async () => {
  const { page } = await openPicker('/team');
  await page.getByLabel('Assignee').fill('oberg');
  await option(page, 'Anders Öberg').waitFor();
  await page.getByLabel('Assignee').fill('guest 40');
  await option(page, 'Guest 40').waitFor();
  await page.keyboard.press('Escape');
  expect(await page.getByRole('option').count()).toBe(0);
});

test.each([
  ['a whole name', 'Bo Li', 3],
  ['a value', '77', 77],
])('%s that is typed and not picked is sent', async (_, text, assigneeId) => {
  const { page, save } = await openPicker('/people{?q}');
  await page.getByLabel('Assignee').fill(text);
  // The suggestions cover the button, so they are dismissed as a person would.
  await page.getByRole('combobox', { name: 'Assignee', expanded: true }).press('Escape');
  expect(await save()).toEqual({ assigneeId });
});

test('it is a plain input when the collection cannot be loaded', async () => {
  const { page, save } = await openPicker('/missing{?q}', { assigneeId: 5 });
  await page.getByText('The choices could not be loaded').waitFor();
  expect(await page.getByLabel('Assignee').inputValue()).toBe('5');
  await page.getByLabel('Assignee').fill('6');
  expect(await save()).toEqual({ assigneeId: 6 });
});

test('a slow answer does not replace a later one', async () => {
  const { page } = await openPicker('/people{?q}');
  const held = new Promise((resolve) => void page.route('**/people?q=An', resolve));
  await page.getByLabel('Assignee').fill('An');
  const slow = await held;
  await page.getByLabel('Assignee').fill('Bo');
  await option(page, 'Bo Li').waitFor();
  await Promise.all([page.waitForEvent('requestfinished'), slow.continue()]);
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50)));
  expect(await page.getByRole('option').allTextContents()).toEqual(['Bo Li']);
});

test('a search form sends the value, not the label', async () => {
  const { page, press } = await openPicker(
    '/people{?q}',
    { assigneeId: 3 },
    { method: 'GET', target: '/found?x=1' },
  );
  await shows(page, 'Bo Li');
  await press();
  await page.waitForURL('**/found?x=1&assigneeId=3');
});

test('a list takes several, each of which can be removed', async () => {
  const form = {
    schema: z.object({ watchers: z.array(z.int()) }),
    choices: { watchers: from('/people{?q}') },
  };
  const { page, save } = await openForm({ ...form, values: { watchers: [1, 3] } }, { routes });
  await page.getByRole('button', { name: 'Remove Bo Li' }).click();
  await page.keyboard.type('An');
  await option(page, 'Anders Öberg').waitFor();
  expect(await page.getByRole('option').count()).toBe(1);
  await page.keyboard.press('Enter');
  await focusOf(page).fill('500');
  expect(await save()).toEqual({ watchers: [1, 2, 500] });
});

test('each row of a list has its choices', async () => {
  const shifts = z.array(z.object({ personId: z.int().meta({ title: 'Person' }), desk: z.int() }));
  const choices = { 'shifts.personId': from('/bare'), 'shifts.desk': [{ value: 1, label: 'Front' }] };
  const values = { shifts: [{ personId: 1, desk: 9 }] };
  const { page, save, requests } = await openForm(
    { schema: z.object({ shifts }), choices, values },
    { routes },
  );
  await page.getByRole('button', { name: 'Add a row' }).click();
  await page.keyboard.type('bo');
  await option(page, 'Bo Li').click();
  await page.getByLabel('Desk').last().selectOption('Front');
  expect(await save()).toEqual({ shifts: [values.shifts[0], { personId: 3, desk: 1 }] });
  expect(requests.filter((url) => url === '/bare')).toHaveLength(1);
});

test("a member's form loads nothing until it is opened", async () => {
  const forms = {
    edit: { method: 'PUT', schema, values: { assigneeId: 3 }, choices: { assigneeId: from('/bare') } },
  };
  const item = [1, 2].map((id) => ({ links: { self: `/issues/${id}` }, forms }));
  const withList = express
    .Router()
    .use(routes)
    .get('/issues', (req, res) => res.hal({ embedded: { item } }));
  const { page, requests } = await openForm({ schema }, { routes: withList });
  await page.goto(`${page.url()}issues`, { waitUntil: 'networkidle' });
  expect(requests).not.toContain('/bare');
  await page.getByRole('button', { name: 'Details of /issues/1' }).click();
  await shows(page, 'Bo Li');
  await page.getByRole('combobox').click();
  await option(page, 'Ana Sá').waitFor();
  await page.keyboard.press('Escape');
  expect([await page.getByRole('option').count(), await page.getByRole('combobox').count()]).toEqual([0, 1]);
});
