import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

export const ROOT = join(__dirname, '../..');

/** The package of other people's clients, ORMs, frameworks and linters. */
export const ECOSYSTEM = join(ROOT, 'test/ecosystem');

/** `NODE_PATH` lets a CommonJS program in any folder require the ecosystem's packages. */
const environment = (env) => ({ ...process.env, NODE_PATH: join(ECOSYSTEM, 'node_modules'), ...env });

export function findProgram(...names) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin'];
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error(`Install ${names[0]} and put it on the PATH to run this test.`);
  return path;
}

export async function run(command, args, cwd = ROOT, env = {}) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: environment(env) })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Starts a server that prints its address, and waits for that. */
export async function start(command, args, { cwd = ROOT, env = {} } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: environment(env),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  let output = '';
  const origin = await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      const [address] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((output += chunk)) ?? [];
      if (address) resolve(address);
    });
    exited.then(() => reject(new Error(`${command} ended early: ${output}`)), reject);
  });
  return {
    origin,
    output: () => output,
    async stop() {
      child.kill('SIGTERM');
      return (await exited)[0];
    },
  };
}
