import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diagnose } from '../support/typescript';

test('misuse is a compile error that names the cause, and nothing else is', () => {
  const source = readFileSync(join(__dirname, '../fixtures/types.ts'), 'utf8');
  const expected = source
    .split('\n')
    .filter((line) => line.includes('; // error: '))
    .map((line) => ({ line, message: expect.stringContaining(line.split('; // error: ')[1]) }));
  expect(diagnose({ 'types.ts': source })).toMatchObject(expected);
});
