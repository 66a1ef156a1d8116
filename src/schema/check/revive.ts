import { mapScalars } from '../shape/map-value';
import type { Shape } from '../shape/shape';

/** A time needs its offset, or it would be read in the server's zone. */
const TIMESTAMP = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d))?$/i;
const DIGITS = /^-?\d{1,1000}$/;

/** Makes the Dates and bigints that a schema asks for. Whatever does not convert cleanly is left as it came. */
export function revive(value: unknown, shape: Shape): unknown {
  return mapScalars(value, shape, reviveScalar);
}

function reviveScalar(value: unknown, { native, types }: Shape): unknown {
  if (native === 'date' && typeof value === 'string') return toDate(value) ?? value;
  if (native !== 'bigint') return value;
  if (typeof value === 'string') return DIGITS.test(value) ? BigInt(value) : value;
  return Number.isSafeInteger(value) && !types.includes('number') ? BigInt(value as number) : value;
}

function toDate(text: string): Date | undefined {
  const [, day = ''] = TIMESTAMP.exec(text) ?? [];
  const date = new Date(day && text);
  // The engine takes 30 February for a day in March.
  return !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day) ? date : undefined;
}
