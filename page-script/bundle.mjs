// Turns the page's script into a string in src. As a string it survives whatever compiles, instruments,
// bundles or minifies the library, and so does its hash in the Content-Security-Policy.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const { outputFiles } = buildSync({
  entryPoints: [fileURLToPath(new URL('main.ts', import.meta.url))],
  bundle: true,
  minify: true,
  target: 'es2022',
  write: false,
});

const source = `// Made from page-script/ by \`npm run page-script\`. Do not edit.
export const SCRIPT: string = ${JSON.stringify(outputFiles[0].text.trim())};
`;

if (process.argv.includes('--print')) process.stdout.write(source);
else writeFileSync(new URL('../src/formats/html/script.generated.ts', import.meta.url), source);
