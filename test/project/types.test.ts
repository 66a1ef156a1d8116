import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/programs';
import { createProgram } from '../support/typescript';

/*
 * Every file test/fixtures/*types.ts is compiled against the built declarations. A statement that must not compile
 * ends in `// error: text`. They share one program, since reading the libraries' declarations is most of the work.
 */

const FIXTURES = readdirSync(join(ROOT, 'test/fixtures')).filter((name) => name.endsWith('types.ts'));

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

const CHOICES = {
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
};

const PRIVATE_TYPES = {
  'note.ts': `
    import { defineResource, route } from 'express-hypermedia';
    interface Tag { name: string }
    interface NoteRow { id: number; at: Date; tags: Tag[]; main?: Tag | null }
    interface Caller { name: string; may(action: string): boolean }
    export const Note = defineResource<NoteRow, Caller>()({ links: { self: route('/notes/:id') } });`,
  'note-router.ts': `
    import { resourceRouter } from 'express-hypermedia';
    import { Note } from './note';
    export const notes = resourceRouter(Note, { context: () => ({ name: '', may: () => true }), load: () => undefined });`,
};

const program = createProgram(
  {
    ...CHOICES,
    ...PRIVATE_TYPES,
    ...Object.fromEntries(
      FIXTURES.map((name) => `test/fixtures/${name}`).map((path) => [
        path,
        readFileSync(join(ROOT, path), 'utf8'),
      ]),
    ),
  },
  { noEmit: false, declaration: true, emitDeclarationOnly: true },
);

const fileAt = (path) => program.getSourceFile(join(ROOT, path));

/** An error's first line. Where an argument lacks a member, the compiler names it on the last, so that is added. */
function headlineOf({ messageText }) {
  const [first, ...rest] = ts.flattenDiagnosticMessageText(messageText, '\n').split('\n');
  return /Property '\w+' is missing/.test(rest.at(-1)) ? `${first} ${rest.at(-1)}` : first;
}

test.each(['types.ts', 'schema-types.ts'])(
  'in %s, misuse is a compile error that names the cause, and nothing else is',
  (name) => {
    const file = fileAt(`test/fixtures/${name}`);
    const lines = file.text.split('\n');
    const expected = lines
      .filter((line) => line.includes('; // error: '))
      .map((line) => [line, expect.stringContaining(line.split('; // error: ')[1])]);
    const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) => [
        lines[file.getLineAndCharacterOfPosition(start).line],
        ts.flattenDiagnosticMessageText(messageText, '\n'),
      ],
    );
    expect(found).toEqual(expected);
  },
);

test.each(FIXTURES.filter((name) => !['types.ts', 'schema-types.ts'].includes(name)))(
  'in %s, each mistake is one compile error whose headline says what is wrong, and nothing else is',
  (name) => {
    const file = fileAt(`test/fixtures/${name}`);
    const statementAt = (position) => file.statements.find(({ end }) => position < end).getText(file);
    const expected = file.statements.flatMap((statement) => {
      const [, text] = /^ \/\/ error: (.*)/.exec(file.text.slice(statement.end)) ?? [];
      return text ? [[statement.getText(file), expect.stringContaining(text)]] : [];
    });
    const found = ts
      .getPreEmitDiagnostics(program, file)
      .map((fault) => [statementAt(fault.start), headlineOf(fault)]);
    expect(found).toEqual(expected);
    expect(expected).toHaveLength(file.text.split(' // error: ').length - 1);
  },
);

test("a definition's choices are typed by its row, its parameters and its context", () => {
  const faults = Object.keys(CHOICES).flatMap((name) =>
    [...program.getSyntacticDiagnostics(fileAt(name)), ...program.getSemanticDiagnostics(fileAt(name))].map(
      (fault) => [name, headlineOf(fault)],
    ),
  );
  expect(faults).toEqual([
    ['route.ts', expect.stringContaining('the row has no property teamId')],
    ['row.ts', expect.stringContaining("Property 'tags' does not exist")],
  ]);
});

test.each([
  ['definition-types.ts', 'export declare const Issue: ResourceDefinition<'],
  ['router-types.ts', 'export declare const bookRouter: ResourceRouter<'],
  ['tracker-types.ts', 'export declare const taskRouter: import("express-hypermedia").ResourceRouter<'],
])('the declaration file of %s names only the entry point', (name, declaration) => {
  let text;
  program.emit(fileAt(`test/fixtures/${name}`), (_, emitted) => (text = emitted));
  expect(text).toContain(declaration);
  expect(text).not.toMatch(/import\("[^"]*dist\//);
});

test("a router can be exported though its row's and context's types are not", () => {
  expect(ts.getPreEmitDiagnostics(program, fileAt('note-router.ts')).map(headlineOf)).toEqual([]);
});
