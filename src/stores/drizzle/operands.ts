import { isDate } from 'node:util/types';
import { sql, type Column as DrizzleColumn, type SQLWrapper } from 'drizzle-orm';
import { detailsOf, type Schema } from './schema';

// The two sides of a comparison: a column, and a value as the driver takes it.

export function columnAt({ drizzleColumns, name }: Schema, property: string): DrizzleColumn {
  const column = Object.hasOwn(drizzleColumns, property) ? drizzleColumns[property] : undefined;
  if (!column) throw new TypeError(`drizzleStore: ${name} has no column ${property}.`);
  return column;
}

/** Drizzle keeps a bigint in SQLite as a blob of digits, in which 10 would come before 9. */
export function comparable(schema: Schema, property: string): SQLWrapper {
  const column = columnAt(schema, property);
  return column.columnType === 'SQLiteBigInt' ? sql`cast(${column} as integer)` : column;
}

export function toDriver(column: DrizzleColumn, value: unknown): unknown {
  const { columnType, mode } = detailsOf(column);
  if (columnType === 'SQLiteBigInt' || (columnType === 'PgTimestamp' && typeof value === 'string')) {
    return value;
  }
  // Drizzle rounds down to the second, which would make 12:00:00 "at or after 12:00:00.5".
  if (columnType === 'SQLiteTimestamp' && mode === 'timestamp' && isDate(value)) {
    return value.getTime() / 1000;
  }
  return column.mapToDriverValue(value);
}

/** PGlite can serialize a JavaScript array only for the types that existed when it started, so not for a new enum. */
export function toArrayLiteral(values: readonly unknown[]): string {
  const toText = (value: unknown) =>
    value instanceof Uint8Array ? `\\x${Buffer.from(value).toString('hex')}` : String(value);
  return `{${values.map((value) => `"${toText(value).replace(/["\\]/g, '\\$&')}"`).join()}}`;
}
