import { diagnose } from '../support/typescript';

const withChoices = (choices, collectionChoices = '{}') => `
  import { defineResource, route } from 'express-hypermedia';
  const members = route('/projects/:projectId/members');
  const issues = route('/projects/:projectId/issues');
  const keys = { value: 'id', label: 'name' };
  interface Row { id: bigint; projectId: number; labels: { id: number; name: string | null }[] }
  export const Issue = defineResource<Row, { team: string[] }>()({
    forms: { edit: { method: 'PUT', choices: ${choices} } },
    collection: {
      href: issues,
      choices: ${collectionChoices},
      forms: { create: { method: 'POST', choices: ${collectionChoices} } },
    },
  });`;

test("a definition's choices are typed by its row, its parameters and its context", () => {
  const faults = diagnose({
    'right.ts': withChoices(
      `{
        a: { href: members, ...keys },
        b: (row) => row.labels.map(({ id, name }) => ({ value: id, label: name })),
        c: (row, { team }) => team.length > 0 && [row.id, ...team],
        d: (row) => ({ href: members(row) + '{?q}', ...keys }),
      }`,
      '{ a: { href: members, ...keys }, b: (params, { team }) => [params.projectId.trim(), ...team] }',
    ),
    'route.ts': withChoices(`{ a: { href: route('/teams/:teamId'), ...keys } }`),
    'row.ts': withChoices('{ a: (row) => row.tags }'),
  });
  expect(faults.map(({ file, message }) => [file.split('/').at(-1), message.split('\n')[0]])).toEqual([
    ['route.ts', expect.stringContaining('the row has no property teamId')],
    ['row.ts', expect.stringContaining("Property 'tags' does not exist")],
  ]);
});
