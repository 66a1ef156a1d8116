import { HTML, render } from '../support/app';

test.each([
  [new Date('2030-01-31T09:30:00Z'), '2030-01-31 09:30 UTC'],
  ['2030-01-31T09:30:07.250Z', '2030-01-31 09:30:07 UTC'],
  ['2030-01-31T09:30:00-05:00', '2030-01-31 09:30 UTC-05:00'],
  ['2030-01-31T09:30:00Z or later', '2030-01-31T09:30:00Z or later'],
])('%j reads as %s, in a table and in the state', async (due, text) => {
  const page = await render({ state: { due }, embedded: { item: [{ state: { id: 1, due } }] } }, HTML);
  const bare = page.replace(/<\/?time[^>]*>/g, '');
  expect(bare).toContain(`<td>${text}</td>`);
  expect(bare).toContain(`<dd>${text}</dd>`);
});
