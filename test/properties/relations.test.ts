import fc from 'fast-check';
import { JSON_API, JSON_TYPES } from '../support/app';
import { check } from '../support/arbitraries';
import { sampleData, TASKS, workspace } from '../support/workspace';

const TASK = `${TASKS}/1`;
const { as, data } = workspace('store');

/** Member 3 and label 3 belong to another organisation, and there is no 4. A row may still hold such ids. */
const id = fc.integer({ min: 1, max: 4 });
const stored = fc.record({
  assigneeId: fc.option(id),
  reviewerId: fc.option(id),
  labelIds: fc.uniqueArray(id),
});
const user = fc.constantFrom('ann', 'bob');

function store(keys) {
  const task = { ...sampleData().tasks[0], ...keys };
  data.tasks[0] = structuredClone(task);
  return task;
}

test('a fetched document that is sent back changes no relation, whatever is embedded or hidden', () =>
  check(
    fc.asyncProperty(
      stored,
      user,
      fc.constantFrom(...JSON_TYPES),
      fc.subarray(['assignee', 'reviewer', 'labels', 'comments.author']),
      fc.constantFrom('put', 'patch'),
      async (keys, name, type, embeds, method) => {
        const task = store(keys);
        const { text } = await as(name).get(`${TASK}?embed=${embeds}`).set('Host', 'a.test').accept(type);
        await as(name)[method](TASK).set('Host', 'a.test').type(type).send(text).expect(200);
        expect(data.tasks[0]).toEqual(task);
      },
    ),
  ));

test('links and linkage store what their keys would, and are refused where those would be', () =>
  check(
    fc.asyncProperty(
      stored,
      user,
      fc.option(id),
      fc.uniqueArray(id),
      async (keys, name, assigneeId, labelIds) => {
        const outcome = async (body, type = 'application/json') => {
          store(keys);
          const { status } = await as(name).patch(TASK).type(type).send(JSON.stringify(body));
          return { status, task: data.tasks[0] };
        };
        const byKey = await outcome({ assigneeId, labelIds });
        const links = {
          assignee: assigneeId && `/orgs/1/members/${assigneeId}`,
          labels: labelIds.map((one) => `/orgs/1/projects/1/labels/${one}`),
        };
        expect(await outcome(links)).toEqual(byKey);
        const relationships = {
          assignee: { data: assigneeId && { type: 'Member', id: String(assigneeId) } },
          labels: { data: labelIds.map((one) => ({ type: 'Label', id: String(one) })) },
        };
        expect(await outcome({ data: { type: 'Task', id: '1', relationships } }, JSON_API)).toEqual(byKey);
      },
    ),
  ));
