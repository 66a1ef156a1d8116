import fc from 'fast-check';
import { ALL_TYPES, sendRaw, withServer } from '../support/app';
import { check } from '../support/arbitraries';
import { BACKINGS, workspace } from '../support/workspace';

/*
 * Bob is a member of organisation 1, and not its owner. Two worlds share all that he may see, and differ in the
 * rest: organisation 2, secret projects, internal comments, rates, and each task's cost and reviewer. The ids 1 and 2
 * are those of rows that he sees. The ids 3 and 4 are of rows that he does not see, which a world may also lack.
 */

const anyId = fc.integer({ min: 1, max: 4 });
const word = fc.constantFrom('a', 'b', 'Zoë', "%'");
const two = (one) => fc.tuple(one, one);
const task = fc.record({
  title: word,
  billable: fc.boolean(),
  assigneeId: fc.option(anyId),
  labelIds: fc.uniqueArray(anyId, { maxLength: 3 }),
});
const secrets = fc.record({ cost: fc.nat(2), reviewerId: fc.option(anyId) });

const seen = fc.record({
  tasks: two(task),
  comments: two(fc.record({ text: word, authorId: anyId, taskId: fc.constantFrom(1, 2) })),
});
const unseen = fc.record({
  rates: two(fc.nat(99)),
  secrets: two(secrets),
  hasOtherOrg: fc.boolean(),
  members: two(fc.option(fc.record({ name: word, rate: fc.nat(99) }))),
  projects: two(fc.option(fc.record({ name: word, orgId: fc.constantFrom(1, 2), secret: fc.boolean() }))),
  labels: two(fc.option(fc.record({ name: word, projectId: fc.constantFrom(3, 4) }))),
  tasks: two(fc.option(fc.tuple(task, secrets, fc.constantFrom(3, 4)))),
  comments: two(fc.option(fc.record({ text: word, authorId: anyId, taskId: anyId }))),
});

function worldOf(shared, hidden) {
  const others = (rows, toRow) => rows.flatMap((row, index) => (row ? { ...toRow(row), id: index + 3 } : []));
  // A row that both worlds have gives new rows the same ids in both. An id's sequence is the database's to hide.
  const last = {
    id: 9,
    taskId: 9,
    projectId: 9,
    title: '',
    text: '',
    internal: true,
    authorId: 1,
    labelIds: [],
  };
  return structuredClone({
    orgs: [
      { id: 1, name: 'Acme', owner: 'ann' },
      ...(hidden.hasOtherOrg ? [{ id: 2, name: 'Other', owner: 'eve' }] : []),
    ],
    members: [
      ...['ann', 'bob'].map((name, index) => ({ id: index + 1, orgId: 1, name, rate: hidden.rates[index] })),
      ...others(hidden.members, (row) => ({ ...row, orgId: 2 })),
    ],
    projects: [
      ...[1, 2].map((id) => ({ id, orgId: 1, name: 'Open', secret: false })),
      ...others(hidden.projects, (row) => ({ ...row, secret: row.secret || row.orgId === 1 })),
    ],
    labels: [
      ...[1, 2].map((id) => ({ id, projectId: 1, name: 'Label' })),
      ...others(hidden.labels, (row) => row),
    ],
    tasks: [
      ...shared.tasks.map((row, index) => ({
        ...row,
        ...hidden.secrets[index],
        id: index + 1,
        projectId: 1,
      })),
      ...others(hidden.tasks, ([row, secret, projectId]) => ({ ...row, ...secret, projectId })),
      last,
    ],
    comments: [
      ...shared.comments.map((row, index) => ({ ...row, id: index + 1, internal: false })),
      ...others(hidden.comments, (row) => ({ ...row, internal: row.taskId < 3 })),
      last,
    ],
  });
}

/** Mostly a path that Bob may use, so that requests get past the parents. */
const mostly = (usual) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: 5 }, { arbitrary: anyId, weight: 1 });
const ids = fc.tuple(mostly(1), mostly(1), fc.oneof(mostly(1), anyId), anyId);
const taskBody = fc.record(
  {
    title: word,
    billable: fc.boolean(),
    cost: fc.nat(2),
    assigneeId: fc.option(anyId),
    reviewerId: fc.option(anyId),
    labelIds: fc.uniqueArray(anyId, { maxLength: 2 }),
    projectId: anyId,
  },
  { requiredKeys: [] },
);
const sparse = (body) =>
  fc
    .tuple(body, fc.nat(127))
    .map(([all, mask]) =>
      Object.fromEntries(
        Object.entries(all).filter(([name], index) => name === 'title' || mask & (1 << index)),
      ),
    );
const commentBody = fc.record(
  { text: word, authorId: anyId, internal: fc.boolean(), taskId: anyId },
  { requiredKeys: ['text'] },
);
const tasksOf = ([org, project]) => `/orgs/${org}/projects/${project}/tasks`;
const TASK_QUERIES = ['', '?embed=assignee,labels,comments.author', '?embed=reviewer', '?embed=nothing'];

const requestTo = (methods, pathOf, queries, body = fc.constant(undefined)) =>
  fc.record({
    method: fc.constantFrom(...methods),
    path: fc.tuple(ids, fc.constantFrom(...queries)).map(([all, query]) => pathOf(all) + query),
    body,
    accept: fc.constantFrom(...ALL_TYPES),
  });
const request = fc.oneof(
  requestTo(['GET'], () => '/orgs', ['']),
  requestTo(['GET'], ([org, , , id]) => `/orgs/${org}/members/${id}`, ['']),
  requestTo(['GET'], ([org]) => `/orgs/${org}/projects`, [
    '',
    '?embed=tasks.comments.author',
    '?embed=tasks.reviewer',
  ]),
  requestTo(['GET'], tasksOf, [
    ...TASK_QUERIES,
    '?cost=1',
    '?sort=cost',
    '?sort=-title',
    '?assigneeId=3',
    '?cots=1',
  ]),
  requestTo(['POST'], tasksOf, TASK_QUERIES, sparse(taskBody)),
  requestTo(
    ['GET', 'PUT', 'PATCH', 'PATCH', 'DELETE', 'OPTIONS'],
    (all) => `${tasksOf(all)}/${all[2]}`,
    TASK_QUERIES,
    sparse(taskBody),
  ),
  requestTo(
    ['GET', 'POST'],
    (all) => `${tasksOf(all)}/${all[2]}/comments`,
    ['', '?embed=author'],
    commentBody,
  ),
  requestTo(
    ['GET', 'PUT', 'PATCH', 'DELETE'],
    (all) => `${tasksOf(all)}/${all[2]}/comments/${all[3]}`,
    ['?embed=author'],
    commentBody,
  ),
);

/** All that Bob may not write. A task of his that he deletes takes its hidden fields with it. */
function protectedPart({ tasks, comments, ...others }, remaining) {
  const isOld = ({ id }) => id <= 9;
  const isKept = (row) => row.projectId !== 1 || remaining.tasks.some(({ id }) => id === row.id);
  return {
    ...others,
    tasks: tasks
      .filter(isOld)
      .filter(isKept)
      .map((row) => (row.projectId === 1 ? [row.id, row.billable, row.cost, row.reviewerId] : row)),
    comments: comments.filter(({ id }) => id > 2 && id <= 9),
  };
}

async function play(backing, world, requests) {
  const before = structuredClone(world);
  const { app } = workspace(backing, world);
  const answers = await withServer(app, async (origin) => {
    const all = [];
    for (const { method, path, body, accept } of requests) {
      const headers = {
        User: 'bob',
        Host: 'tracker.test',
        Accept: accept,
        'Content-Type': 'application/json',
      };
      const hasBody = method.startsWith('P');
      const answer = await sendRaw(origin, {
        method,
        path,
        headers,
        body: hasBody ? JSON.stringify(body) : undefined,
      });
      all.push({ status: answer.status, headers: { ...answer.headers, date: undefined }, text: answer.text });
    }
    return all;
  });
  expect(app.errors).toEqual([]);
  expect(protectedPart(world, world)).toEqual(protectedPart(before, world));
  for (const row of world.tasks.filter(({ id }) => id > 9)) {
    expect([row.projectId < 3, row.billable, row.cost, row.reviewerId]).toEqual([true, false, 0, null]);
    expect([row.assigneeId ?? 1, ...row.labelIds].filter((id) => id > 2)).toEqual([]);
  }
  for (const row of world.comments.filter(({ id }) => id > 9)) {
    expect([[3, 4].includes(row.taskId), row.authorId < 3, row.internal]).toEqual([false, true, false]);
  }
  return answers;
}

test.each(BACKINGS)(
  'with %s rows, what a caller may not see changes no answer, and no request changes it',
  async (backing) => {
    const statuses = new Set();
    await check(
      fc.asyncProperty(
        seen,
        two(unseen),
        fc.array(request, { minLength: 6, maxLength: 12 }),
        async (shared, [one, other], requests) => {
          const answers = await play(backing, worldOf(shared, one), requests);
          expect(await play(backing, worldOf(shared, other), requests)).toEqual(answers);
          for (const { status } of answers) statuses.add(status);
        },
      ),
    );
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 204, 400, 403, 404, 422]));
  },
);
