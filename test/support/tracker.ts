import { defineResource, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith } from './app';

export const issues = route('/projects/:projectId').child('/issues');
export const issue = issues.child('/:issueId');
const below = (path) => issue.child(path).with({ issueId: 'id' });

export const issueInput = z.strictObject({
  title: z.string().min(1),
  note: z.string().optional(),
  priority: z.enum(['low', 'high']).default('low'),
  assigneeId: z.int().nullable().default(null),
});

export const Job = defineResource()({ type: 'Job', links: { self: route('/jobs/:token') } });
export const Person = defineResource()({ type: 'Person', links: { self: route('/people/:id') } });

export const ISSUE = {
  type: 'Issue',
  fields: ['id', 'title', 'note', 'priority', 'open', 'assigneeId', 'createdAt'],
  params: z.object({ projectId: z.int(), issueId: z.int() }),
  links: { self: issue.with({ issueId: 'id' }), assignee: route('/people/:id').with({ id: 'assigneeId' }) },
  embedded: { assignee: { resource: Person } },
  lockVersion: (row) => row.revision,
  forms: {
    edit: { method: 'PUT', schema: issueInput, permit: (row, { role }) => role !== 'guest' },
    close: {
      method: 'POST',
      target: below('/closure'),
      schema: z.object({ reason: z.string().max(5).optional() }),
      permit: (row, { role }) => role !== 'guest',
      when: (row) => row.open,
      requireVersion: true,
    },
    export: { method: 'POST', target: below('/jobs'), returns: Job, status: 202 },
    delete: { method: 'DELETE' },
  },
  views: { summary: { fields: ['id', 'title'], forms: [] } },
  collection: {
    href: issues,
    view: 'summary',
    query: z.strictObject({ open: z.boolean().optional(), tag: z.array(z.string()).optional() }),
    paging: { by: 'page', maxLimit: 100 },
    forms: {
      create: {
        method: 'POST',
        schema: issueInput,
        permit: ({ projectId }, { role }) => role !== 'guest' && projectId === 3,
      },
    },
  },
};

const ROW = {
  projectId: 3,
  note: null,
  priority: 'high',
  assigneeId: 5,
  createdAt: new Date(0),
  revision: 1,
};

/** An issue tracker in memory. `calls` has what each of the router's functions was given. */
export function tracker({
  spec = {},
  forms = {},
  options = {},
  after = () => {},
  mount = '/',
  ...handlers
} = {}) {
  const rows = new Map([
    [7, { ...ROW, id: 7, title: 'Leak', open: true }],
    [8, { ...ROW, id: 8, title: 'Crash', open: false }],
  ]);
  const calls = {};
  const save = (row, changes) =>
    rows.set(row.id, { ...row, ...changes, revision: row.revision + 1 }).get(row.id);
  const noting = (functions) =>
    Object.fromEntries(
      Object.entries(functions).map(([name, work]) => [name, work && ((call) => work((calls[name] = call)))]),
    );
  const router = resourceRouter(defineResource()({ ...ISSUE, ...spec }), {
    context: (req) => ({ role: req.get('Role') }),
    ...noting({
      load({ params, embed }) {
        const row = params.projectId === 3 && rows.get(params.issueId);
        return row && embed.has('assignee') ? { ...row, assignee: { id: 5 } } : row;
      },
      list: ({ params, page }) =>
        params.projectId === 3 && { rows: [...rows.values()].slice(0, page.limit), total: BigInt(rows.size) },
    }),
    forms: noting({
      create: ({ params, input }) => save({ ...ROW, ...params, id: 9, open: true }, input),
      edit: ({ row, input }) => save(row, input),
      close: ({ row }) => save(row, { open: false }),
      export: () => ({ token: 'j1' }),
      delete: ({ row }) => rows.delete(row.id),
      ...forms,
    }),
    ...handlers,
  });
  const app = appWith((app) => after(app.use(mount, router)), options);
  return { app, api: supertest(app), rows, calls };
}
