import { createHash } from 'node:crypto';
import { isDate } from 'node:util/types';
import { isList, type Members } from '../values/json';
import { settled, type Steps } from '../values/steps';
import { columnOf } from './columns';
import { isNull } from './compare';
import { convert, isDecimalObject, microsecondsIn, withMicroseconds } from './convert';
import { StoreRefusal, type Column, type Store, type StoreOrder } from './store';

/** A place in a sorted list, and the way to read on from it. */
export interface Position {
  /** The boundary row's value for each key of the sort. The row itself may be gone. */
  readonly values: readonly unknown[];
  readonly backward: boolean;
  /** The boundary row belongs to the page. The way back from an empty page needs this. */
  readonly inclusive: boolean;
  /** In how many leading keys a whole page of rows was equal. It affects only how the next page is queried. */
  readonly tied: number;
}

const DIGEST_LENGTH = 8;

/**
 * Ties a cursor to its sort, and shows up one that was cut or mistyped. It is no signature, and none is needed:
 * a cursor only narrows what the caller's own conditions find, and holds values of a row that they were shown.
 */
function digestOf(payload: string, sort: readonly StoreOrder[]): string {
  const order = sort.map(({ property, descending }) => (descending ? '-' : '+') + property).join();
  return createHash('sha256').update(`${order} ${payload}`).digest('base64url').slice(0, DIGEST_LENGTH);
}

export function writeCursor(position: Position, sort: readonly StoreOrder[]): string {
  const { values, backward, inclusive, tied } = position;
  const json = JSON.stringify([
    Number(backward) | (Number(inclusive) << 1) | (tied << 2),
    ...values.map(toJson),
  ]);
  const payload = Buffer.from(json).toString('base64url');
  return digestOf(payload, sort) + payload;
}

/** A value that JSON lacks becomes a pair of its kind and its text. */
function toJson(value: unknown): unknown {
  if (isNull(value)) return null;
  if (isDate(value)) return ['date', value.toISOString()];
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (typeof value === 'number' && !Number.isFinite(value)) return ['number', String(value)];
  if (value instanceof Uint8Array) return ['bytes', Buffer.from(value).toString('base64')];
  return isDecimalObject(value) ? value.toFixed() : value;
}

function fromJson(json: unknown): unknown {
  if (!isList(json)) return typeof json === 'object' ? undefined : json;
  const [kind, text] = json;
  if (typeof text !== 'string') return undefined;
  if (kind === 'date') return convert(text, { type: 'timestamp' });
  if (kind === 'bigint') return /^-?\d{1,100}$/.test(text) ? BigInt(text) : undefined;
  if (kind === 'number') return Number(text);
  return kind === 'bytes' ? Buffer.from(text, 'base64') : undefined;
}

/** Throws a `StoreRefusal` for anything but a cursor of this sort. */
export function readCursor(cursor: string, sort: readonly StoreOrder[], store: Store): Position {
  const payload = cursor.slice(DIGEST_LENGTH);
  const [bits, ...given] = cursor.slice(0, DIGEST_LENGTH) === digestOf(payload, sort) ? parse(payload) : [];
  const values = sort.map(({ property }, index) => readValue(given[index], columnOf(store, property)));
  if (typeof bits !== 'number' || given.length !== sort.length || values.includes(undefined)) {
    throw new StoreRefusal('cursor');
  }
  return { values, backward: (bits & 1) > 0, inclusive: (bits & 2) > 0, tied: bits >> 2 };
}

function parse(payload: string): readonly unknown[] {
  try {
    const json: unknown = JSON.parse(Buffer.from(payload, 'base64url').toString());
    return isList(json) ? json : [];
  } catch {
    return [];
  }
}

function readValue(json: unknown, column: Column): unknown {
  if (json === null) return column.nullable ? null : undefined;
  const value = convert(fromJson(json), column);
  const microseconds = column.microseconds && typeof json === 'string' && microsecondsIn(json);
  return microseconds && isDate(value) ? withMicroseconds(value, microseconds) : value;
}

/** A row's value for each key of the sort, as exactly as the database has it. */
export function* boundaryOf(
  row: object,
  sort: readonly StoreOrder[],
  store: Store,
  tx: unknown,
): Steps<unknown[]> {
  const values: unknown[] = [];
  for (const { property } of sort) {
    const value = (row as Members)[property];
    const isFiner = isDate(value) && columnOf(store, property).microseconds;
    const microseconds = isFiner && (yield* settled(store.microsecondsOf?.(row, property, tx)));
    values.push(microseconds ? withMicroseconds(value, microseconds) : value);
  }
  return values;
}
