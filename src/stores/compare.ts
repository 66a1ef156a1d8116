import { isDate } from 'node:util/types';
import { isList, type Members } from '../values/json';
import { convert, isDecimalObject, toDate } from './convert';
import type { Filter, StoreOrder } from './store';

// Filters and sorts, computed in JavaScript as a database would.

export const isNull = (value: unknown): value is null | undefined => value === null || value === undefined;

/**
 * Negative if a stored value comes before a given one, 0 if they are equal, and NaN if they cannot be compared.
 * The given one may be the text of the stored one's type, as a path's parameter is: 7 equals "7" but not "07".
 */
export function compare(stored: unknown, given: unknown): number {
  if (stored === given) return 0;
  if (typeof stored === 'string' && typeof given === 'string') return compareText(stored, given);
  if (isDate(stored) || isDate(given)) return timeOf(stored) - timeOf(given);
  if (typeof stored === 'boolean') return Number(stored) - Number(convert(given, { type: 'boolean' }));
  if (stored instanceof Uint8Array && given instanceof Uint8Array) return Buffer.compare(stored, given);
  const [left, right] = [numberOf(stored), numberOf(given)];
  return left < right ? -1 : left > right ? 1 : left >= right ? 0 : NaN;
}

const timeOf = (value: unknown) => (isDate(value) ? value : toDate(value))?.getTime() ?? NaN;

function numberOf(value: unknown): number | bigint {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (isDecimalObject(value)) return Number(value.toFixed());
  if (typeof value !== 'string') return NaN;
  if (/^(?:0|-?[1-9]\d{0,99})$/.test(value)) return BigInt(value);
  return String(Number(value)) === value ? Number(value) : NaN;
}

/** By code point, as SQLite and PostgreSQL's C collation do. JavaScript's `<` puts emoji before U+E000. */
function compareText(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** `compare` for a property that holds decimals as text, so that "20.00" comes before "100". No digit is lost. */
function compareDecimals(stored: unknown, given: unknown): number {
  const [left, right] = [stored, given].map((value) => /^(-?\d+)(?:\.(\d+))?$/.exec(textOf(value)));
  if (!left || !right) return compare(stored, given);
  const places = Math.max(left[2]?.length ?? 0, right[2]?.length ?? 0);
  const scaled = ([, whole = '', fraction = '']: RegExpExecArray) =>
    BigInt(whole + fraction.padEnd(places, '0'));
  return compare(scaled(left), scaled(right));
}

/** `decimals` are the properties whose texts are compared as numbers. */
export function comparatorOf(
  sort: readonly StoreOrder[],
  decimals: readonly string[] = [],
): (left: object, right: object) => number {
  return (left, right) => {
    for (const { property, descending, nulls } of sort) {
      const [one, other] = [(left as Members)[property], (right as Members)[property]];
      const order =
        isNull(one) || isNull(other)
          ? (Number(isNull(one)) - Number(isNull(other))) * (nulls === 'first' ? -1 : 1)
          : (decimals.includes(property) ? compareDecimals : compare)(one, other) * (descending ? -1 : 1);
      if (order) return order;
    }
    return 0;
  };
}

/** A value as text, the same for 7, 7n and "7". */
export function textOf(value: unknown): string {
  if (isDate(value)) return value.toISOString();
  return value instanceof Uint8Array ? Buffer.from(value).toString('hex') : String(value);
}

/** The forms that a character has in either letter case, itself included: `é` gives `é` and `É`. */
export function casesOf(character: string): string[] {
  const [lower, upper] = [character.toLowerCase(), character.toUpperCase()];
  const forms = [character, lower, upper, lower.toUpperCase(), upper.toLowerCase()];
  // No mapping leads from the capital to the sigma that ends a word, or from ß to its capital.
  if (upper === 'Σ') forms.push('ς');
  if (lower === 'ß') forms.push('ẞ');
  return [...new Set(forms)].filter((form) => Array.from(form).length === 1);
}

/** Whether every letter of the text that has cases is one of ASCII, the only ones that every LIKE folds. */
export function hasOnlyAsciiCases(text: string): boolean {
  return Array.from(text).every((character) => character < '\x80' || casesOf(character).length === 1);
}

/** A pattern for the text in any letter case: `é1` gives `[éÉ]1`. `escape` is given each character that has no case. */
export function anyCasePattern(text: string, escape: (character: string) => string): string {
  return Array.from(text, (character) => {
    const cases = casesOf(character);
    return cases.length > 1 ? `[${cases.join('')}]` : escape(character);
  }).join('');
}

/** A regular expression that JavaScript and PostgreSQL read alike. */
export const anyCaseRegex = (text: string): string =>
  anyCasePattern(text, (character) => character.replace(/[\\^$.*+?()[\]{}|]/, '\\$&'));

type Test = (row: Members) => boolean;
type Reader = (property: string) => (row: Members) => unknown;

/** A native condition is a function of the row. `readerOf` gives the function that reads a property. */
export function matcherOf(
  where: readonly Filter[],
  readerOf: Reader = (name) => (row) => row[name],
  decimals: readonly string[] = [],
): Test {
  const tests = where.map((filter): Test => {
    if ('native' in filter) return filter.native as Test;
    if ('anyOf' in filter) {
      const branches = filter.anyOf.map((branch) => matcherOf(branch, readerOf, decimals));
      return (row) => branches.some((branch) => branch(row));
    }
    const read = readerOf(filter.property);
    const test = valueTestOf(filter, decimals.includes(filter.property) ? compareDecimals : compare);
    return (row) => test(read(row));
  });
  return (row) => tests.every((test) => test(row));
}

function valueTestOf(
  { operator, value }: Extract<Filter, { operator: string }>,
  order: typeof compare,
): (stored: unknown) => boolean {
  const some = (test: (item: unknown) => boolean) => (stored: unknown) =>
    isList(stored) ? stored.some((item) => !isNull(item) && test(item)) : !isNull(stored) && test(stored);
  switch (operator) {
    case 'null':
      return (stored) => (isNull(stored) || (isList(stored) && !stored.length)) === value;
    case 'eq':
      return some((item) => order(item, value) === 0);
    case 'ne': {
      const equals = valueTestOf({ property: '', operator: 'eq', value }, order);
      return (stored) => !equals(stored);
    }
    case 'in': {
      const texts = new Set(value.map(textOf));
      const hasSpellings = order !== compare || value.some(isDate);
      return some((item) =>
        hasSpellings || isDate(item) ? value.some((one) => order(item, one) === 0) : texts.has(textOf(item)),
      );
    }
    case 'contains': {
      const pattern = new RegExp(anyCaseRegex(value), 'u');
      return some((item) => pattern.test(textOf(item)));
    }
    case 'lt':
      return some((item) => order(item, value) < 0);
    case 'lte':
      return some((item) => order(item, value) <= 0);
    case 'gt':
      return some((item) => order(item, value) > 0);
    case 'gte':
      return some((item) => order(item, value) >= 0);
  }
}
