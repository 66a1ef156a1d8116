import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { compareCliffs } from './cliffs';
import { compareFlat, compareFormats, compareGrowth, compareReal } from './compare';
import { compareInput } from './input';
import { compareLanguages } from './languages';
import { compareLists } from './lists';
import { measureLoad, measureMiddleware } from './load';
import { measureChurn, measureStreams } from './memory';
import { measureOpenApi } from './open-api';
import { compareRouter } from './router';
import { compareStores } from './stores/compare';
import { measureTypes } from './types';

const SECTIONS = new Map([
  ['real', compareReal],
  ['flat', compareFlat],
  ['formats', compareFormats],
  ['cliffs', compareCliffs],
  ['growth', compareGrowth],
  ['input', compareInput],
  ['router', compareRouter],
  ['lists', compareLists],
  ['stores', compareStores],
  ['types', measureTypes],
  ['openapi', measureOpenApi],
  ['languages', compareLanguages],
  ['load', measureLoad],
  ['middleware', measureMiddleware],
  ['churn', measureChurn],
  ['stream', measureStreams],
]);

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !SECTIONS.has(name));
  if (unknown) throw new Error(`There is no section "${unknown}". Use ${[...SECTIONS.keys()].join(', ')}.`);
  if (names.length === 1) return SECTIONS.get(names[0] ?? '')?.();
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model.trim() ?? 'unknown processor'}`,
  );
  // Each has a process of its own, so that its figures do not depend on what ran before.
  for (const name of names.length ? names : SECTIONS.keys()) {
    execFileSync(process.execPath, [...process.execArgv, __filename, name], { stdio: 'inherit' });
  }
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
