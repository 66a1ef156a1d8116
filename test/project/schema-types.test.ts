import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diagnose } from '../support/typescript';

test('every kind of schema types the input that it checks', () => {
  const source = readFileSync(join(__dirname, '../fixtures/schema-types.ts'), 'utf8');
  const expected = source
    .split('\n')
    .filter((line) => line.includes('; // error: '))
    .map((line) => ({ line, message: expect.stringContaining(line.split('; // error: ')[1]) }));
  expect(diagnose({ 'schema-types.ts': source })).toMatchObject(expected);
});
