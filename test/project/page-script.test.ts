import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { HTML, render } from '../support/app';
import { ROOT, run } from '../support/programs';

const scriptOf = (page) => /<script>(.*)<\/script>/s.exec(page)[1];

test('the script in src is what `npm run page-script` makes', async () => {
  const committed = readFileSync(join(ROOT, 'src/formats/html/script.generated.ts'), 'utf8');
  const fresh = await run(process.execPath, ['page-script/bundle.mjs', '--print']);
  expect(fresh === committed.replaceAll('\r\n', '\n')).toBe(true);
});

const APPLICATION = `
  import express from 'express';
  import { html, hypermedia } from './src';
  const server = express()
    .use(hypermedia({ formatters: [html()] }), (req, res) => res.hal({}))
    .listen(0, '127.0.0.1', async () => {
      const response = await fetch('http://127.0.0.1:' + server.address().port);
      console.log(JSON.stringify([response.headers.get('Content-Security-Policy'), await response.text()]));
      server.close().closeAllConnections();
    });`;

test('a bundled and minified application serves the same script, under its hash', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'express-hypermedia-'));
  const outfile = join(folder, 'app.cjs');
  try {
    const stdin = { contents: APPLICATION, resolveDir: ROOT };
    buildSync({ stdin, outfile, bundle: true, minify: true, keepNames: true, platform: 'node' });
    const [policy, page] = JSON.parse(await run(process.execPath, [outfile]));
    expect(scriptOf(page)).toBe(scriptOf(await render({}, HTML)));
    expect(policy).toContain(
      `script-src 'sha256-${createHash('sha256').update(scriptOf(page)).digest('base64')}'`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
});
