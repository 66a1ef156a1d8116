import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ALL_TYPES, HAL, HTML, listen, SIREN } from '../support/app';
import { blocksOf } from '../support/markdown';
import { findProgram, start } from '../support/programs';

let folder, apps, nginx, api;

/** The configuration of docs/deployment.md, with this run's ports and folder. */
function configuration(port) {
  const documented = blocksOf('docs/deployment.md', 'nginx')[0]
    .replace('127.0.0.1:3001', new URL(apps[0].origin).host)
    .replace('127.0.0.1:3002', new URL(apps[1].origin).host)
    .replace('listen 80;', `listen 127.0.0.1:${port}; add_header X-Cache $upstream_cache_status;`)
    .replace('/var/cache/nginx/api', join(folder, 'cache'));
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${join(folder, name)};`,
  );
  return `daemon off; pid ${join(folder, 'pid')}; events {} http { access_log off; ${paths.join(' ')} ${documented} }`;
}

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'express-hypermedia-nginx-'));
  chmodSync(folder, 0o755);
  const env = { DATA_FILE: join(folder, 'note.json') };
  writeFileSync(env.DATA_FILE, JSON.stringify({ text: 'note '.repeat(100), version: 1 }));
  apps = await Promise.all(
    [1, 2].map(() => start(process.execPath, [join(__dirname, 'deployed-app.cjs')], { env })),
  );

  const free = await listen(() => {});
  await free.close();
  api = `${free.origin}/api`;
  writeFileSync(join(folder, 'nginx.conf'), configuration(new URL(api).port));
  nginx = spawn(findProgram('nginx'), ['-e', 'stderr', '-c', join(folder, 'nginx.conf')], {
    stdio: 'inherit',
  });
  for (let tries = 0; tries < 100 && !(await fetch(`${api}/?fresh=1`).catch(() => false)); tries++) {
    await sleep(100);
  }
});

afterAll(async () => {
  if (nginx?.kill()) await once(nginx, 'exit');
  await Promise.all(apps.map((app) => app.stop()));
  rmSync(folder, { recursive: true, force: true });
});

async function request(url, headers, init = {}) {
  const response = await fetch(url, { headers, ...init });
  return {
    status: response.status,
    header: (name) => response.headers.get(name),
    text: await response.text(),
  };
}

test.each(ALL_TYPES)('every link in %s can be followed from outside', async (accept) => {
  const seen = new Set([`${api}/`]);
  for (const url of seen) {
    const { status, header, text } = await request(url, { accept });
    expect([url, status]).toEqual([url, 200]);
    const content = `${header('link')} ${text.replace(/"@base":"[^"]*"/, '').replaceAll('&amp;', '&')}`;
    for (const [href] of content.matchAll(/https?:\/\/(?!www\.w3\.org)[^"<>#\s]+/g)) {
      expect(href.slice(0, api.length)).toBe(api);
      seen.add(href);
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining([`${api}/note`, `${api}/people/4`]));
});

test.each(ALL_TYPES)('a thousand links in %s give no 502', async (accept) => {
  const { status, header, text } = await request(`${api}/many`, { accept });
  expect([status, header('content-encoding'), text.includes('/people/999')]).toEqual([200, 'gzip', true]);
  expect(header('access-control-expose-headers')).toBe('Link, ETag');
});

test('the cache serves each format, and each choice of embeds, to those who asked for it', async () => {
  for (const cache of ['MISS', 'HIT']) {
    for (const accept of ALL_TYPES.slice(0, 6)) {
      for (const wish of [{}, { prefer: 'transclude=author' }, { 'prefer-push': 'author' }]) {
        const { header, text } = await request(`${api}/note?cached`, { accept, ...wish });
        expect([header('x-cache'), header('content-type'), text.includes('embedded author')]).toEqual([
          cache,
          accept,
          Object.keys(wish).length > 0,
        ]);
      }
    }
  }
});

test.each([
  ['/note?languages', SIREN, 'Bearbeiten'],
  ['/note?languages', HTML, 'Bearbeiten'],
  ['/docs?languages', HTML, 'Notizen'],
  ['/docs/openapi.json', HAL, 'Notizen'],
  ['/nothing', HAL, 'Nicht gefunden'],
])("the cache gives nobody another's language at %s in %s", async (path, accept, german) => {
  const readers = { de: 'de', en: 'en', 'de-AT, en;q=0.5': 'de', fr: 'en' };
  for (const round of [1, 2]) {
    for (const [wish, language] of Object.entries(readers)) {
      const { status, header, text } = await request(api + path, { accept, 'accept-language': wish });
      expect([header('content-language'), text.includes(german)]).toEqual([language, language === 'de']);
      if (status === 200) expect(header('x-cache')).toBe(round === 1 ? 'MISS' : 'HIT');
    }
  }
});

test("the cache does not take one language's tag for another's", async () => {
  const read = (language, etag) =>
    request(`${api}/note?tags`, {
      accept: SIREN,
      'accept-language': language,
      ...(etag && { 'if-none-match': etag }),
    });
  const [german] = [await read('de'), await read('en')].map(({ header }) => header('etag'));
  expect([(await read('de', german)).status, (await read('en', german)).status]).toEqual([304, 200]);
});

test('both processes give one tag', async () => {
  const [first, second] = [
    await request(`${api}/note?fresh=1`, {}),
    await request(`${api}/note?fresh=1`, {}),
  ];
  expect(first.header('x-process')).not.toBe(second.header('x-process'));
  expect(first.header('etag')).toBe(second.header('etag'));
});

test('conditional requests work with the tag that the client received', async () => {
  const url = `${api}/note`;
  const read = await request(url, { accept: HAL });
  const etag = read.header('etag');
  expect([read.header('content-encoding'), etag.slice(0, 2)]).toEqual(['gzip', 'W/']);

  for (const target of [url, `${apps[0].origin}/note`]) {
    expect((await request(target, { accept: HAL, 'if-none-match': etag })).status).toBe(304);
    expect((await request(target, { accept: SIREN, 'if-none-match': etag })).status).toBe(200);
  }

  const write = () =>
    request(
      url,
      { 'if-match': etag, 'content-type': 'application/json' },
      { method: 'PUT', body: '{"text":"new"}' },
    );
  expect([(await write()).status, (await write()).status]).toEqual([200, 412]);
});

test("a client's own forwarded headers change no link", async () => {
  const forged = {
    'x-forwarded-host': 'evil.example',
    'x-forwarded-prefix': '/evil',
    'x-forwarded-proto': 'https',
  };
  expect(JSON.parse((await request(`${api}/?fresh=1`, forged)).text)._links.self.href).toBe(
    `${api}/?fresh=1`,
  );
});

test.each([
  ['/me?a', 'authorization'],
  ['/me?b', 'cookie'],
  ['/inbox?a', 'authorization'],
  ['/inbox?b', 'x-api-key'],
])('no answer at %s crosses callers who sign in by %s', async (path, name) => {
  for (const caller of ['ann', undefined, 'bob', 'ann', undefined]) {
    const { text } = await request(api + path, caller ? { [name]: caller } : {});
    expect(JSON.parse(text).caller).toBe(caller);
  }
});

test('a signed-in caller gets 304', async () => {
  const { header } = await request(`${api}/inbox`, { authorization: 'ann' });
  const again = await request(`${api}/inbox`, { authorization: 'ann', 'if-none-match': header('etag') });
  expect([again.status, header('cache-control')]).toEqual([304, 'private, no-cache']);
});
