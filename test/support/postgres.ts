import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { listen } from './app';
import { findProgram } from './programs';

/** Debian keeps the server's programs off the PATH. */
function programOf(name) {
  const root = '/usr/lib/postgresql';
  const versions = existsSync(root) ? readdirSync(root).sort((a, b) => Number(b) - Number(a)) : [];
  return versions.map((version) => join(root, version, 'bin', name)).find(existsSync) ?? findProgram(name);
}

/** PostgreSQL refuses to run as root. */
function ownerOf(folder) {
  if (process.getuid() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  chownSync(folder, uid, gid);
  return { uid, gid };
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

  const free = await listen(() => {});
  await free.close();
  const { port } = new URL(free.origin);
  const server = spawn(programOf('postgres'), ['-D', folder, '-h', '127.0.0.1', '-p', port, '-k', '', '-F'], {
    ...options,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(server, 'exit');
  let log = '';
  server.stderr.on('data', (chunk) => (log += chunk));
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
