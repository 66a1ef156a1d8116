import { isDate } from 'node:util/types';
import { isList } from '../values/json';
import { StoreRefusal, type Column } from './store';

const INTEGER = /^(?:0|-?[1-9]\d{0,18})$/;
const DECIMAL = /^-?(?:0|[1-9]\d{0,999})(?:\.\d{1,1000})?(?:e[+-]?\d{1,3})?$/i;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const TIMESTAMP =
  /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-](?:0\d|1[0-5])(?::?\d\d)?)?)?$/i;
/** In JSON text, the escape of a NUL or of half a surrogate pair. PostgreSQL's jsonb takes neither. */
const UNSTORABLE_ESCAPE = /(?<!\\)(?:\\\\)*\\u(?:0000|d[89a-f])/;
const [YEAR_1, YEAR_10000] = [Date.parse('0001-01-01T00:00:00Z'), Date.UTC(10_000, 0)];

/** Each gives the value in the form that its type has (see `Column`), or `undefined` if it has no such form. */
const CONVERTERS: Record<Column['type'], (value: unknown, column: Column) => unknown> = {
  text: toText,
  enum: (value, { values }) => (typeof value === 'string' && values?.includes(value) ? value : undefined),
  uuid: (value) => (typeof value === 'string' && UUID.test(value) ? value.toLowerCase() : undefined),
  integer(value, { bits = 64 }) {
    const number = typeof value === 'number' ? value : Number(toBigInt(value));
    const limit = 2 ** (bits - 1);
    return Number.isSafeInteger(number) && number >= -limit && number < limit ? number : undefined;
  },
  bigint(value, { bits = 64 }) {
    const integer = toBigInt(value);
    return integer !== undefined && BigInt.asIntN(bits, integer) === integer ? integer : undefined;
  },
  float(value, { bits }) {
    if (value === Infinity || value === -Infinity) return value;
    const number = Number(toDecimal(value));
    const held = bits === 32 ? Math.fround(number) : number;
    return Number.isFinite(held) && (held !== 0 || number === 0) ? number : undefined;
  },
  decimal: toDecimal,
  boolean: (value) =>
    value === true || value === 'true' ? true : value === false || value === 'false' ? false : undefined,
  date(value) {
    const date = toDate(value);
    return date && (typeof value === 'string' ? value : date.toISOString()).slice(0, 10);
  },
  timestamp: toDate,
  'timestamp-text'(value) {
    const date = toDate(value);
    return date && (typeof value === 'string' ? value : date.toISOString());
  },
  json(value) {
    // The copy is plain JSON, which an ORM cannot take for one of its own objects.
    const text = JSON.stringify(value);
    return UNSTORABLE_ESCAPE.test(text) ? undefined : (JSON.parse(text) as unknown);
  },
  other: (value) => value,
};

/**
 * A value as its column's type, or `undefined` where the type has no such value. Text must be canonical, so that
 * a row has one URL: `7` is an integer and `07` is not. For an array column, it converts one item.
 */
export function convert(value: unknown, column: Column): unknown {
  return value === undefined || value === null ? undefined : CONVERTERS[column.type](value, column);
}

/** `convert` for a write, where lengths count too. Throws a `StoreRefusal` for what the column cannot hold. */
export function toStored(property: string, value: unknown, column: Column): unknown {
  const refuse = (): never => {
    throw new StoreRefusal('value', [property]);
  };
  const store = (item: unknown) => {
    const converted = convert(item, column);
    return converted !== undefined && fits(converted, column) ? converted : refuse();
  };
  if (value === null) return column.nullable ? null : refuse();
  if (!column.array) return store(value);
  return isList(value) ? value.map((item) => (item === null ? null : store(item))) : refuse();
}

function fits(value: unknown, { type, values, length }: Column): boolean {
  if (typeof value !== 'string') return true;
  if (values && !values.includes(value)) return false;
  if (length === undefined) return true;
  if (type !== 'decimal') return value.length <= length || Array.from(value).length <= length;
  const digits = /^-?(\d+)(?:\.\d+)?$/.exec(value)?.[1];
  return digits === undefined
    ? Math.abs(Number(value)) < 10 ** length
    : digits === '0' || digits.length <= length;
}

function toText(value: unknown): string | undefined {
  if (typeof value === 'string') return value.includes('\0') || !value.isWellFormed() ? undefined : value;
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  return isDate(value) ? toDate(value)?.toISOString() : undefined;
}

function toBigInt(value: unknown): bigint | undefined {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : undefined;
  return typeof value === 'string' && INTEGER.test(value) ? BigInt(value) : undefined;
}

/** An object of a decimal library, such as Prisma's `Decimal`. */
export function isDecimalObject(value: unknown): value is { toFixed(): string } {
  return typeof value === 'object' && typeof (value as { toFixed?: unknown } | null)?.toFixed === 'function';
}

function toDecimal(value: unknown): string | undefined {
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const text = isNumber ? String(value) : isDecimalObject(value) ? value.toFixed() : value;
  return typeof text === 'string' && DECIMAL.test(text) ? text : undefined;
}

/** A time in the years 1 to 9999. Text with no offset is in UTC, whatever the server's zone is. */
export function toDate(value: unknown): Date | undefined {
  const date = isDate(value) ? value : typeof value === 'string' ? parseDate(value) : undefined;
  return date && date.getTime() >= YEAR_1 && date.getTime() < YEAR_10000 ? date : undefined;
}

function parseDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = TIMESTAMP.exec(text) ?? [];
  // Date reads 30 February as a day in March.
  if (!day || day.startsWith('0000') || new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  const offset = zone.length === 1 ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  return new Date(`${day}T${time}${offset}`);
}

/** `2030-01-31T12:00:00.123456Z`, from the Date and the 456. */
export function withMicroseconds(date: Date, microseconds: number): string {
  return `${date.toISOString().slice(0, -1)}${String(microseconds).padStart(3, '0')}Z`;
}

/** The 456 of `12:00:00.123456`. */
export function microsecondsIn(text: string): number {
  return Number((/\.\d{3}(\d{1,3})/.exec(text)?.[1] ?? '').padEnd(3, '0'));
}
