import { isRecord, type Members } from '../values/json';
import { isNull } from './compare';
import { StoreRefusal, type Awaitable } from './store';

// Reads the errors of PostgreSQL and SQLite, for the stores of every ORM.

export interface SqlTable {
  readonly name: string;
  readonly primaryKey: readonly string[] | undefined;
  /** Each property's column. */
  readonly columnNames: ReadonlyMap<string, string>;
  /** The properties of the constraints that the ORM's schema gives a name. */
  readonly constraints: ReadonlyMap<string, readonly string[]>;
}

export interface Write {
  readonly action: 'insert' | 'update' | 'delete';
  readonly table: SqlTable;
  readonly values: Members;
}

/** Runs a SQLite query whose text is `parts` with a bound value between each two. */
export type SqliteReader = (parts: readonly string[], values: readonly unknown[]) => PromiseLike<Members[]>;

interface DatabaseError {
  /** PostgreSQL's SQLSTATE, or SQLite's extended result code. */
  readonly code: string;
  readonly message: string;
  readonly detail: string;
  readonly column: string;
  readonly constraint: string;
}

type Violation = 'unique' | 'foreign key' | 'restrict' | 'value';

const VIOLATIONS = new Map<string, Violation>([
  ['23505', 'unique'],
  ['23P01', 'unique'], // An exclusion constraint, such as bookings that may not overlap
  ['23503', 'foreign key'],
  ['23001', 'restrict'],
  ['23502', 'value'], // NOT NULL
  ['23514', 'value'], // CHECK
  ['2067', 'unique'],
  ['1555', 'unique'], // PRIMARY KEY
  ['787', 'foreign key'],
  ['1299', 'value'], // NOT NULL
  ['275', 'value'], // CHECK
  ['3091', 'value'], // The type of a column in a STRICT table
]);

function violationOf({ code, message }: DatabaseError): Violation | undefined {
  if (/^22...$/.test(code)) return 'value';
  if (code === '54000' && message.includes('index row')) return 'value';
  // SQLite reports ON DELETE RESTRICT as the work of a trigger.
  if (code === '1811' && message.includes('FOREIGN KEY')) return 'restrict';
  return VIOLATIONS.get(code);
}

const textOf = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

/** Finds the driver's error inside Drizzle's or Prisma's. */
function databaseErrorOf(error: unknown, depth = 0): DatabaseError | undefined {
  if (!isRecord(error) || depth > 4) return undefined;
  const code = textOf(error.originalCode ?? error.rawCode ?? (error.severity && error.code));
  if (!code) {
    return databaseErrorOf(isRecord(error.meta) ? error.meta.driverAdapterError : error.cause, depth + 1);
  }
  const message = textOf(error.originalMessage ?? error.message);
  const constraint =
    textOf(error.constraint) || (/constraint(?: "| failed: )([^"]+)/.exec(message)?.[1] ?? '');
  const column = textOf(error.column) || (/^null value in column "([^"]+)"/.exec(message)?.[1] ?? '');
  return { code, message, detail: textOf(error.detail), column, constraint };
}

/** The error of a read. A filter's value may be malformed for a type that only the database knows, such as inet. */
export function explainRead(error: unknown): unknown {
  const cause = databaseErrorOf(error);
  return cause && violationOf(cause) === 'value' ? new StoreRefusal('value', [], { cause: error }) : error;
}

/** A `StoreRefusal` if the database refused the data of one of the writes, and otherwise the error as it is. */
export async function explainWrite(
  error: unknown,
  writes: readonly Write[],
  read?: SqliteReader,
): Promise<unknown> {
  const cause = databaseErrorOf(error);
  const violation = cause && violationOf(cause);
  if (!violation) return error;
  const refusal = (kind: StoreRefusal['kind'], properties: readonly string[] = []) =>
    new StoreRefusal(kind, properties, { cause: error });
  const setting = writes.filter(({ action }) => action !== 'delete');
  if (violation === 'restrict' || /^update or delete/.test(cause.message)) return refusal('needed');
  if (violation === 'foreign key' && !setting.length) return refusal('needed');
  if (violation === 'foreign key' && read) {
    for (const write of setting) {
      const properties = await danglingIn(write, read);
      if (properties.length) return refusal('reference', properties);
    }
    return refusal(writes.every(({ action }) => action === 'insert') ? 'reference' : 'needed');
  }
  // At commit there may be several writes. The constraint's name or the message mostly has the table's.
  const write = setting.find(({ table }) => cause.message.includes(`"${table.name}`)) ?? setting[0];
  return refusal(violation === 'foreign key' ? 'reference' : violation, write && blamed(cause, write.table));
}

function blamed({ detail, column, constraint, message }: DatabaseError, table: SqlTable): readonly string[] {
  const key = /^[^(]*\((.+?)\)=\(/.exec(detail)?.[1];
  if (column || key) return propertiesIn(column || (key ?? ''), table);
  if (constraint === `${table.name}_pkey`) return table.primaryKey ?? [];
  // SQLite lists the columns, or gives the text of a CHECK. Otherwise a name such as tasks_title_key may hold them.
  const text = /constraint failed: (?:index ')?(.+?)'?$/s.exec(message)?.[1] ?? constraint;
  return (
    table.constraints.get(text) ??
    propertiesIn(text.replaceAll(`${table.name}.`, '').replace(`${table.name}_`, ''), table)
  );
}

/** `due_on` and `dueOn` have the same words, since Drizzle's `casing` may turn one into the other. */
const wordsOf = (text: string) =>
  ` ${text
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .toLowerCase()
    .trim()} `;

/** The properties whose columns a text names. Longer names go first, so that `project_id` is not taken for `id`. */
function propertiesIn(text: string, { columnNames }: SqlTable): string[] {
  let rest = wordsOf(text);
  const found = new Set<string>();
  for (const [property, name] of [...columnNames].sort((a, b) => b[1].length - a[1].length)) {
    const words = wordsOf(name);
    if (rest.includes(words)) found.add(property);
    rest = rest.replaceAll(words, ' - ');
  }
  return [...columnNames.keys()].filter((property) => found.has(property));
}

export const quote = (identifier: string): string => `"${identifier.replaceAll('"', '""')}"`;

/** SQLite does not say which foreign key failed, so this looks up what each written one names. */
async function danglingIn({ table, values }: Write, read: SqliteReader): Promise<string[]> {
  const columns = await read(
    [
      'select k.id, k."table", k."from", coalesce(k."to", (select name from pragma_table_info(k."table") ' +
        'where pk = k.seq + 1)) as "to" from pragma_foreign_key_list(',
      ') as k',
    ],
    [table.name],
  );
  for (const id of new Set(columns.map((column) => column.id))) {
    const written = columns
      .filter((column) => column.id === id)
      .map((column) => ({ column, property: propertiesIn(String(column.from), table)[0] ?? '' }))
      .filter(({ property }) => !isNull(values[property]));
    const tests = written.map(({ column }, index) => {
      const start = index ? ' and' : `select 1 as found from ${quote(String(column.table))} where`;
      return `${start} ${quote(String(column.to))} = `;
    });
    const properties = written.map(({ property }) => property);
    if (!tests.length) continue;
    const found = await read(
      [...tests, ' limit 1'],
      properties.map((property) => values[property]),
    );
    if (!found.length) return properties;
  }
  return [];
}

/** libSQL stores an integer beyond 2 ** 53, but cannot read it back unless its `intMode` says so. */
function unreadable(error: unknown, { values }: Write): StoreRefusal | undefined {
  if (!isRecord(error)) return undefined;
  if (!textOf(error.message).includes('cannot be safely represented')) return undefined;
  const isUnsafe = (value: unknown) => typeof value === 'bigint' && !Number.isSafeInteger(Number(value));
  const properties = Object.keys(values).filter((property) => isUnsafe(values[property]));
  return properties.length ? new StoreRefusal('value', properties, { cause: error }) : undefined;
}

/** What has happened in an open transaction. */
interface Log {
  readonly writes: Write[];
  /** The error that ends the transaction: its work's, or on PostgreSQL that of any write. */
  failure?: { readonly error: unknown };
}

const logs = new WeakMap<object, Log>();

/** Runs a write, and logs it for `explainingCommit`. `read` is given for SQLite, and not for PostgreSQL. */
export async function explainingWrite<T>(
  tx: object,
  write: Write,
  read: SqliteReader | undefined,
  statement: () => PromiseLike<T>,
): Promise<T> {
  const log = logs.get(tx);
  log?.writes.push(write);
  try {
    return await statement();
  } catch (error) {
    const explained = unreadable(error, write) ?? (await explainWrite(error, [write], read));
    if (log && !read && databaseErrorOf(error)) log.failure ??= { error: explained };
    throw explained;
  }
}

/** Runs a transaction. A deferred constraint fails at commit, and that is explained. What `work` throws is not touched. */
export async function explainingCommit<Tx extends object, T>(
  transact: (work: (tx: Tx) => Promise<T>) => PromiseLike<T>,
  work: (tx: Tx) => Awaitable<T>,
  read: SqliteReader | undefined,
): Promise<T> {
  const log: Log = { writes: [] };
  try {
    return await transact(async (tx) => {
      logs.set(tx, log);
      try {
        const result = await work(tx);
        // After an error, PostgreSQL's COMMIT silently rolls back. A handler that caught it must not seem to succeed.
        if (log.failure) throw log.failure.error;
        return result;
      } catch (error) {
        log.failure = { error };
        throw error;
      }
    });
  } catch (error) {
    if (log.failure) throw log.failure.error;
    throw log.writes.length ? await explainWrite(error, log.writes, read) : error;
  }
}
