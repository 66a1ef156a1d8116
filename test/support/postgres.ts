import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';

// The benchmark uses this file too, so it is typed.

/** Debian keeps the server's programs off the PATH. */
function programOf(name: string) {
  const root = '/usr/lib/postgresql';
  const versions = existsSync(root) ? readdirSync(root).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [
    ...versions.map((version) => join(root, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  if (!path) throw new Error(`Install PostgreSQL and put ${name} on the PATH.`);
  return path;
}

/** PostgreSQL refuses to run as root. */
function ownerOf(folder: string) {
  if (process.getuid?.() !== 0) return {};
  const [uid = NaN, gid = NaN] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  chownSync(folder, uid, gid);
  return { uid, gid };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A new cluster in a temporary folder, which listens on loopback alone. `client` is connected to it. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'express-hypermedia-postgres-'));
  const options = { cwd: folder, ...ownerOf(folder) };
  execFileSync(
    programOf('initdb'),
    ['-D', folder, '-U', 'test', '-A', 'trust', '--no-sync', '--no-locale', '-E', 'UTF8'],
    options,
  );

  const port = String(await freePort());
  const server = spawn(programOf('postgres'), ['-D', folder, '-h', '127.0.0.1', '-p', port, '-k', '', '-F'], {
    ...options,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(server, 'exit');
  let log = '';
  server.stderr.on('data', (chunk) => (log += String(chunk)));
  while (!log.includes('ready to accept connections')) {
    if (server.exitCode !== null) throw new Error(`PostgreSQL ended early: ${log}`);
    await sleep(50);
  }

  const url = `postgres://test@127.0.0.1:${port}/postgres`;
  const client = new pg.Client(url);
  await client.connect();
  return {
    url,
    client,
    async stop() {
      await client.end();
      server.kill('SIGINT');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
