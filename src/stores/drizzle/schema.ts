import {
  Column as DrizzleColumn,
  getTableColumns,
  getTableName,
  is,
  sql,
  type SQL,
  type Table,
} from 'drizzle-orm';
import { getTableConfig as pgConfigOf, PgTable } from 'drizzle-orm/pg-core';
import { getTableConfig as sqliteConfigOf, SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Members } from '../../values/json';
import { microsecondsIn, toDate } from '../convert';
import type { SqlTable } from '../refusals';
import type { Column } from '../store';

/** A Drizzle table, read once. */
export interface Schema extends SqlTable {
  readonly table: Table;
  readonly isPostgres: boolean;
  readonly drizzleColumns: Readonly<Record<string, DrizzleColumn>>;
  readonly columns: Readonly<Record<string, Column>>;
}

/** By Drizzle's `columnType`. Any other column's values are passed on as they are. */
const TYPES: Readonly<Record<string, Column>> = {
  PgText: { type: 'text' },
  PgVarchar: { type: 'text' },
  PgChar: { type: 'text' },
  PgEnumColumn: { type: 'enum' },
  PgEnumObjectColumn: { type: 'enum' },
  PgUUID: { type: 'uuid' },
  PgSmallInt: { type: 'integer', bits: 16 },
  PgSmallSerial: { type: 'integer', bits: 16 },
  PgInteger: { type: 'integer', bits: 32 },
  PgSerial: { type: 'integer', bits: 32 },
  PgBigInt53: { type: 'integer' },
  PgBigSerial53: { type: 'integer' },
  PgBigInt64: { type: 'bigint' },
  PgBigSerial64: { type: 'bigint' },
  PgReal: { type: 'float', bits: 32 },
  PgDoublePrecision: { type: 'float' },
  PgNumeric: { type: 'decimal' },
  PgNumericNumber: { type: 'decimal' },
  PgNumericBigInt: { type: 'decimal' },
  PgBoolean: { type: 'boolean' },
  PgDate: { type: 'timestamp' },
  PgDateString: { type: 'date' },
  PgTimestamp: { type: 'timestamp' },
  PgTimestampString: { type: 'timestamp-text' },
  PgJson: { type: 'json' },
  PgJsonb: { type: 'json' },
  SQLiteText: { type: 'text' },
  SQLiteInteger: { type: 'integer' },
  SQLiteBigInt: { type: 'bigint' },
  SQLiteReal: { type: 'float' },
  SQLiteNumeric: { type: 'decimal' },
  SQLiteNumericNumber: { type: 'decimal' },
  SQLiteNumericBigInt: { type: 'decimal' },
  SQLiteBoolean: { type: 'boolean' },
  SQLiteTimestamp: { type: 'timestamp' },
  SQLiteTextJson: { type: 'json' },
  SQLiteBlobJson: { type: 'json' },
};

/** What only some kinds of column have. */
interface Details {
  readonly baseColumn?: DrizzleColumn;
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly mode?: string;
}

export const detailsOf = (column: DrizzleColumn) => column as DrizzleColumn & Details;

function describe(column: DrizzleColumn): Column {
  const { baseColumn, columnType, length, precision, scale = 0, enumValues } = detailsOf(column);
  const common = { nullable: !column.notNull, hasDefault: column.hasDefault };
  if (baseColumn) {
    const item = describe(baseColumn);
    return item.array
      ? { type: 'other', ...common }
      : { ...item, ...common, array: true, microseconds: false };
  }
  const kind = TYPES[columnType] ?? { type: 'other' };
  return {
    ...kind,
    ...common,
    values: enumValues?.length ? enumValues : undefined,
    length:
      kind.type === 'text' ? length : kind.type === 'decimal' && precision ? precision - scale : undefined,
    microseconds: columnType === 'PgTimestamp' && (precision ?? 6) > 3,
  };
}

export function readSchema(table: Table): Schema {
  const { primaryKeys, checks } = is(table, SQLiteTable) ? sqliteConfigOf(table) : pgConfigOf(table);
  const drizzleColumns: Record<string, DrizzleColumn> = getTableColumns(table);
  const entries = Object.entries(drizzleColumns);
  const propertiesOf = (parts: readonly unknown[]) =>
    entries
      .filter(([, { name }]) => parts.some((part) => is(part, DrizzleColumn) && part.name === name))
      .map(([property]) => property);
  const primaryKey = propertiesOf(
    primaryKeys[0]?.columns ?? Object.values(drizzleColumns).filter((one) => one.primary),
  );
  return {
    table,
    isPostgres: is(table, PgTable),
    drizzleColumns,
    name: getTableName(table),
    columns: Object.fromEntries(entries.map(([property, column]) => [property, describe(column)])),
    columnNames: new Map(entries.map(([property, { name }]) => [property, name])),
    constraints: new Map(checks.map(({ name, value }) => [name, propertiesOf(value.queryChunks)])),
    primaryKey: primaryKey.length ? primaryKey : undefined,
  };
}

/**
 * Every column, for `select` and `returning`. PostgreSQL's timestamps are decoded here: Drizzle drops their
 * microseconds, which `lost` keeps if it is given, and reads the year 0001 as 2001.
 */
export function selectionOf({ drizzleColumns }: Schema, lost?: WeakMap<Date, number>): Members {
  const select = (column: DrizzleColumn): DrizzleColumn | SQL => {
    if (column.columnType !== 'PgTimestamp') return column;
    return sql`${column}`.mapWith((text: unknown) => {
      if (typeof text !== 'string') return text;
      const date = (text.startsWith('00') && toDate(text)) || (column.mapFromDriverValue(text) as Date);
      lost?.set(date, microsecondsIn(text));
      return date;
    });
  };
  return Object.fromEntries(
    Object.entries(drizzleColumns).map(([property, column]) => [property, select(column)]),
  );
}
