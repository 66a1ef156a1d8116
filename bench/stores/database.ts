import type { Client } from 'pg';
import { CREATE_TABLES } from '../../test/support/tasks/tables';

export const MEMBERS = 100;

/** Ten tenants. Each has a project, 100 members and 30 labels. */
export async function createTables(client: Client): Promise<void> {
  await client.query(`
    ${CREATE_TABLES}
    INSERT INTO projects SELECT id_of(n), id_of(n), 'Project ' || n, '{}' FROM generate_series(1, 10) n;
    INSERT INTO members SELECT id_of(n), id_of(1 + n / ${MEMBERS}), 'Member ' || n, false FROM generate_series(0, 999) n;
    INSERT INTO labels SELECT id_of(n), id_of(1 + n / 30), 'Label ' || n FROM generate_series(0, 299) n;
  `);
}

/** Adds tasks with two labels each. Project 1 gets every second task. Due dates repeat, and one in twenty is null. */
export async function addTasks(client: Client, first: number, last: number): Promise<void> {
  const numbered = `(SELECT n, n % 2 * (1 + n / 2 % 9) AS tenant FROM generate_series(${first}, ${last}) n) AS numbered`;
  await client.query(`
    BEGIN;
    -- Checking each foreign key would take most of the time.
    SET LOCAL session_replication_role = replica;
    DROP INDEX IF EXISTS tasks_by_due_date;
    INSERT INTO tasks (id, "projectId", title, status, "dueOn", billable, "assigneeId")
      SELECT id_of(n), id_of(1 + tenant), 'Answer the letter numbered ' || n, (ARRAY['todo', 'doing', 'done'])[1 + n % 3],
        CASE WHEN n / 6 % 20 > 0 THEN date '2030-01-01' + n % 997 END, n % 7 = 0, id_of(tenant * ${MEMBERS} + n % 97)
      FROM ${numbered};
    INSERT INTO "taskLabels"
      SELECT id_of(n), id_of(tenant * 30 + k + n % 13) FROM ${numbered}, unnest(ARRAY[0, 15]) k;
    CREATE INDEX tasks_by_due_date ON tasks ("projectId", status, "dueOn", id);
    COMMIT;
  `);
  // Left to itself, PostgreSQL would do this in the middle of the measurement.
  await client.query('VACUUM ANALYZE');
  await client.query('CHECKPOINT');
}

interface PlanNode {
  readonly 'Node Type': string;
  readonly 'Relation Name'?: string;
  readonly 'Index Name'?: string;
  readonly 'Actual Rows': number;
  readonly 'Actual Loops': number;
  readonly 'Rows Removed by Filter'?: number;
  readonly Plans?: readonly PlanNode[];
}

/** How a query reads each table, such as "tasks: Index Scan, 51". The number is that of the rows read. */
export async function scansOf(client: Client, text: string, values: unknown[]): Promise<string[]> {
  const { rows } = await client.query<{ 'QUERY PLAN': { Plan: PlanNode }[] }>(
    `EXPLAIN (ANALYZE, FORMAT JSON) ${text}`,
    values,
  );
  const scansIn = (node: PlanNode): string[] => {
    const read = (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops'];
    const own = node['Relation Name'] ? [`${node['Relation Name']}: ${node['Node Type']}, ${read}`] : [];
    return [...own, ...(node.Plans ?? []).flatMap(scansIn)];
  };
  return rows.flatMap((row) => row['QUERY PLAN']).flatMap(({ Plan }) => scansIn(Plan));
}
