import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import express from 'express';
import * as library from 'express-hypermedia';
import ts from 'typescript';
import { z } from 'zod';
import { sendOnce } from '../support/app';
import { blocksOf, expectResponse, PAGES, parseExchange, textOf } from '../support/markdown';
import { ROOT } from '../support/programs';
import { diagnose } from '../support/typescript';

/*
 * The code blocks of one page make one program. Unless it makes its own, it has an `app` that uses
 * `hypermedia()`. A line that ends in `// → value` must give that value, and an `http` block is replayed.
 */

const programOf = (page) => blocksOf(page, 'ts', 'js').join('\n');
const hasOwnApp = (program) => program.includes('const app =');
const withCode = PAGES.filter(programOf);

test('every sample compiles', () => {
  const sources = withCode.map((page) => {
    const program = programOf(page);
    const app = hasOwnApp(program)
      ? ''
      : "declare const app: import('express').Express;\nimport 'express-hypermedia';\n";
    return [page.replace('.md', '.mts'), app + program];
  });
  expect(diagnose(Object.fromEntries(sources))).toEqual([]);
});

test.each(withCode)('the samples of %s give the output that it shows', async (page) => {
  const program = programOf(page)
    .replace(/^(.*); \/\/ → (.*)$/gm, 'expect($1).toEqual($2);')
    .replace(/^app\.listen.*/m, '');
  const { outputText } = ts.transpileModule(program, {
    compilerOptions: { module: 'commonjs', target: 'es2023' },
  });
  const modules = { express, 'express-hypermedia': library, zod: { z } };
  const prelude = hasOwnApp(program)
    ? ''
    : "const app = require('express')().use(require('express-hypermedia').hypermedia());";
  const app = new Function('require', 'exports', 'expect', `${prelude}\n${outputText}\nreturn app;`)(
    (name) => modules[name],
    {},
    expect,
  );
  app.use(library.problems());
  for (const { request, expected } of blocksOf(page, 'http').map(parseExchange)) {
    expectResponse(await sendOnce(app, request), expected);
  }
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
