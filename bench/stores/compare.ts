import { deepStrictEqual } from 'node:assert';
import { drizzle } from 'drizzle-orm/node-postgres';
import type { Express } from 'express';
import { Pool, type Client } from 'pg';
import { startPostgres } from '../../test/support/postgres';
import { idOf } from '../../test/support/tasks/tables';
import { allocatedBytes, liveBytes, latencies } from '../measure';
import { megabytes, table, timeCell, type Cell } from '../report';
import { HAL, request } from '../request';
import { byHand } from './by-hand';
import { addTasks, createTables, MEMBERS, scansOf } from './database';
import { routed } from './routed';

const ROWS = Number(process.env.ROWS ?? 1_000_000);
const FEW_ROWS = 10_000;

const TASKS = `/projects/${idOf(1)}/tasks`;
const PAGE = `${TASKS}?status=todo&sort=dueOn&limit=50&embed=assignee,labels`;

type Send = (app: Express, turn: number) => Promise<Buffer | string>;

/** A task of project 1, from anywhere in the table. */
const taskAt = (turn: number) => `${TASKS}/${idOf(2 + 2 * ((turn * 7919) % (ROWS / 2)))}`;

/** Every PATCH changes the title and the assignee, so that none can skip its write or the check of its reference. */
function patch(app: Express, turn: number) {
  const body = JSON.stringify({ title: `Edit ${turn}`, assigneeId: idOf(MEMBERS - 1 - (turn % 3)) });
  return request(app, HAL, taskAt(turn), { method: 'PATCH', body: Buffer.from(body) });
}

const CASES: [string, Send][] = [
  ['A filtered, sorted page of 50 with two embeds', (app) => request(app, HAL, PAGE)],
  ['An item', (app, turn) => request(app, HAL, taskAt(turn))],
  ['A PATCH', patch],
];

/** Node writes a short answer's headers and body as one piece. */
const bodyOf = (written: Buffer | string) => String(written).split('\r\n\r\n').at(-1) ?? '';

/** A document's data alone, in the shape that the API written by hand gives it. */
function dataOf(document: Buffer | string): unknown {
  return JSON.parse(
    bodyOf(document),
    (key, value: { _embedded?: { item?: unknown }; items?: unknown } | null) => {
      if (key === '_links') return undefined;
      if (!value?._embedded) return value?.items ?? value;
      const { _embedded: embedded, ...state } = value;
      return embedded.item ?? { ...state, ...embedded };
    },
  );
}

async function compareRequests(apps: readonly [Express, Express]): Promise<void> {
  const lines: Cell[][] = [];
  let turn = 0;
  for (const [name, send] of CASES) {
    turn++;
    deepStrictEqual(dataOf(await send(apps[1], turn)), dataOf(await send(apps[0], turn)));
    const [base, own] = await latencies(apps.map((app) => () => send(app, ++turn)));
    lines.push([
      name,
      timeCell(base?.elapsed, base?.elapsed),
      timeCell(own?.elapsed, base?.elapsed),
      timeCell(base?.processor, base?.processor),
      timeCell(own?.processor, base?.processor),
    ]);
  }
  table(
    `A store, on PostgreSQL with ${ROWS.toLocaleString('en')} rows`,
    [
      'Request',
      'By hand: elapsed',
      'drizzleStore: elapsed',
      "By hand: Node's time",
      "drizzleStore: Node's time",
    ],
    lines,
  );
}

/** The cursor after the first page of a narrower list, which has the same order and so is a place in this one too. */
async function pageAfter(app: Express, filter: string): Promise<string> {
  const { _links: links } = JSON.parse(bodyOf(await request(app, HAL, `${PAGE}&${filter}`))) as {
    _links: { next: { href: string } };
  };
  return `${PAGE}&cursor=${new URL(links.next.href, 'http://localhost').searchParams.get('cursor') ?? ''}`;
}

async function compareCursors(app: Express, pool: Pool, client: Client): Promise<void> {
  const pages = [
    ['The first', PAGE],
    ['Near the last due date', await pageAfter(app, 'dueOn.gte=2032-09-01')],
    ['Among the rows with no due date, which come last', await pageAfter(app, 'dueOn.null=true')],
  ] as const;
  const times = await latencies(
    pages.map(
      ([, url]) =>
        () =>
          request(app, HAL, url),
    ),
  );

  // Only this application logs its queries, so that the timed one does not pay for it.
  const queries: [string, unknown[]][] = [];
  const logged = routed(drizzle(pool, { logger: { logQuery: (...query) => queries.push(query) } }));
  const lines: Cell[][] = [];
  for (const [index, [name, url]] of pages.entries()) {
    await request(logged, HAL, url);
    const scans: string[] = [];
    for (const [text, values] of queries.splice(0)) scans.push(...(await scansOf(client, text, values)));
    lines.push([name, timeCell(times[index]?.elapsed, times[0]?.elapsed), scans.join('; ')]);
  }
  table('Pages by cursor', ['Page', 'Elapsed', 'Query plans, with the rows that they read'], lines);
}

async function memoryOf(app: Express, rows: number): Promise<Cell[]> {
  for (let index = 0; index < 200; index++) await request(app, HAL, PAGE);
  return [rows, megabytes(await allocatedBytes(() => request(app, HAL, PAGE))), megabytes(liveBytes())];
}

export async function compareStores(): Promise<void> {
  const postgres = await startPostgres();
  const { url, client } = postgres;
  const pool = new Pool({ connectionString: url, idleTimeoutMillis: 0 });
  try {
    const db = drizzle(pool);
    const app = routed(db);
    await createTables(client);
    await addTasks(client, 1, FEW_ROWS);
    const memory = [await memoryOf(app, FEW_ROWS)];
    await addTasks(client, FEW_ROWS + 1, ROWS);
    memory.push(await memoryOf(app, ROWS));
    await compareRequests([byHand(db), app]);
    await compareCursors(app, pool, client);
    table(
      'Memory and the size of the table',
      ['Rows', 'Allocated for a page (MB)', 'Live heap (MB)'],
      memory,
    );
  } finally {
    await pool.end();
    await postgres.stop();
  }
}
