import { once } from 'node:events';
import { fork } from 'node:child_process';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import express, { type RequestHandler } from 'express';
import { appFor, middleware } from './contender';
import { liveBytes } from './measure';
import { real, representOrder } from './workloads/real';

export const STREAM_LENGTH = 200_000;

/** Runs the server in a process of its own, so that the client's work is not counted. */
export async function withServer<T>(work: (origin: string) => Promise<T>): Promise<T> {
  const child = fork(__filename);
  try {
    const [port] = (await once(child, 'message')) as [number];
    return await work(`http://127.0.0.1:${port}`);
  } finally {
    child.kill();
  }
}

function serve(): void {
  const app = express();
  const rows = real.rows(100);
  const apps = new Map(real.contenders.map((contender) => [contender.name, appFor(contender, rows)]));
  const answer: RequestHandler = (_req, res) => res.json(rows[0]);
  apps.set('bare', express().get('/orders', answer));
  apps.set('behind', express().use(middleware).get('/orders', answer));
  const memory = { heap: 0, resident: 0 };

  app.get('/cpu', (_req, res) => {
    const { user, system } = process.cpuUsage();
    res.json(user + system);
  });
  app.get('/memory', (_req, res) => res.json(memory));
  app.get('/stream', middleware, async (_req, res) => {
    const start = { heap: liveBytes(), resident: process.memoryUsage.rss() };
    Object.assign(memory, { heap: 0, resident: 0 });
    function* members() {
      for (let index = 0; index < STREAM_LENGTH; index += rows.length) {
        if (index % 1000 === 0) {
          const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
          memory.heap = Math.max(memory.heap, heapUsed + arrayBuffers - start.heap);
          memory.resident = Math.max(memory.resident, rss - start.resident);
        }
        for (const row of rows) yield representOrder(row);
      }
    }
    await res.halStream({}, members());
  });

  // Each contender keeps an application of its own, and its URL, so that none pays for another's routes.
  const server = createServer((req, res) => {
    (apps.get(String(req.headers['x-app'])) ?? app)(req, res);
  });
  server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
  process.on('disconnect', () => process.exit());
}

if (require.main === module) serve();
