import { cpus } from 'node:os';
import { compareFormats, compareForms, compareGrowth, compareHal } from './compare';
import { measureLoad } from './load';
import { measureChurn, measureStreams } from './memory';

const SECTIONS = new Map([
  ['hal', compareHal],
  ['forms', compareForms],
  ['formats', compareFormats],
  ['growth', compareGrowth],
  ['load', measureLoad],
  ['churn', measureChurn],
  ['stream', measureStreams],
]);

async function main(names: string[]): Promise<void> {
  const sections = (names.length ? names : [...SECTIONS.keys()]).map((name) => {
    const section = SECTIONS.get(name);
    if (!section) throw new Error(`There is no section "${name}". Use ${[...SECTIONS.keys()].join(', ')}.`);
    return section;
  });
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model.trim() ?? 'unknown processor'}`,
  );
  for (const section of sections) await section();
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
