import { defineResource, route } from 'express-hypermedia';
import { z } from 'zod';
import { STATUSES, type comments, type labels, type members, type projects, type tasks } from './tables';

export interface Caller {
  tenantId: string;
  isOwner: boolean;
  mayEdit: boolean;
}

type TaskRow = typeof tasks.$inferSelect & { labelIds: string[] };

const tasksOfProject = route('/projects/:projectId/tasks');
const task = tasksOfProject.child('/:id');

const byId = z.object({ id: z.uuid() });
const mayEdit = (_row: unknown, caller: Caller) => caller.mayEdit;

export const taskInput = z.object({
  title: z.string().min(1).max(200),
  status: z.enum(STATUSES).default('todo'),
  dueOn: z.iso.date().nullable().default(null),
  billable: z.boolean().default(false),
  assigneeId: z.uuid().nullable().default(null),
  labelIds: z.array(z.uuid()).default([]),
});

const taskState = taskInput.extend({ id: z.uuid() });

export const Member = defineResource<typeof members.$inferSelect>()({
  type: 'Member',
  fields: ['id', 'name'],
  params: byId,
  links: { self: route('/members/:id') },
  collection: { href: '/members' },
});

export const Label = defineResource<typeof labels.$inferSelect>()({
  type: 'Label',
  fields: ['id', 'name'],
  params: byId,
  links: { self: route('/labels/:id') },
  collection: { href: '/labels' },
});

export const Project = defineResource<typeof projects.$inferSelect>()({
  type: 'Project',
  fields: ['id', 'name', 'settings'],
  params: byId,
  links: { self: route('/projects/:id') },
  forms: {
    edit: {
      method: 'PUT',
      schema: z.object({ name: z.string(), settings: z.record(z.string(), z.number()) }),
    },
  },
});

export const Task = defineResource<TaskRow, Caller>()({
  type: 'Task',
  fields: ['id', 'title', 'status', 'dueOn', 'billable', 'assigneeId', 'labelIds'],
  schema: taskState,
  params: z.object({ projectId: z.uuid(), id: z.uuid() }),
  links: { self: task },
  access: { billable: { write: (_row, caller) => caller.isOwner } },
  embedded: {
    assignee: { resource: Member, key: 'assigneeId' },
    labels: { resource: Label, key: 'labelIds' },
    comments: { resource: () => Comment, inverse: 'taskId' },
  },
  lockVersion: (row) => row.revision,
  sparseFields: true,
  forms: {
    edit: { method: 'PUT', schema: taskInput, permit: mayEdit },
    delete: { method: 'DELETE', permit: mayEdit },
    start: {
      method: 'POST',
      target: task.child('/start'),
      permit: mayEdit,
      when: (row) => row.status === 'todo',
    },
  },
  collection: {
    href: tasksOfProject,
    filter: ['status', 'assigneeId', 'dueOn'],
    search: ['title'],
    sort: ['title', 'dueOn'],
    paging: { by: 'cursor' },
    forms: { create: { method: 'POST', schema: taskInput, permit: mayEdit } },
  },
});

const commentsOfTask = tasksOfProject.child('/:taskId/comments');

export const Comment = defineResource<typeof comments.$inferSelect & { projectId: string }>()({
  type: 'Comment',
  fields: ['id', 'authorId', 'text'],
  params: z.object({ projectId: z.uuid(), taskId: z.uuid(), id: z.uuid() }),
  links: { self: commentsOfTask.child('/:id') },
  embedded: { author: { resource: Member, key: 'authorId' } },
  collection: {
    href: commentsOfTask,
    forms: { create: { method: 'POST', schema: z.object({ authorId: z.uuid(), text: z.string() }) } },
  },
});
