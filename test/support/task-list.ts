import { apiDocumentation, defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { LIBRARY } from '../../example-app/german/library';
import { appWith, listen } from './app';

const GERMAN = {
  ...LIBRARY,
  Tasks: 'Aufgaben',
  Task: 'Aufgabe',
  'What to do': 'Was zu tun ist',
  Progress: 'Fortschritt',
  'To do': 'Offen',
  'In progress': 'In Arbeit',
  Finished: 'Erledigt',
  Due: 'Fällig',
  Hours: 'Stunden',
  Billable: 'Abrechenbar',
  Owner: 'Zuständig',
  'New task': 'Neue Aufgabe',
  Save: 'Speichern',
  Delete: 'Löschen',
};

const STATUSES = { todo: 'To do', doing: 'In progress', done: 'Finished' };
export const PEOPLE = ['Ann Lee', 'Bo Öberg', 'Chen Wu'].map((name, index) => ({ id: index + 1, name }));

const input = z.object({
  title: z.string().min(3).meta({ title: 'What to do' }),
  status: z
    .union(Object.entries(STATUSES).map(([value, title]) => z.literal(value).meta({ title })))
    .meta({ title: 'Progress' }),
  dueOn: z.iso.date().nullable().meta({ title: 'Due' }),
  hours: z.int().min(0).meta({ title: 'Hours' }),
  billable: z.boolean().meta({ title: 'Billable' }),
  ownerId: z.int().meta({ title: 'Owner' }),
});

const VERBS = ['Review', 'Draft', 'Publish', 'Archive', 'Translate'];
const THINGS = ['the budget', 'the handbook', 'the price list', 'the tea menu', 'the contract', 'the survey'];

/** Thirty tasks. Task 1 is due on 2030-01-01, task 2 a day later, and so on. */
const someTasks = () =>
  Array.from({ length: 30 }, (_, index) => ({
    id: index + 1,
    title: `${VERBS[index % 5]} ${THINGS[index % 6]}`,
    status: Object.keys(STATUSES)[index % 3],
    dueOn: `2030-01-${String(index + 1).padStart(2, '0')}`,
    hours: (index * 7) % 30,
    billable: index % 2 === 0,
    ownerId: (index % 4 ? index % 2 : 2) + 1,
  }));

const COMPARE = {
  eq: (value, other) => value === other,
  in: (value, others) => others.includes(value),
  lt: (value, other) => value < other,
  lte: (value, other) => value <= other,
  gte: (value, other) => value >= other,
};

/** An API in English and German, with a list that filters, searches and sorts. */
export function taskList({ tasks = someTasks(), filter = ['status', 'ownerId', 'dueOn', 'billable'] } = {}) {
  const owners = { ownerId: { href: '/people', value: 'id', label: 'name' } };
  const Task = defineResource({
    type: 'Task',
    title: (task) => task.title,
    fields: ['title', 'status', 'dueOn', 'hours', 'billable', 'ownerId', 'id'],
    schema: input.extend({ id: z.int() }),
    params: z.object({ id: z.int() }),
    links: { self: route('/tasks/:id'), collection: '/tasks' },
    forms: {
      edit: { method: 'PUT', title: 'Save', schema: input, choices: owners },
      delete: { method: 'DELETE', title: 'Delete' },
    },
    collection: {
      href: '/tasks',
      title: 'Tasks',
      filter,
      search: ['title'],
      sort: ['title', 'dueOn', 'hours'],
      defaultSort: 'dueOn',
      choices: owners,
      forms: {
        create: {
          method: 'POST',
          title: 'New task',
          contentType: 'application/x-www-form-urlencoded',
          schema: input,
          choices: owners,
        },
      },
    },
  });
  const router = resourceRouter(Task, {
    load: ({ params }) => tasks.find(({ id }) => id === params.id),
    list({ where, search, sort: [{ property, descending }], page }) {
      const rows = tasks
        .filter((task) => where.every((one) => COMPARE[one.operator](task[one.property], one.value)))
        .filter(({ title }) => title.includes(search?.text ?? ''))
        .sort((a, b) => (a[property] < b[property] === descending ? 1 : -1));
      return { rows: rows.slice(page.offset, page.offset + page.limit), total: rows.length };
    },
    forms: {
      create: ({ input }) => tasks[tasks.push({ ...input, id: 100 + tasks.length }) - 1],
      edit: ({ row, input }) => Object.assign(row, input),
      delete: ({ row }) => void tasks.splice(tasks.indexOf(row), 1),
    },
  });
  const app = appWith(
    (app) => {
      app.use(apiDocumentation({ title: 'Tasks', entrypoint: '/tasks', resources: [Task] }));
      app.get('/people', (req, res) => res.json(PEOPLE)).use(router);
    },
    {
      languages: ['en', 'de'],
      translate: (text, language) => (language === 'de' ? GERMAN[text] : undefined),
    },
  );
  return { app, tasks };
}

/** A fresh server for each test. `start` takes the options of `taskList`. */
export function useTaskList() {
  let server;
  afterEach(() => server?.close().then(() => (server = undefined)));
  return async function start(options = {}) {
    const { app, tasks } = taskList(options);
    server = await listen(app);
    return { origin: server.origin, tasks };
  };
}
