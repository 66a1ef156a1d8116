import { defineResource, route } from 'express-hypermedia';
import { z } from 'zod';
import { HAL_FORMS, render } from '../support/app';

const members = route('/projects/:projectId/members');
const schema = z.object({ assigneeId: z.int().optional(), labelIds: z.array(z.int()) });
const KEYS = { value: 'id', label: 'name' };
const row = { id: 7, projectId: 3, project: 4, labels: [{ value: 1, label: 'Bug' }] };

const define = (choices) =>
  defineResource({
    fields: ['id'],
    links: { self: route('/issues/:id') },
    forms: { edit: { method: 'POST', schema, choices } },
  });

async function optionsOf(choices, given = row, context = {}) {
  const { _templates } = await render(define(choices).represent(given, { context }), HAL_FORMS);
  return _templates.edit.properties.map(({ options }) => options?.link?.href ?? options?.inline);
}

test.each([
  ['a template', { href: '/people{?q}', ...KEYS }, '/people{?q}'],
  ['a route', { href: members, ...KEYS }, '/projects/3/members'],
  ['a route made by with', { href: members.with({ projectId: 'project' }), ...KEYS }, '/projects/4/members'],
  ['a function', (issue) => ({ href: `${members(issue)}{?q}`, ...KEYS }), '/projects/3/members{?q}'],
  ['a function that gives a route', () => ({ href: members, ...KEYS }), '/projects/3/members'],
  ['a list', [1, 2], ['1', '2']],
])('choices may be %s', async (_, assigneeId, expected) => {
  expect(await optionsOf({ assigneeId })).toEqual([expected, undefined]);
});

test('a function gets the row and the context, and may give nothing', async () => {
  const labelIds = (issue, { mayLabel }) => mayLabel && issue.labels;
  expect((await optionsOf({ labelIds }, row, { mayLabel: true }))[1]).toEqual([
    { prompt: 'Bug', value: '1' },
  ]);
  expect((await optionsOf({ labelIds }, row, { mayLabel: false }))[1]).toBeUndefined();
});

test('a route whose parameter is null leaves a plain field', async () => {
  const assigneeId = { href: members, ...KEYS };
  expect(await optionsOf({ assigneeId }, { ...row, projectId: null })).toEqual([undefined, undefined]);
});

test.each([
  [{ asignee: () => [] }, 'asignee is not a field that can have choices. Use assigneeId, labelIds.'],
  [{ assigneeId: members }, 'assigneeId is a function. Give a list, such as'],
  [{ assigneeId: { href: members, value: 'id' } }, 'assigneeId.label is undefined.'],
  [{ labelIds: ['bug'] }, 'labelIds[0] is "bug". Give a number'],
])('%j is refused at start-up', (choices, complaint) => {
  expect(() => define(choices)).toThrow(`defineResource: forms.edit.choices.${complaint}`);
});
