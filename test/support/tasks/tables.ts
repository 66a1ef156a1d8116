import {
  boolean,
  date,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  timestamp,
  uuid,
} from 'drizzle-orm/pg-core';

// A task tracker for several tenants, on PostgreSQL. The system tests and the benchmark both use it.

export const STATUSES = ['todo', 'doing', 'done'] as const;

const id = () => uuid().primaryKey().defaultRandom();

export const members = pgTable('members', {
  id: id(),
  tenantId: uuid().notNull(),
  name: text().notNull(),
  isOwner: boolean().notNull(),
});

export const projects = pgTable('projects', {
  id: id(),
  tenantId: uuid().notNull(),
  name: text().notNull(),
  settings: jsonb().$type<Record<string, number>>().notNull(),
});

export const labels = pgTable('labels', { id: id(), tenantId: uuid().notNull(), name: text().notNull() });

export const tasks = pgTable('tasks', {
  id: id(),
  projectId: uuid().notNull(),
  title: text().notNull(),
  status: text({ enum: STATUSES }).notNull().default('todo'),
  dueOn: date(),
  billable: boolean().notNull().default(false),
  assigneeId: uuid(),
  revision: integer().notNull().default(1),
  deletedAt: timestamp({ withTimezone: true }),
});

export const taskLabels = pgTable(
  'taskLabels',
  { taskId: uuid().notNull(), labelId: uuid().notNull() },
  ({ taskId, labelId }) => [primaryKey({ columns: [taskId, labelId] })],
);

export const comments = pgTable('comments', {
  id: id(),
  taskId: uuid().notNull(),
  authorId: uuid().notNull(),
  text: text().notNull(),
});

const ID = 'id uuid PRIMARY KEY DEFAULT gen_random_uuid()';

export const CREATE_TABLES = `
  CREATE TABLE members (${ID}, "tenantId" uuid NOT NULL, name text NOT NULL, "isOwner" boolean NOT NULL);
  CREATE TABLE projects (${ID}, "tenantId" uuid NOT NULL, name text NOT NULL, settings jsonb NOT NULL);
  CREATE TABLE labels (${ID}, "tenantId" uuid NOT NULL, name text NOT NULL);
  CREATE TABLE tasks (
    ${ID},
    "projectId" uuid NOT NULL REFERENCES projects,
    title text NOT NULL,
    status text NOT NULL DEFAULT 'todo',
    "dueOn" date,
    billable boolean NOT NULL DEFAULT false,
    "assigneeId" uuid REFERENCES members,
    revision integer NOT NULL DEFAULT 1,
    "deletedAt" timestamptz
  );
  CREATE TABLE "taskLabels" (
    "taskId" uuid REFERENCES tasks, "labelId" uuid REFERENCES labels, PRIMARY KEY ("taskId", "labelId")
  );
  CREATE TABLE comments (
    ${ID}, "taskId" uuid NOT NULL REFERENCES tasks, "authorId" uuid NOT NULL REFERENCES members, text text NOT NULL
  );
  -- Sample rows have numbered ids.
  CREATE FUNCTION id_of(n integer) RETURNS uuid IMMUTABLE LANGUAGE sql
    AS $$ SELECT ('00000000-0000-4000-8000-' || lpad(n::text, 12, '0'))::uuid $$;
`;

/** The same id as the SQL function `id_of` gives. */
export const idOf = (n: number) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;
