import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/programs';
import { createHost } from '../support/typescript';

const OPTIONS = {
  strict: true,
  declaration: true,
  emitDeclarationOnly: true,
  skipLibCheck: true,
  module: ts.ModuleKind.Node16,
  target: ts.ScriptTarget.ES2023,
  types: ['node'],
};

const path = join(ROOT, 'test/fixtures/definition-types.ts');
const program = ts.createProgram([path], OPTIONS, createHost(OPTIONS));
const file = program.getSourceFile(path);

test('each mistake is one compile error whose first line says what is wrong, and nothing else is', () => {
  const source = readFileSync(path, 'utf8');
  const statementAt = (position) => file.statements.find(({ end }) => position < end).getText(file);
  const expected = file.statements.flatMap((statement) => {
    const [, text] = /^ \/\/ error: (.*)/.exec(source.slice(statement.end)) ?? [];
    return text ? [[statement.getText(file), expect.stringContaining(text)]] : [];
  });
  const found = ts
    .getPreEmitDiagnostics(program, file)
    .map(({ start, messageText }) => [statementAt(start), messageText.messageText ?? messageText]);
  expect(expected.length).toBeGreaterThan(30);
  expect(found).toEqual(expected);
});

test("a user's declaration files name only the entry point", () => {
  let text;
  program.emit(file, (_, emitted) => (text = emitted));
  expect(text).toContain('export declare const Issue: ResourceDefinition<');
  expect(text).not.toMatch(/import\("[^"]*dist\//);
});
