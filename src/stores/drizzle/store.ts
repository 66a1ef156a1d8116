import { count, is, isSQLWrapper, sql, type Table } from 'drizzle-orm';
import { PgTable } from 'drizzle-orm/pg-core';
import { SQLiteTable } from 'drizzle-orm/sqlite-core';
import { put, type Members } from '../../values/json';
import { rule, type Rule } from '../../values/options';
import { resolveLists, type ListOptions, type StoreOptions } from '../options';
import { explainingWrite, explainRead, type Write } from '../refusals';
import type { Filter, Store, StoreQuery } from '../store';
import { orderBy, WhereClause, type JoinTables } from './clauses';
import { sqliteReaderOf, type Connection, type Executor, type Statement } from './connection';
import { columnAt } from './operands';
import { readSchema, selectionOf, type Schema } from './schema';

/** Clients choose filters and sorts, so the number of queries that are kept must have a bound. */
const MAX_STATEMENTS = 200;
const MAX_SHAPE_LENGTH = 4000;
/** Below SQLite's limit of 32,766 bound values, for a join table of up to ten columns. */
const ROWS_PER_INSERT = 3000;

export const tableRule = ({ isPostgres }: Connection): Rule =>
  isPostgres
    ? rule('a table made by pgTable', (value) => is(value, PgTable))
    : rule('a table made by sqliteTable', (value) => is(value, SQLiteTable));

export type Options = StoreOptions<string, Readonly<Record<string, ListOptions<Table>>>>;

export function createStore(
  connection: Connection,
  table: Table,
  options: Options,
): Store<Members, Executor> {
  const { db, isPostgres } = connection;
  const schema = readSchema(table);
  const lists = resolveLists(options.lists, schema.primaryKey, tableRule(connection), (through) =>
    createStore(connection, through, {}),
  );
  const joinTables = new Map(
    Object.entries(lists).map(([name, list]) => [
      name,
      { ...list, schema: readSchema(options.lists?.[name]?.through ?? table) },
    ]),
  );
  const microseconds = new WeakMap<Date, number>();
  const [selection, exactSelection] = [selectionOf(schema), selectionOf(schema, microseconds)];
  const listSelection = selectionOfLists(schema, joinTables);
  const statements = new Map<string, Statement>();
  const clauseOf = (where: readonly Filter[]) => new WhereClause(schema, joinTables, where);

  /**
   * Building SQL is most of what Drizzle costs, so a query is built once for each shape. That holds only outside
   * transactions, since a built query is tied to its connection.
   */
  function read(
    kind: string,
    clause: WhereClause,
    tx: Executor | undefined,
    build: (on: Executor) => Statement,
  ) {
    const shape =
      !tx &&
      clause.shape !== undefined &&
      clause.shape.length < MAX_SHAPE_LENGTH &&
      `${kind} ${clause.shape}`;
    const statement = (shape && statements.get(shape)) || build(tx ?? db);
    if (shape && !statements.has(shape)) {
      if (statements.size >= MAX_STATEMENTS) statements.clear();
      statements.set(shape, statement);
    }
    const execute = () => statement.execute(clause.values);
    return (tx ? execute() : connection.read(execute)).catch((error: unknown) => {
      throw explainRead(error);
    });
  }

  function find({ where, sort, limit, offset, lock, exact }: StoreQuery, tx: Executor | undefined) {
    const clause = clauseOf(where);
    Object.assign(clause.values, { limit, offset });
    const order = sort.map(({ property, descending, nulls }) => [property, descending, nulls].join()).join();
    const kind = [order, limit === undefined, !offset, lock, exact].join();
    return read(kind, clause, tx, (on) => {
      // A subquery would not see what was committed while this waited for a lock, and would run for skipped rows too.
      const further = lock || offset ? undefined : listSelection;
      let query = on
        .select({ ...(exact ? exactSelection : selection), ...further })
        .from(table)
        .where(clause.toSql());
      if (sort.length) query = query.orderBy(...orderBy(schema, sort));
      if (limit !== undefined) query = query.limit(sql.placeholder('limit'));
      if (offset) query = query.offset(sql.placeholder('offset'));
      // Unlike FOR UPDATE, this lets others insert rows that refer to these. SQLite's transactions run one at a time.
      if (lock && isPostgres) query = query.for('no key update');
      // No name: a named statement fails behind PgBouncer, and may be given a plan that suits other values.
      return query.prepare();
    });
  }

  const write = <T>(
    tx: Executor,
    action: Write['action'],
    values: Members,
    statement: () => PromiseLike<T>,
  ) =>
    explainingWrite(
      tx,
      { action, table: schema, values },
      isPostgres ? undefined : sqliteReaderOf(tx),
      statement,
    );

  return {
    database: db,
    columns: schema.columns,
    primaryKey: schema.primaryKey,
    version: options.version,
    softDelete: options.softDelete,
    lists: Object.fromEntries(
      Object.entries(lists).map(([name, list]) => [name, { ...list, mayBeFound: name in listSelection }]),
    ),
    isNative: isSQLWrapper,
    microsecondsOf: (row, property) => microseconds.get(row[property] as Date) ?? 0,
    transaction: (work) => connection.transaction(work),
    find,
    async count(where, tx) {
      const clause = clauseOf(where);
      const build = (on: Executor) =>
        on.select({ total: count() }).from(table).where(clause.toSql()).prepare();
      return Number((await read('count', clause, tx, build))[0]?.total);
    },
    async insert(rows, tx) {
      const stored: Members[] = [];
      for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
        const some = rows.slice(start, start + ROWS_PER_INSERT);
        stored.push(
          ...(await write(tx, 'insert', some[0] ?? {}, () =>
            tx.insert(table).values(some).returning(selection),
          )),
        );
      }
      return stored;
    },
    update({ where, values, increment }, tx) {
      const set: Members = {};
      for (const [property, value] of Object.entries(values)) {
        put(set, property, value === undefined ? defaultOf(schema, property) : value);
      }
      if (increment !== undefined) set[increment] = sql`${columnAt(schema, increment)} + 1`;
      const clause = clauseOf(where);
      return write(tx, 'update', values, () =>
        tx.update(table).set(set).where(clause.toSql()).returning(selection).prepare().execute(clause.values),
      );
    },
    delete(where, tx) {
      const clause = clauseOf(where);
      return write(tx, 'delete', {}, () =>
        tx.delete(table).where(clause.toSql()).prepare().execute(clause.values),
      );
    },
  };
}

/** The types whose values are the same in JSON as in a row. */
const JSON_TYPES = ['uuid', 'text', 'enum', 'integer'];

/** A subquery for each list that PostgreSQL can give with its row, as a JSON array. */
function selectionOfLists(schema: Schema, joinTables: JoinTables): Members {
  const selection: Members = {};
  for (const [name, { schema: pairs, own, other, references }] of joinTables) {
    const { type = '', array } = pairs.columns[other] ?? {};
    const isSameType = own in pairs.columns && pairs.columns[own]?.type === schema.columns[references]?.type;
    if (!schema.isPostgres || array || !JSON_TYPES.includes(type) || !isSameType) continue;
    if (pairs.name === schema.name) continue;
    const isOwn = sql`${columnAt(pairs, own)} = ${columnAt(schema, references)}`;
    const ids = sql`select ${columnAt(pairs, other)} from ${pairs.table} where ${isOwn}`;
    put(selection, name, sql`to_json(array(${ids}))`);
  }
  return selection;
}

/** SQLite has no `SET column = DEFAULT`. With no default, the database refuses the null. */
function defaultOf(schema: Schema, property: string): unknown {
  const column = columnAt(schema, property);
  return column.defaultFn?.() ?? (schema.isPostgres ? sql`default` : (column.default ?? null));
}
