import { apiDocumentation, defineResource, openApi, route } from 'express-hypermedia';
import { z } from 'zod';
import { allFormatters, appWith, get, HAL, HTML, JSON_LD, JSON_TYPES, withServer } from '../support/app';
import { contractOf, operationIn } from '../support/contract';

const task = route('/tasks/:id');
const person = route('/people/:id');
const comments = route('/tasks/:taskId/comments');
const Person = defineResource({ type: 'Person', fields: ['id'], links: { self: person } });
const Label = defineResource({ type: 'Label', fields: ['id'], links: { self: route('/labels/:id') } });
const Comment = defineResource({
  type: 'Comment',
  fields: ['id'],
  links: { self: comments.child('/:id') },
  collection: { href: comments },
});
const Alert = defineResource({ type: 'Alert', fields: ['id'], links: { self: route('/alerts/:id') } });

const isOwner = (row, caller) => caller.isOwner;
const input = z.object({
  title: z.string(),
  hourlyRate: z.int(),
  billable: z.boolean(),
  payerId: z.int(),
  assigneeId: z.int().nullable(),
  labelIds: z.array(z.int()),
});
const taskWith = (spec = {}) =>
  defineResource({
    type: 'Task',
    fields: ['id', 'title', 'hourlyRate', 'billable', 'payerId', 'assigneeId', 'labelIds'],
    schema: input.extend({ id: z.int() }),
    access: { hourlyRate: { read: isOwner }, payerId: { read: isOwner }, billable: { write: isOwner } },
    links: { self: task, payer: person.with({ id: 'payerId' }) },
    embedded: {
      assignee: { resource: Person, key: 'assigneeId' },
      labels: { resource: Label, key: 'labelIds' },
      comments: { resource: Comment, inverse: 'taskId' },
      alerts: { resource: Alert, inverse: 'taskId' },
    },
    forms: {
      edit: { method: 'PUT', schema: input },
      rename: { method: 'POST', target: task.child('/name'), schema: input.pick({ title: true }) },
      remind: { method: 'POST', target: route('/people/:payerId/reminders') },
    },
    views: { summary: { fields: { title: 'title', price: 'hourlyRate' }, embedded: [], forms: [] } },
    collection: { href: '/tasks', forms: { create: { method: 'POST', schema: input } } },
    ...spec,
  });
const describeApi = (Task) =>
  openApi({ title: 'Tasks', version: '1', resources: [Task], formatters: allFormatters });
const Task = taskWith();
const document = describeApi(Task);
const { schemas } = document.components;
const statusesOf = (id, one = document) => Object.keys(operationIn(one, id).responses).map(Number);

const ROW = { id: 1, title: 'Tea', hourlyRate: 90, billable: true, payerId: 2, assigneeId: 3, labelIds: [4] };
const LOADED = {
  assignee: { id: 3 },
  labels: [{ id: 4 }],
  comments: [{ id: 5, taskId: 1 }],
  alerts: [{ id: 6, taskId: 1 }],
};

test.each([
  ['its schema', {}],
  ['its forms', { schema: undefined }],
  ['a schema in another case', { case: 'snake' }],
])('every format of a task that is typed by %s fits the document, whoever reads it', async (_, spec) => {
  const definition = taskWith(spec);
  const { exchange } = contractOf(describeApi(definition));
  const rows = [ROW, { ...ROW, ...LOADED }, { ...ROW, assigneeId: null, labelIds: [] }];
  const app = appWith((one) =>
    one.get('/tasks/1', ({ query }, res) =>
      res.hal(definition.represent(rows[query.row], { context: { isOwner: query.owner === 'true' } })),
    ),
  );
  await withServer(app, async (origin) => {
    for (const accept of JSON_TYPES) {
      for (const owner of [true, false]) {
        for (const row of rows.keys()) {
          const { status, body } = await exchange(`${origin}/tasks/1?row=${row}&owner=${owner}`, { accept });
          expect(status).toBe(200);
          if (accept === HAL) expect(Object.values(body).includes(90)).toBe(owner);
        }
      }
    }
  });
});

test('state that some callers may not read is optional, under any name, and so is a link that shows it', () => {
  expect(schemas['Task.Hal'].required).toEqual([
    'id',
    'title',
    'billable',
    'assigneeId',
    'labelIds',
    '_links',
  ]);
  expect(schemas['Task.Hal'].properties.hourlyRate).toEqual({ type: 'integer' });
  expect(schemas['Task.Hal'].properties._links.required).toEqual(['self']);
  expect(schemas['TaskSummary.Hal'].required).toEqual(['title', '_links']);
});

test.each([
  ['an object', input],
  ['a named object', input.meta({ id: 'TaskInput' })],
  ['a union', z.union([input, input.extend({ note: z.string() })])],
])('a body that is %s may leave out the protected fields, and no others', (_, schema) => {
  const described = describeApi(taskWith({ forms: { edit: { method: 'PUT', schema } } }));
  const body = operationIn(described, 'editTask').requestBody.content['application/json'].schema;
  const fits = (value) => !contractOf(described).faultIn(body, value);
  const open = { title: 'Tea', assigneeId: null, labelIds: [] };
  expect([open, { ...open, title: undefined }, { ...open, billable: 'yes' }].map(fits)).toEqual([
    true,
    false,
    false,
  ]);
});

test('403 is listed where a body or a target has a protected field', () => {
  const ids = [
    'getTask',
    'getTaskCollection',
    'createTask',
    'editTask',
    'patchTask',
    'renameTask',
    'remindTask',
  ];
  expect(ids.filter((id) => statusesOf(id).includes(403))).toEqual([
    'createTask',
    'editTask',
    'patchTask',
    'remindTask',
  ]);
});

test.each([
  [{ filter: ['hourlyRate'] }, true],
  [{ sort: ['hourlyRate'] }, true],
  [{ filter: ['billable'], sort: ['title'] }, false],
])('a list with %j lists 403: %s', (declared, isListed) => {
  const described = describeApi(taskWith({ collection: { href: '/tasks', ...declared } }));
  expect(statusesOf('getTaskCollection', described).includes(403)).toBe(isListed);
});

test('a body that names a related row may be refused with 422', () => {
  expect(statusesOf('editTask')).toContain(422);
});

test('a stored relation is known to be one resource or a list, and so is its link', () => {
  const { _links, _embedded } = schemas['Task.Hal'].properties;
  const kindsIn = ({ properties }) =>
    ['assignee', 'labels', 'comments', 'alerts'].map((rel) =>
      properties[rel]?.$ref ? 'one' : properties[rel]?.type,
    );
  expect(kindsIn(_embedded)).toEqual(['one', 'array', 'array', 'array']);
  expect(kindsIn(_links)).toEqual(['one', 'array', 'one', 'array']);
  // Alerts do not live under their task, so they are linked only when they are embedded.
  expect(kindsIn(schemas['TaskSummary.Hal'].properties._links)).toEqual(['one', 'array', 'one', undefined]);
});

describe('the documentation', () => {
  const app = appWith((one) => one.use(apiDocumentation({ title: 'Tasks', resources: [Task] })));

  test('for Hydra requires no protected field, of the class or of an operation', async () => {
    const classes = JSON.parse((await get(app, '/docs', JSON_LD)).text)['hydra:supportedClass'];
    const type = classes.find((one) => one['hydra:title'] === 'Task');
    const edit = type['hydra:supportedOperation'].find((one) => one['hydra:method'] === 'PUT');
    const requiredOf = (node) =>
      node['hydra:supportedProperty'].filter((one) => one['hydra:required']).map((one) => one['hydra:title']);
    expect(requiredOf(type)).toEqual(['id', 'title', 'assigneeId', 'labelIds']);
    expect(requiredOf(edit['hydra:expects'])).toHaveLength(3);
  });

  test('page requires no protected field, and says where a stored relation leads', async () => {
    const { text } = await get(app, '/docs', HTML);
    const rowsOf = (name) => text.match(new RegExp(`<td><code>${name}</code>.*?</tr>`, 'g')).join();
    expect(rowsOf('title')).toContain('required');
    expect(rowsOf('hourlyRate') + rowsOf('billable')).not.toContain('required');
    expect(rowsOf('comments')).toContain('/tasks/{taskId}/comments');
    expect(rowsOf('assignee')).toContain('/people/{id}');
  });
});
