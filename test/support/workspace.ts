import {
  apiDocumentation,
  defineResource,
  memoryStore,
  Problem,
  resourceRouter,
  route,
} from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith } from './app';

/*
 * A task tracker for several organisations. Only an organisation's owner sees its secret projects, internal
 * comments, members' rates, and a task's cost and reviewer.
 */

const org = route('/orgs/:orgId');
const project = org.child('/projects/:projectId');
const task = project.child('/tasks/:taskId');

const id = z.int();
const params = z.object({ orgId: id, projectId: id, taskId: id, id });
const ownerOnly = (row, { isOwner }) => isOwner;
const create = (schema) => ({ create: { method: 'POST', schema } });
const editable = (schema) => ({ edit: { method: 'PUT', schema }, delete: { method: 'DELETE' } });

const taskInput = z.object({
  title: z.string().min(1),
  billable: z.boolean().default(false),
  cost: id.default(0),
  assigneeId: id.nullable().default(null),
  reviewerId: id.nullable().default(null),
  labelIds: z.array(id).default([]),
});
const commentInput = z.object({ text: z.string(), authorId: id });

export const Org = defineResource()({
  type: 'Org',
  fields: ['id', 'name'],
  params,
  links: {
    self: org.with({ orgId: 'id' }),
    members: org.child('/members').with({ orgId: 'id' }),
    projects: org.child('/projects').with({ orgId: 'id' }),
  },
  collection: { href: '/orgs' },
});
export const Member = defineResource()({
  type: 'Member',
  fields: ['id', 'name', 'rate'],
  params,
  links: { self: org.child('/members/:id') },
  access: { rate: { read: ownerOnly } },
  collection: { href: org.child('/members') },
});
export const Project = defineResource()({
  type: 'Project',
  fields: ['id', 'name'],
  params,
  links: {
    self: project.with({ projectId: 'id' }),
    labels: project.child('/labels').with({ projectId: 'id' }),
  },
  embedded: { tasks: { resource: () => Task, inverse: 'projectId' } },
  collection: { href: org.child('/projects') },
});
export const Label = defineResource()({
  type: 'Label',
  fields: ['id', 'name'],
  params,
  links: { self: project.child('/labels/:id') },
  collection: { href: project.child('/labels') },
});
export const Task = defineResource()({
  type: 'Task',
  fields: ['id', 'title', 'billable', 'cost', 'assigneeId', 'reviewerId', 'labelIds'],
  schema: taskInput.extend({ id }),
  params,
  links: { self: task.with({ taskId: 'id' }) },
  access: { billable: { write: ownerOnly }, cost: { read: ownerOnly }, reviewerId: { read: ownerOnly } },
  embedded: {
    assignee: { resource: Member, key: 'assigneeId' },
    reviewer: { resource: Member, key: 'reviewerId' },
    labels: { resource: Label, key: 'labelIds' },
    comments: { resource: () => Comment, inverse: 'taskId' },
  },
  forms: editable(taskInput),
  collection: {
    href: project.child('/tasks'),
    filter: ['assigneeId', 'cost'],
    sort: ['title', 'cost'],
    forms: create(taskInput),
  },
});
export const Comment = defineResource()({
  type: 'Comment',
  fields: ['id', 'text', 'authorId'],
  params,
  links: { self: task.child('/comments/:id') },
  embedded: { author: { resource: Member, key: 'authorId' } },
  forms: editable(commentInput),
  collection: { href: task.child('/comments'), forms: create(commentInput) },
});

const aTask = { billable: true, cost: 70, assigneeId: null, reviewerId: null, labelIds: [] };

/** Ann owns organisation 1, where Bob is a member. Eve owns organisation 2. */
export const sampleData = () => ({
  orgs: [
    { id: 1, name: 'Acme', owner: 'ann' },
    { id: 2, name: 'Evil', owner: 'eve' },
  ],
  members: [
    { id: 1, orgId: 1, name: 'ann', rate: 90 },
    { id: 2, orgId: 1, name: 'bob', rate: 40 },
    { id: 3, orgId: 2, name: 'eve', rate: 66 },
  ],
  projects: [
    { id: 1, orgId: 1, name: 'Site', secret: false },
    { id: 2, orgId: 1, name: 'Merger', secret: true },
    { id: 3, orgId: 2, name: 'Heist', secret: false },
  ],
  labels: [
    { id: 1, projectId: 1, name: 'bug' },
    { id: 2, projectId: 1, name: 'idea' },
    { id: 3, projectId: 3, name: 'loot' },
  ],
  tasks: [
    { ...aTask, id: 1, projectId: 1, title: 'Fix', assigneeId: 2, reviewerId: 1, labelIds: [2, 1] },
    { ...aTask, id: 2, projectId: 1, title: 'Ship', assigneeId: 2 },
    { ...aTask, id: 3, projectId: 2, title: 'Buy' },
    { ...aTask, id: 4, projectId: 3, title: 'Steal', assigneeId: 3 },
  ],
  comments: [
    { id: 1, taskId: 1, text: 'Soon', authorId: 2, internal: false },
    { id: 2, taskId: 1, text: 'Too slow', authorId: 1, internal: true },
    { id: 3, taskId: 2, text: 'Done', authorId: 1, internal: false },
    { id: 4, taskId: 4, text: 'Tonight', authorId: 3, internal: false },
  ],
});

/** `backing` is `'store'` or `'hand-written'`. `reads` has the name of a table for each query or `load`. */
export function workspace(backing, data = sampleData()) {
  const reads = [];
  const stored = (name, scope) => {
    const store = memoryStore(data[name]);
    const find = (...given) => (reads.push(name), store.find(...given));
    return { store: Object.assign(Object.create(store), { find }), ...(scope && { scope }) };
  };
  /** These functions check no parent, as a forgetful programmer's would not. */
  const written = (name, idName, parentName, scope = () => ({})) => {
    const visible = (call) =>
      data[name].filter((row) =>
        Object.entries(scope(call)).every(([key, value]) => [value].flat().includes(row[key])),
      );
    const complete = (row, { params }) => row && { orgId: params.orgId, ...row };
    return {
      load: async (call) => (
        reads.push(name),
        complete(
          visible(call).find((row) => row.id === call.params[idName]),
          call,
        )
      ),
      list(call) {
        const rows = visible(call).filter((row) => !parentName || row[parentName] === call.parent.id);
        return { rows: rows.map((row) => complete(row, call)), total: rows.length };
      },
    };
  };
  const rowsOf = (name, idName, parentName, scope) =>
    backing === 'store' ? stored(name, scope) : written(name, idName, parentName, scope);

  const signIn = (req) => {
    if (!req.get('User')) throw new Problem({ status: 401 });
    return { user: req.get('User') };
  };
  const role = (req, res, parent) => ({ isOwner: parent.owner === req.get('User') });
  const joined = ({ context }) => ({
    id: data.members.filter(({ name }) => name === context.user).map(({ orgId }) => orgId),
  });
  const unless =
    (flag) =>
    ({ context }) =>
      context.isOwner ? {} : { [flag]: false };

  const orgs = resourceRouter(Org, { context: signIn, ...rowsOf('orgs', 'orgId', undefined, joined) });
  const members = resourceRouter(Member, {
    parent: orgs,
    context: role,
    ...rowsOf('members', 'id', 'orgId'),
  });
  const projects = resourceRouter(Project, {
    parent: orgs,
    context: role,
    related: { tasks: () => tasks },
    ...rowsOf('projects', 'projectId', 'orgId', unless('secret')),
  });
  const labels = resourceRouter(Label, { parent: projects, ...rowsOf('labels', 'id', 'projectId') });
  // An `inverse` needs a store, so tasks and comments always have one.
  const tasks = resourceRouter(Task, {
    parent: projects,
    related: { assignee: members, reviewer: members, labels, comments: () => comments },
    ...stored('tasks'),
  });
  const comments = resourceRouter(Comment, {
    parent: tasks,
    related: { author: members },
    ...stored('comments', unless('internal')),
  });

  const app = appWith((app) => {
    app.use(
      apiDocumentation({ title: 'Tracker', resources: [Org, Member, Project], openApi: { version: '1' } }),
    );
    app.get('/', (req, res) => res.hal({ links: { orgs: '/orgs' } }));
    app.use(orgs, members, projects, labels, tasks, comments);
  });
  const as = (user) => supertest.agent(app).set('User', user);
  return { app, data, reads, as };
}

export const BACKINGS = ['store', 'hand-written'];
export const TASKS = '/orgs/1/projects/1/tasks';
