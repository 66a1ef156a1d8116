import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { problems } from 'express-hypermedia';
import ts from 'typescript';
import { sendOnce } from '../support/app';
import { blocksIn, expectResponse, PAGES, parseExchange, textOf } from '../support/markdown';
import { ROOT } from '../support/programs';
import { diagnose } from '../support/typescript';

/*
 * The code blocks of one page make one program, and so do those of one recipe. Unless it makes its own, it has
 * an `app` that uses `hypermedia()`. A line that ends in `// → value` must give that value, and an `http` block
 * is replayed. The guide's samples are files of a project, and have a test of their own.
 */

const SAMPLES = PAGES.filter((page) => page !== 'docs/guide.md')
  .flatMap((page) =>
    (page === 'docs/recipes.md' ? textOf(page).split(/^(?=## )/m) : [textOf(page)]).map((text) => ({
      name: [page, /^## (.*)/.exec(text)?.[1]].filter(Boolean).join(', '),
      program: blocksIn(text, 'ts', 'js').join('\n'),
      exchanges: blocksIn(text, 'http').map(parseExchange),
    })),
  )
  .filter(({ program }) => program);

const hasOwnApp = (program) => program.includes('const app =');
const AsyncFunction = Object.getPrototypeOf(async () => {}).constructor;

test('every sample compiles', () => {
  const sources = SAMPLES.map(({ name, program }) => {
    const app = hasOwnApp(program)
      ? ''
      : "declare const app: import('express').Express;\nimport 'express-hypermedia';\n";
    return [`${name.replace(/[^\w/]+/g, '-')}.mts`, app + program];
  });
  expect(diagnose(Object.fromEntries(sources))).toEqual([]);
});

test.each(SAMPLES)('the samples of $name give the output that it shows', async ({ program, exchanges }) => {
  const checked = program
    .replace(/^(.*); \/\/ → (.*)$/gm, 'expect($1).toEqual($2);')
    .replace(/^app\.listen.*/m, '');
  const { outputText } = ts.transpileModule(checked, {
    compilerOptions: { module: 'commonjs', target: 'es2023', experimentalDecorators: true },
  });
  const prelude = hasOwnApp(program)
    ? ''
    : "const app = require('express')().use(require('express-hypermedia').hypermedia());";
  // In a list, because awaiting a NestJS application would look for its `then`.
  const run = new AsyncFunction('require', 'exports', 'expect', `${prelude}\n${outputText}\nreturn [app];`);
  const [app] = await run(require, {}, expect);
  const server = app.getHttpAdapter ? (await app.init()).getHttpAdapter().getInstance() : app.use(problems());
  for (const { request, expected } of exchanges) expectResponse(await sendOnce(server, request), expected);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
