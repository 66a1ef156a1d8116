import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { PGlite } from '@electric-sql/pglite';

// A database takes seconds to start, so the steps share one, which is emptied before each of them.
globalThis.database = new PGlite();

const apps = new Map();

async function appOf(step) {
  if (!apps.has(step)) {
    await globalThis.database.exec('drop schema public cascade; create schema public');
    apps.set(step, (await import(pathToFileURL(`${step}/app.ts`).href)).app);
  }
  return apps.get(step);
}

const server = createServer(async (req, res) => (await appOf(req.headers.step))(req, res));
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
