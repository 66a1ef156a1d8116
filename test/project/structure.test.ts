import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as library from 'express-hypermedia';
import { ROOT } from '../support/programs';

const SOURCE = join(ROOT, 'src');
const files = readdirSync(SOURCE, { recursive: true }).filter((name) => name.endsWith('.ts'));

function importsOf(file) {
  const paths = [...readFileSync(join(SOURCE, file), 'utf8').matchAll(/ from '(\.[^']*)'/g)];
  return paths
    .map(([, path]) => join(dirname(file), path))
    .map((path) => (files.includes(`${path}.ts`) ? `${path}.ts` : join(path, 'index.ts')));
}

test('no source file imports itself, however indirectly', () => {
  const cleared = new Set();
  const cycles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    else if (!cleared.has(file)) for (const next of importsOf(file)) visit(next, [...trail, file]);
    cleared.add(file);
  };
  visit('index.ts', []);
  expect(cycles).toEqual([]);
  expect(files.filter((file) => !cleared.has(file))).toEqual([]);
});

test('no format imports another', () => {
  const formatOf = (file) => /^formats[\\/](?!shared)([^\\/]+)[\\/]/.exec(file)?.[1];
  const crossings = files
    .filter(formatOf)
    .flatMap((file) =>
      importsOf(file).filter((other) => ![undefined, formatOf(file)].includes(formatOf(other))),
    );
  expect(crossings).toEqual([]);
});

test('the exports are those of the reference', () => {
  const reference = readFileSync(join(ROOT, 'docs/reference.md'), 'utf8');
  const table = reference.split('## Exports')[1].split('\n## ')[0];
  expect(Object.keys(library).sort()).toEqual(
    [...table.matchAll(/^\| `(?:new )?(\w+)/gm)].map(([, name]) => name).sort(),
  );
});
