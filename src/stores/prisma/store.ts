import { isDictionary, put, type Members } from '../../values/json';
import { oneOf } from '../../values/options';
import { at, UsageError } from '../../values/usage-error';
import { resolveLists, type ListOptions, type StoreOptions } from '../options';
import { explainingWrite, explainRead, type Write } from '../refusals';
import { StoreRefusal, type Filter, type Store, type StoreQuery } from '../store';
import { delegateOf, sqliteReaderOf, type Client, type Delegate, type Executor } from './client';
import { Finder } from './finder';
import { RawQueries } from './raw';
import { fieldsIn, stringIn, type Field, type Model } from './schema';
import { split, toWhere, type Source } from './where';

export type Options = StoreOptions<string, Readonly<Record<string, ListOptions<string>>>>;

/** Below Prisma's limit on SQLite, above which it would begin a transaction of its own. */
const VALUES_PER_INSERT = 900;

export const modelRule = ({ models }: Client) => oneOf(...models.keys());

export function createStore(client: Client, name: string, options: Options): Store<Members, Executor> {
  const { prisma, isPostgres } = client;
  const model = client.models.get(name) as Model;
  const lists = resolveLists(options.lists, model.primaryKey, modelRule(client), (through) =>
    createStore(client, through, {}),
  );
  const relations = new Map(
    Object.entries(options.lists ?? {}).map(([list, { through, own, other }]) => {
      const field = at(['lists', list], () => relationTo(model, client.models.get(through) as Model, own));
      return [list, { field, other }];
    }),
  );
  const source: Source = { model, isPostgres, relations };
  const finder = new Finder(source);
  const raw = new RawQueries(model, client.tableOf(model));
  const hasMicroseconds = Object.values(model.columns).some((column) => column.microseconds);

  const read = <T>(tx: Executor | undefined, queries: (on: Executor) => Promise<T>) =>
    (tx ? queries(tx) : client.read(() => queries(prisma))).catch((error: unknown) => {
      throw explainRead(error);
    });

  const write = <T>(
    tx: Executor,
    action: Write['action'],
    values: Members,
    query: (on: Delegate) => Promise<T>,
  ) =>
    explainingWrite(tx, { action, table: model, values }, isPostgres ? undefined : sqliteReaderOf(tx), () =>
      query(delegateOf(tx, model)),
    );

  async function find(query: StoreQuery, on: Executor): Promise<Members[]> {
    const where = hasMicroseconds ? await raw.withoutMicroseconds(query.where, on) : query.where;
    const rows = await finder.find(delegateOf(on, model), { ...query, where });
    // SQLite's transactions run one at a time.
    if (!query.lock || !isPostgres || !rows.length) return rows;
    // Only rows that the filters allow are locked. The transaction that held them may have changed them.
    await raw.lock(rows, on);
    const locked: Filter[] = [...where, { native: raw.among(rows) }];
    return finder.find(delegateOf(on, model), { where: locked, sort: query.sort });
  }

  return {
    database: prisma,
    columns: model.columns,
    primaryKey: model.primaryKey,
    version: options.version,
    softDelete: options.softDelete,
    lists,
    isNative: (given) =>
      isDictionary(given) &&
      Object.keys(given).length > 0 &&
      Object.keys(given).every((key) => model.fields.has(key) || ['AND', 'OR', 'NOT'].includes(key)),
    microsecondsOf: (row, property, tx) => read(tx, (on) => raw.microsecondsOf(row, property, on)),
    transaction: (work) => client.transaction(work),
    find: (query, tx) => read(tx, (on) => find(query, on)),
    count: (where, tx) => read(tx, (on) => finder.count(delegateOf(on, model), where)),
    async insert(rows, tx) {
      const stored: Members[] = [];
      const size = Math.ceil(VALUES_PER_INSERT / Object.keys(model.columns).length);
      for (let start = 0; start < rows.length; start += size) {
        const data = rows.slice(start, start + size).map((row) => toData(model, complete(model, row)));
        const create = async (on: Delegate) =>
          rows.length === 1 ? [await on.create({ data: data[0] })] : on.createManyAndReturn({ data });
        stored.push(...(await write(tx, 'insert', data[0] ?? {}, create)));
      }
      return stored;
    },
    update({ where, values, increment }, tx) {
      const data = toData(model, values);
      if (increment !== undefined) data[increment] = { increment: 1 };
      return write(tx, 'update', values, (on) =>
        on.updateManyAndReturn({ where: toWhere(source, where).where, data }),
      );
    },
    async delete(where, tx) {
      for (const part of split(source, where)) {
        await write(tx, 'delete', {}, (on) => on.deleteMany({ where: toWhere(source, part).where }));
      }
    },
  };
}

/** The field of `model` that lists the rows of its join model. Prisma can filter by a list only through that. */
function relationTo(model: Model, through: Model, own: string): string {
  const nameOf = (field: Field) => stringIn(field.attributes.get('relation'), 'name');
  const back = [...through.fields.values()].find(
    (field) => field.type === model.modelName && fieldsIn(field.attributes.get('relation')).includes(own),
  );
  const forth = [...model.fields.values()].find(
    (field) => back && field.type === through.modelName && field.isList && nameOf(field) === nameOf(back),
  );
  if (forth) return forth.name;
  throw new UsageError(
    `needs a relation from ${through.modelName} to ${model.modelName} whose fields are [${own}]. Add it to the Prisma schema.`,
  );
}

/** Prisma would report a missing value as a mistake in the program, and not as the database's NOT NULL. */
function complete({ columns }: Model, row: Members): Members {
  const missing = Object.entries(columns)
    .filter(([name, { nullable, hasDefault }]) => !nullable && !hasDefault && row[name] === undefined)
    .map(([name]) => name);
  if (missing.length) throw new StoreRefusal('value', missing);
  return row;
}

function toData(model: Model, values: Members): Members {
  const data: Members = {};
  for (const [property, value] of Object.entries(values)) {
    const field = model.fields.get(property) as Field;
    // To Prisma, a null in a Json field is JSON's null, and this name is SQL's.
    put(
      data,
      property,
      value === undefined ? defaultOf(field) : value === null && field.type === 'Json' ? 'DbNull' : value,
    );
  }
  return data;
}

/** Prisma has no `SET column = DEFAULT`, so only a default that the schema spells out can be restored. */
function defaultOf({ name, type, isList, attributes }: Field): unknown {
  const literal = attributes.get('default')?.replace(/,\s*map:.*$/, '') ?? (isList ? '[]' : '');
  if (literal === 'now()' || attributes.has('updatedAt')) return new Date();
  if (/^-?[\d.]+$/.test(literal)) {
    return type === 'BigInt' ? BigInt(literal) : type === 'Decimal' ? literal : Number(literal);
  }
  if (/^(?:true|false|".*"|\[.*\])$/.test(literal)) {
    // The items of a list of enum values have no quotes.
    const value: unknown = JSON.parse(
      isList && !/["\d]|true|false/.test(literal) ? literal.replace(/\w+/g, '"$&"') : literal,
    );
    return type === 'Json' && typeof value === 'string' ? JSON.parse(value) : value;
  }
  if (/^\w+$/.test(literal)) return literal;
  throw new StoreRefusal('value', [name]);
}
