import { StoreRefusal } from 'express-hypermedia';

// A store as a user would write it, from the public interface alone: plain SQL on libSQL's synchronous driver.

const OPERATORS = { eq: '=', ne: '<>', lt: '<', lte: '<=', gt: '>', gte: '>=' };

const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const marks = (values) => values.map(() => '?').join();

const DECODERS = {
  integer: Number,
  decimal: String,
  boolean: Boolean,
  timestamp: (time) => new Date(Number(time)),
  json: JSON.parse,
};

/** `db` runs one transaction at a time, and its work must not wait. */
export function sqlStore(db, table, { columns, lists = {}, ...options }) {
  function encode(property, value) {
    if (value === null) return null;
    if (columns[property].type === 'json') return JSON.stringify(value);
    return value instanceof Date || typeof value === 'boolean' ? Number(value) : value;
  }

  function decode(row) {
    const members = Object.entries(columns).map(([property, { type }]) => {
      const value = row[snakeCase(property)];
      return [property, value !== null && type in DECODERS ? DECODERS[type](value) : value];
    });
    return Object.fromEntries(members);
  }

  const toSql = (filters, bound) => filters.map((filter) => test(filter, bound)).join(' and ') || 'true';

  function test({ anyOf, property, operator, value }, bound) {
    if (anyOf) return `(${anyOf.map((branch) => toSql(branch, bound)).join(' or ')})`;
    if (property in lists) {
      const { through, own, other, references } = lists[property];
      const ids = [value].flat();
      bound.push(...ids);
      const owners = `select ${snakeCase(own)} from ${through.table} where ${snakeCase(other)} in (${marks(ids)})`;
      return `${references} in (${owners})`;
    }
    const column = snakeCase(property);
    if (operator === 'null') return `${column} is ${value ? '' : 'not '}null`;
    if (operator === 'contains') {
      bound.push(`*${Array.from(value, anyCase).join('')}*`);
      return `${column} glob ?`;
    }
    bound.push(...[value].flat().map((one) => encode(property, one)));
    return operator === 'in' ? `${column} in (${marks(value)})` : `${column} ${OPERATORS[operator]} ?`;
  }

  function run(sql, bound) {
    try {
      return db.prepare(sql).safeIntegers().all(bound);
    } catch (error) {
      if (error.code !== 'SQLITE_CONSTRAINT_UNIQUE') throw error;
      const properties = Object.keys(columns).filter((name) => error.message.includes(`.${snakeCase(name)}`));
      throw new StoreRefusal('unique', properties, { cause: error });
    }
  }

  return {
    ...options,
    table,
    database: db,
    columns,
    lists,
    find({ where, sort, limit = -1, offset = 0 }) {
      const bound = [];
      const order = sort.map(
        ({ property, descending, nulls = 'last' }) =>
          `${snakeCase(property)} ${descending ? 'desc' : ''} nulls ${nulls}`,
      );
      const sql = `select * from ${table} where ${toSql(where, bound)} order by ${order.join() || 'null'}`;
      return run(`${sql} limit ? offset ?`, [...bound, limit, offset]).map(decode);
    },
    count(where) {
      const bound = [];
      return Number(
        run(`select count(*) as total from ${table} where ${toSql(where, bound)}`, bound)[0].total,
      );
    },
    insert: (rows) =>
      rows.flatMap((row) => {
        const names = Object.keys(row);
        const sql = `insert into ${table} (${names.map(snakeCase)}) values (${marks(names)}) returning *`;
        return run(
          sql,
          names.map((name) => encode(name, row[name])),
        ).map(decode);
      }),
    update({ where, values, increment }) {
      const bound = Object.entries(values).map(([name, value]) => encode(name, value ?? null));
      const set = Object.keys(values).map((name) => `${snakeCase(name)} = ?`);
      if (increment) set.push(`${increment} = ${increment} + 1`);
      return run(`update ${table} set ${set} where ${toSql(where, bound)} returning *`, bound).map(decode);
    },
    delete(where) {
      const bound = [];
      run(`delete from ${table} where ${toSql(where, bound)} returning 1`, bound);
    },
    transaction: (work) => db.transaction(() => work(db))(),
  };
}

/** A character of a GLOB pattern that matches itself in either case. */
function anyCase(character) {
  const [lower, upper] = [character.toLowerCase(), character.toUpperCase()];
  return lower !== upper || '*?['.includes(character) ? `[${lower}${upper}]` : character;
}
