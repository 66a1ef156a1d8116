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

/** The source file of each entry point that package.json declares. */
const ENTRY_POINTS = Object.values(
  JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).exports,
).flatMap((entry) => entry.default?.replace(/^\.\/dist\/(.*)\.js$/, '$1.ts') ?? []);

test('every source file belongs to an entry point, and none imports itself, however indirectly', () => {
  const cleared = new Set();
  const cycles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    else if (!cleared.has(file)) for (const next of importsOf(file)) visit(next, [...trail, file]);
    cleared.add(file);
  };
  for (const entry of ENTRY_POINTS) visit(entry, []);
  expect(cycles).toEqual([]);
  expect(files.filter((file) => !cleared.has(file))).toEqual([]);
});

test('the main entry point reaches no other, and no optional peer', () => {
  const reached = new Set(['index.ts']);
  for (const file of reached) for (const next of importsOf(file)) reached.add(next);
  const peer = / from '(?:supertest|drizzle-orm|@prisma\/client)['/]/;
  expect(ENTRY_POINTS.filter((entry) => reached.has(entry))).toEqual(['index.ts']);
  expect([...reached].filter((file) => peer.test(readFileSync(join(SOURCE, file), 'utf8')))).toEqual([]);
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
