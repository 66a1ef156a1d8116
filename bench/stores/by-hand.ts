import { and, asc, eq, inArray, isNull, sql, type SQL } from 'drizzle-orm';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import express, { type Express, type Request } from 'express';
import { Problem } from 'express-hypermedia';
import { z } from 'zod';
import { taskInput, type Caller } from '../../test/support/tasks/resources';
import { labels, members, projects, STATUSES, taskLabels, tasks } from '../../test/support/tasks/tables';
import { callerOf } from './routed';

type TaskRow = typeof tasks.$inferSelect;

const listParams = z.object({ projectId: z.uuid() });
const itemParams = listParams.extend({ id: z.uuid() });
const listQuery = z.strictObject({
  status: z.enum(STATUSES).optional(),
  sort: z.enum(['title', 'dueOn']).default('title'),
  limit: z.coerce.number().int().min(1).max(200).default(20),
  embed: z.literal('assignee,labels'),
  cursor: z.string().optional(),
});

const stateOf = ({ id, title, status, dueOn, billable, assigneeId }: TaskRow, labelIds: string[]) => ({
  id,
  title,
  status,
  dueOn,
  billable,
  assigneeId,
  labelIds,
});

const isLive = (projectId: string) => and(eq(tasks.projectId, projectId), isNull(tasks.deletedAt));

function refuse(status: number): never {
  throw new Problem({ status });
}

type Executor = Pick<NodePgDatabase, 'select' | 'insert' | 'delete'>;

async function labelIdsOf(on: Executor, taskId: string) {
  const pairs = await on
    .select({ id: taskLabels.labelId })
    .from(taskLabels)
    .where(eq(taskLabels.taskId, taskId));
  return pairs.map(({ id }) => id).sort();
}

async function writeLabels(
  tx: Executor,
  { tenantId }: Caller,
  taskId: string,
  stored: string[],
  wanted: string[],
) {
  const [added, removed] = [
    wanted.filter((id) => !stored.includes(id)),
    stored.filter((id) => !wanted.includes(id)),
  ];
  if (added.length) {
    const known = await tx
      .select()
      .from(labels)
      .where(and(inArray(labels.id, added), eq(labels.tenantId, tenantId)));
    if (known.length < added.length) refuse(422);
    await tx.insert(taskLabels).values(added.map((labelId) => ({ taskId, labelId })));
  }
  if (removed.length) {
    await tx
      .delete(taskLabels)
      .where(and(eq(taskLabels.taskId, taskId), inArray(taskLabels.labelId, removed)));
  }
}

/**
 * The same checks, locks and data with Drizzle and `res.json`, and with no links or forms. It joins where a join saves
 * a query, and runs independent queries at once.
 */
export function byHand(db: NodePgDatabase): Express {
  const app = express();

  /** The caller, if the project is their tenant's. */
  async function enter(req: Request, projectId: string) {
    const caller = callerOf(req);
    const isOwn = and(eq(projects.id, projectId), eq(projects.tenantId, caller.tenantId));
    const [project] = await db.select().from(projects).where(isOwn);
    return project ? caller : refuse(404);
  }

  app.get('/projects/:projectId/tasks', async (req, res) => {
    const { projectId } = listParams.safeParse(req.params).data ?? refuse(404);
    const { tenantId } = await enter(req, projectId);
    const { status, sort, limit, cursor } = listQuery.safeParse(req.query).data ?? refuse(400);
    const conditions: (SQL | undefined)[] = [isLive(projectId), status && eq(tasks.status, status)];
    if (cursor) {
      const [value, id] = JSON.parse(Buffer.from(cursor, 'base64url').toString()) as unknown[];
      conditions.push(sql`(${tasks[sort]}, ${tasks.id}) > (${value}, ${id})`);
    }
    const found = await db
      .select({ task: tasks, assignee: { id: members.id, name: members.name } })
      .from(tasks)
      .leftJoin(members, and(eq(members.id, tasks.assigneeId), eq(members.tenantId, tenantId)))
      .where(and(...conditions))
      .orderBy(asc(tasks[sort]), asc(tasks.id))
      .limit(limit + 1);
    const rows = found.slice(0, limit);
    const pairs = await db
      .select({ taskId: taskLabels.taskId, id: labels.id, name: labels.name })
      .from(taskLabels)
      .innerJoin(labels, and(eq(labels.id, taskLabels.labelId), eq(labels.tenantId, tenantId)))
      .where(
        inArray(
          taskLabels.taskId,
          rows.map(({ task }) => task.id),
        ),
      )
      .orderBy(labels.id);
    const labelsOf = new Map(rows.map(({ task }) => [task.id, [] as { id: string; name: string }[]]));
    for (const { taskId, ...label } of pairs) labelsOf.get(taskId)?.push(label);
    const last = found.length > limit && rows.at(-1)?.task;
    res.set('Cache-Control', 'private, no-cache').json({
      items: rows.map(({ task, assignee }) => {
        const own = labelsOf.get(task.id) ?? [];
        return {
          ...stateOf(
            task,
            own.map(({ id }) => id),
          ),
          assignee,
          labels: own,
        };
      }),
      next: last ? Buffer.from(JSON.stringify([last[sort], last.id])).toString('base64url') : null,
    });
  });

  app.get('/projects/:projectId/tasks/:id', async (req, res) => {
    const { projectId, id } = itemParams.safeParse(req.params).data ?? refuse(404);
    await enter(req, projectId);
    const [[task], labelIds] = await Promise.all([
      db
        .select()
        .from(tasks)
        .where(and(isLive(projectId), eq(tasks.id, id))),
      labelIdsOf(db, id),
    ]);
    if (!task) refuse(404);
    res
      .set({ 'Cache-Control': 'private, no-cache', ETag: `"${task.revision}"` })
      .json(stateOf(task, labelIds));
  });

  app.patch('/projects/:projectId/tasks/:id', express.json(), async (req, res) => {
    const { projectId, id } = itemParams.safeParse(req.params).data ?? refuse(404);
    const caller = await enter(req, projectId);
    if (!caller.mayEdit) refuse(403);
    const [task, labelIds] = await db.transaction(async (tx) => {
      const [row] = await tx
        .select()
        .from(tasks)
        .where(and(isLive(projectId), eq(tasks.id, id)))
        .for('no key update');
      if (!row) refuse(404);
      if (![undefined, `"${row.revision}"`].includes(req.get('If-Match'))) refuse(412);
      const stored = await labelIdsOf(tx, id);
      const merged = { ...stateOf(row, stored), ...(req.body as object) };
      const { labelIds: wanted, ...input } = taskInput.safeParse(merged).data ?? refuse(422);
      if (input.billable !== row.billable && !caller.isOwner) refuse(403);
      if (input.assigneeId !== null && input.assigneeId !== row.assigneeId) {
        const isOwn = and(eq(members.id, input.assigneeId), eq(members.tenantId, caller.tenantId));
        if (!(await tx.select({ id: members.id }).from(members).where(isOwn)).length) refuse(422);
      }
      await writeLabels(tx, caller, id, stored, wanted);
      const [written = refuse(404)] = await tx
        .update(tasks)
        .set({ ...input, revision: row.revision + 1 })
        .where(eq(tasks.id, id))
        .returning();
      return [written, wanted] as const;
    });
    res
      .set({ 'Cache-Control': 'private, no-cache', ETag: `"${task.revision}"` })
      .json(stateOf(task, labelIds));
  });

  return app;
}
