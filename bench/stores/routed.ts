import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import express, { type Express, type Request } from 'express';
import { problems, resourceRouter } from 'express-hypermedia';
import { drizzleStore } from 'express-hypermedia/drizzle';
import { Comment, Label, Member, Project, Task, type Caller } from '../../test/support/tasks/resources';
import * as tables from '../../test/support/tasks/tables';
import { middleware } from '../contender';

/** Signing in is free for both contenders, since a cost that they share would bring the ratios nearer to 1. */
export const callerOf: (req: Request) => Caller = () => ({
  tenantId: tables.idOf(1),
  isOwner: true,
  mayEdit: true,
});

const ofTenant = ({ context }: { context: Caller }) => ({ tenantId: context.tenantId });

export function routed(db: NodePgDatabase): Express {
  const common = { context: callerOf, scope: ofTenant };
  const projectRouter = resourceRouter(Project, { ...common, store: drizzleStore(db, tables.projects) });
  const memberRouter = resourceRouter(Member, { ...common, store: drizzleStore(db, tables.members) });
  const labelRouter = resourceRouter(Label, { ...common, store: drizzleStore(db, tables.labels) });

  const taskRouter = resourceRouter(Task, {
    parent: projectRouter,
    store: drizzleStore(db, tables.tasks, {
      version: 'revision',
      softDelete: 'deletedAt',
      lists: { labelIds: { through: tables.taskLabels, own: 'taskId', other: 'labelId' } },
    }),
    related: { assignee: memberRouter, labels: labelRouter, comments: () => commentRouter },
    forms: { start: ({ update }) => update({ status: 'doing' }) },
  });

  const commentRouter = resourceRouter(Comment, {
    parent: taskRouter,
    store: drizzleStore(db, tables.comments),
    related: { author: memberRouter },
  });

  return express().use(
    middleware,
    projectRouter,
    memberRouter,
    labelRouter,
    taskRouter,
    commentRouter,
    problems(),
  );
}
