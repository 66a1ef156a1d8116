import { join } from 'node:path';
import { sendRaw } from '../support/app';
import { start } from '../support/programs';

// A rejection that nobody handles ends a Node process, and Jest hides that. So these run in a process of their own.

let server;
beforeAll(async () => {
  server = await start(process.execPath, [join(__dirname, 'failing-functions-server.cjs')]);
});
afterAll(() => server.stop());

test.each([
  ['refinement', 500],
  ['transform', 500],
  ['two-refinements', 500],
  ['refinement-then-throw', 500],
  ['field-then-throw', 500],
  ['passed-over-branch', 200],
  ['baseUrl', 500],
  ['translate', 500],
  ['renderBytes', 500],
  ['headers', 500],
  ['source', 500],
  ['member', 500],
])('a rejection in %s gives %i, and the process lives on', async (name, status) => {
  const headers = { 'Content-Type': 'application/json' };
  const request = { method: 'POST', path: `/${name}`, headers, body: '{"a":"a","b":"b"}' };
  expect((await sendRaw(server.origin, request)).status).toBe(status);
  expect((await sendRaw(server.origin, {})).status).toBe(200);
});
