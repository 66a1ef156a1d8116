import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { generatePrisma } from '../ecosystem/stores/databases';
import { sendRaw } from '../support/app';
import { startPostgres } from '../support/postgres';
import { ECOSYSTEM, start } from '../support/programs';
import { CREATE_TABLES, idOf } from '../support/tasks/tables';

// Members, labels and projects 1 to 40 are those of tenant 1, and number 41 is another tenant's.
// Task n has member n, labels n and n + 1, and two comments.
const SAMPLE_ROWS = `
  TRUNCATE members, projects, labels, tasks, "taskLabels", comments;
  INSERT INTO members SELECT id_of(n), id_of(1 + n / 41), 'Member ' || n, true FROM generate_series(1, 41) n;
  INSERT INTO labels SELECT id_of(n), id_of(1 + n / 41), 'Label ' || n FROM generate_series(1, 41) n;
  INSERT INTO projects SELECT id_of(n), id_of(1 + n / 41), 'Project ' || n, '{}' FROM generate_series(1, 41) n;
  INSERT INTO tasks (id, "projectId", title, "assigneeId")
    SELECT id_of(n), id_of(1), 'Task ' || n, id_of(n) FROM generate_series(1, 35) n;
  INSERT INTO "taskLabels" SELECT id_of(n), id_of(n + k) FROM generate_series(1, 35) n, generate_series(0, 1) k;
  INSERT INTO comments SELECT id_of(2 * n + k), id_of(n), id_of(n + k + 3), 'Comment ' || k
    FROM generate_series(1, 35) n, generate_series(0, 1) k;
`;

const PROJECT = `/projects/${idOf(1)}`;
const TASKS = `${PROJECT}/tasks`;
const TASK = `${TASKS}/${idOf(1)}`;
const EMBEDS = 'embed=assignee,labels,comments.author';
const HEADERS = { 'Content-Type': 'application/json', 'X-Member': idOf(1) };

let postgres;

beforeAll(async () => {
  postgres = await startPostgres();
  await postgres.client.query(CREATE_TABLES);
});
afterAll(() => postgres?.stop());
beforeEach(() => postgres.client.query(SAMPLE_ROWS));
// A test that fails while it holds a lock must not hold up the others.
afterEach(() => postgres.client.query('ROLLBACK'));

const rowsOf = async (sql) => (await postgres.client.query(sql)).rows;
const storedTask = async () =>
  (
    await rowsOf(`
      SELECT *, "dueOn"::text,
        array(SELECT "labelId" FROM "taskLabels" WHERE "taskId" = id ORDER BY 1) AS "labelIds"
      FROM tasks WHERE id = id_of(1)`)
  )[0];

async function connectionsWhere(condition) {
  // Within a transaction, the statistics stay as they were first read.
  await rowsOf('SELECT pg_stat_clear_snapshot()');
  return (await rowsOf(`SELECT FROM pg_stat_activity WHERE application_name = 'tasks' AND ${condition}`))
    .length;
}

const openTransactions = () => connectionsWhere('xact_start IS NOT NULL');

async function until(holds) {
  for (let tries = 0; tries < 1500; tries++) {
    if (await holds()) return;
    await sleep(20);
  }
  throw new Error(`This never came true: ${holds}`);
}

const send = (app, method, path, input = undefined, headers = {}) =>
  sendRaw(app.origin, { method, path, headers: { ...HEADERS, ...headers }, body: JSON.stringify(input) });
const times = (length, make) => Array.from({ length }, (_, n) => make(n));
const idsFrom = (first, length) => times(length, (n) => idOf(first + n));
const statusesOf = (answers) => answers.map(({ status }) => status);
const namesOf = (resources) => resources.map(({ name }) => name);

describe.each(['Drizzle', 'Prisma'])('on %s', (orm) => {
  /** Two processes with a pool of ten connections each, and one with a single connection. */
  let [one, other, single] = [];
  let prisma;

  beforeAll(async () => {
    const schema = readFileSync(join(__dirname, '../support/tasks/schema.prisma'), 'utf8');
    prisma = orm === 'Prisma' ? await generatePrisma(schema) : undefined;
    // The client uses import(), which does not look in NODE_PATH.
    if (prisma) symlinkSync(join(ECOSYSTEM, 'node_modules'), join(prisma.path, 'node_modules'));
    const env = {
      DATABASE_URL: postgres.url,
      PRISMA_CLIENT: prisma ? join(prisma.path, 'client/client.ts') : '',
    };
    [one, other, single] = await Promise.all(
      ['10', '10', '1'].map((POOL_SIZE) =>
        start(process.execPath, [join(__dirname, 'tasks-app.cjs')], { env: { ...env, POOL_SIZE } }),
      ),
    );
  });

  afterAll(async () => {
    await Promise.all([one, other, single].map((app) => app?.stop()));
    prisma?.remove();
  });

  /** Sends the requests to the two processes in turn, and holds the row until all of them are waiting for it. */
  async function race(count, request, table = 'tasks') {
    await postgres.client.query(`BEGIN; SELECT FROM ${table} WHERE id = id_of(1) FOR UPDATE`);
    const answers = times(count, (n) => request(n % 2 ? one : other, n));
    const early = [];
    for (const answer of answers) answer.catch(String).then((given) => early.push(given.text ?? given));
    try {
      await until(async () => early.length || (await connectionsWhere("wait_event_type = 'Lock'")) === count);
      expect(early).toEqual([]);
    } finally {
      await postgres.client.query('ROLLBACK');
    }
    return Promise.all(answers);
  }

  describe('with two processes', () => {
    test.each([
      ['a field', (n) => ({ title: `Writer ${n}` })],
      ['a many-to-many list', (n) => ({ labelIds: idsFrom(10 + n, 3) })],
    ])('of twenty edits of %s with one If-Match, one wins', async (_, changeOf) => {
      const { etag } = (await send(one, 'GET', TASK)).headers;
      const statuses = statusesOf(
        await race(20, (app, n) => send(app, 'PATCH', TASK, changeOf(n), { 'If-Match': etag })),
      );
      expect(statuses.toSorted()).toEqual([200, ...Array(19).fill(412)]);
      expect(await storedTask()).toMatchObject({ ...changeOf(statuses.indexOf(200)), revision: 2 });
    });

    test('of twenty submissions of a form with a `when`, one wins', async () => {
      const answers = await race(20, (app) => send(app, 'POST', `${TASK}/start`));
      expect(statusesOf(answers).sort()).toEqual([200, ...Array(19).fill(409)]);
      expect(await storedTask()).toMatchObject({ status: 'doing', revision: 2 });
    });

    test('of twenty deletions, one finds the row', async () => {
      const answers = await race(20, (app) => send(app, 'DELETE', TASK));
      expect(statusesOf(answers).sort()).toEqual([204, ...Array(19).fill(404)]);
    });

    test('patches of different fields are all kept', async () => {
      const changes = {
        title: 'New',
        status: 'done',
        dueOn: '2030-01-31',
        billable: true,
        assigneeId: idOf(7),
        labelIds: idsFrom(7, 2),
      };
      const patches = Object.entries(changes).map(([name, value]) => ({ [name]: value }));
      const answers = await race(6, (app, n) => send(app, 'PATCH', TASK, patches[n]));
      expect(statusesOf(answers)).toEqual(Array(6).fill(200));
      expect(await storedTask()).toMatchObject({ ...changes, revision: 7 });
    });

    test('twenty patches of different members of one JSON column are all kept', async () => {
      const patch = (app, n) => send(app, 'PATCH', PROJECT, { settings: { [`key${n}`]: n } });
      expect(statusesOf(await race(20, patch, 'projects'))).toEqual(Array(20).fill(200));
      const [{ settings }] = await rowsOf('SELECT settings FROM projects WHERE id = id_of(1)');
      expect(settings).toEqual(Object.fromEntries(times(20, (n) => [`key${n}`, n])));
    });

    test('twenty patches that replace a list leave one of their lists, and no mixture', async () => {
      const lists = times(20, (n) => idsFrom(10 + n, 3));
      const answers = await race(20, (app, n) => send(app, 'PATCH', TASK, { labelIds: lists[n] }));
      expect(answers.map(({ body }) => body.labelIds)).toEqual(lists);
      const { labelIds, revision } = await storedTask();
      expect(lists).toContainEqual(labelIds);
      expect(revision).toBe(21);
    });

    test('twenty clients that each add to a list, and start again after a 412, lose nothing', async () => {
      async function add(app, id) {
        const { body, headers } = await send(app, 'GET', TASK);
        const labelIds = [...body.labelIds, id];
        const { status } = await send(app, 'PATCH', TASK, { labelIds }, { 'If-Match': headers.etag });
        return status === 412 ? add(app, id) : status;
      }
      expect(await race(20, (app, n) => add(app, idOf(3 + n)))).toEqual(Array(20).fill(200));
      expect((await storedTask()).labelIds).toEqual(idsFrom(1, 22));
    });
  });

  describe('no transaction stays open', () => {
    test('after a handler throws, and its write is undone', async () => {
      const before = await storedTask();
      const { status } = await send(single, 'POST', `${TASK}/start`, undefined, { 'X-Fail': 'yes' });
      expect([status, await openTransactions(), await storedTask()]).toEqual([500, 0, before]);
      expect((await send(single, 'POST', `${TASK}/start`)).status).toBe(200);
    });

    test('after the database refuses the last statement, and the earlier ones are undone', async () => {
      const before = await storedTask();
      await rowsOf("ALTER TABLE tasks ADD CONSTRAINT tasks_title_check CHECK (title <> 'Refused')");
      const { status } = await send(single, 'PATCH', TASK, { title: 'Refused', labelIds: [idOf(9)] });
      const open = await openTransactions();
      await rowsOf('ALTER TABLE tasks DROP CONSTRAINT tasks_title_check');
      expect([status, open, await storedTask()]).toEqual([422, 0, before]);
    });

    test('after the client hangs up in the middle of a write, which is made whole or not at all', async () => {
      const before = await storedTask();
      const changes = { title: 'Abandoned', labelIds: [idOf(9)] };
      await postgres.client.query('BEGIN; LOCK "taskLabels" IN SHARE MODE');
      const request = http.request(single.origin + TASK, { method: 'PATCH', headers: HEADERS, agent: false });
      request.end(JSON.stringify(changes));
      await until(() => connectionsWhere("wait_event_type = 'Lock'"));
      await once(request.destroy(), 'error');
      // Once it has answered a later request, the server has seen the hang-up.
      await send(single, 'GET', '/query-count');
      await postgres.client.query('ROLLBACK');
      expect((await send(single, 'GET', TASK)).status).toBe(200);
      expect(await openTransactions()).toBe(0);
      expect([before, { ...before, ...changes, revision: 2 }]).toContainEqual(await storedTask());
    });

    test('while a body is on its way, or after it is given up', async () => {
      const headers = { ...HEADERS, 'Content-Length': 100, Expect: '100-continue' };
      const request = http.request(single.origin + TASK, { method: 'PATCH', headers, agent: false });
      await once(request, 'continue');
      request.write('{"title":');
      expect((await send(single, 'PATCH', TASK, { title: 'Quick' })).status).toBe(200);
      await once(request.destroy(), 'error');
      expect((await send(single, 'GET', TASK)).body.title).toBe('Quick');
      expect(await openTransactions()).toBe(0);
    });
  });

  describe('one connection is enough, though every context and scope queries the database,', () => {
    const REFERENCES = { assigneeId: idOf(5), labelIds: idsFrom(6, 2) };

    test.each([
      ['POST', TASKS, 201],
      ['PUT', TASK, 200],
      ['PATCH', TASK, 200],
    ])('for a %s with references, and embeds in its answer', async (method, path, expected) => {
      const { status, body } = await send(single, method, `${path}?${EMBEDS}`, {
        title: 'New',
        ...REFERENCES,
      });
      const { assignee, labels } = body._embedded;
      expect([status, assignee.name, namesOf(labels)]).toEqual([
        expected,
        'Member 5',
        ['Label 6', 'Label 7'],
      ]);
    });

    test('for a write under two parents', async () => {
      const { status, body } = await send(single, 'POST', `${TASK}/comments?embed=author`, {
        authorId: idOf(5),
        text: 'Hello',
      });
      expect([status, body._embedded.author.name]).toEqual([201, 'Member 5']);
    });

    test("to refuse another tenant's rows", async () => {
      const { status, body } = await send(single, 'PATCH', TASK, {
        assigneeId: idOf(41),
        labelIds: [idOf(3), idOf(41)],
      });
      expect([status, body.errors.map(({ pointer }) => pointer)]).toEqual([
        422,
        ['#/assigneeId', '#/labelIds/1'],
      ]);
    });

    test('for twenty writes and twenty pages at once', async () => {
      const answers = await Promise.all([
        ...times(20, (n) => send(single, 'PATCH', `${TASKS}/${idOf(n + 1)}?${EMBEDS}`, REFERENCES)),
        ...times(20, () => send(single, 'GET', `${TASKS}?${EMBEDS}`)),
      ]);
      expect(statusesOf(answers)).toEqual(Array(40).fill(200));
    });
  });

  describe('the number of queries', () => {
    async function counted(method, path, input = undefined) {
      const count = async () => (await send(single, 'GET', '/query-count')).body;
      const before = await count();
      const { status, body } = await send(single, method, path, input);
      expect(status).toBe(200);
      return { queries: (await count()) - before, body };
    }

    // A page takes five: the context, the project's scope, the project, the tasks' scope and the tasks. Prisma takes a
    // sixth for their labels' ids. An embed adds one for its rows, and one for each context and scope not yet asked.
    test.each([
      ['', 0],
      ['embed=assignee', 2],
      ['embed=labels', 3],
      ['embed=comments', 1],
      ['embed=comments.author', 3],
      [EMBEDS, 7],
    ])('for a page with "%s" is %d more than without, for two rows as for thirty', async (query, added) => {
      const expected = (orm === 'Prisma' ? 6 : 5) + added;
      for (const limit of [2, 30]) {
        const { queries, body } = await counted('GET', `${TASKS}?limit=${limit}&${query}`);
        expect([body._embedded.item.length, queries]).toEqual([limit, expected]);
      }
    });

    test('for a write is the same for a list of two ids as for one of thirty', async () => {
      const few = await counted('PATCH', `${TASK}?embed=labels`, { labelIds: idsFrom(3, 2) });
      const many = await counted('PATCH', `${TASK}?embed=labels`, { labelIds: idsFrom(5, 30) });
      expect([many.body._embedded.labels.length, many.queries]).toEqual([30, few.queries]);
    });
  });
});
