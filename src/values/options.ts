import { isDictionary, isList } from './json';
import { explained, unknownKey, within, wrongValue } from './usage-error';

export interface Rule {
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
  readonly required?: boolean;
}

export type Rules = Readonly<Record<string, Rule>>;

export const rule = (expected: string, test: Rule['test']): Rule => ({ expected, test });
export const required = (optional: Rule): Rule => ({ ...optional, required: true });
export const either = (...rules: Rule[]): Rule =>
  rule(rules.map((one) => one.expected).join(' or '), (value) => rules.some((one) => one.test(value)));
export const oneOf = (...values: unknown[]): Rule =>
  rule(values.map((value) => JSON.stringify(value)).join(' or '), (value) => values.includes(value));
export const wholeNumber = (least: number): Rule =>
  rule(`a whole number from ${least}`, (value) => Number.isSafeInteger(value) && Number(value) >= least);

const FROM_ZERO = wholeNumber(0);

export const TEXT = rule('a string', (value) => typeof value === 'string');
export const NAME = rule('a non-empty string', (value) => typeof value === 'string' && value !== '');
export const HREF = either(
  NAME,
  rule('a URL', (value) => value instanceof URL),
);
/** Database drivers count in bigints or in digits, since a count may have 64 bits. */
export const COUNT = rule('a whole number from 0', (value) => {
  const isWhole = typeof value === 'bigint' || (typeof value === 'string' && /^\d+$/.test(value));
  return FROM_ZERO.test(isWhole ? Number(value) : value);
});
export const FLAG = oneOf(true, false);
export const FUNCTION = rule('a function', (value) => typeof value === 'function');
export const OBJECT = rule('an object', isDictionary);
export const LIST = rule('an array', isList);
export const NAMES = rule('an array of strings', (value) => isList(value) && value.every(NAME.test));
export const ANYTHING = rule('a value', (value) => value !== undefined);

/** Throws a `UsageError` for the first member that has no rule or breaks its rule. */
export function checkMembers(object: unknown, rules: Rules): void {
  if (!isDictionary(object)) throw wrongValue(object, 'an object');
  for (const key in object) {
    if (!Object.hasOwn(rules, key)) throw unknownKey(key, Object.keys(rules));
  }
  for (const key of Object.keys(rules)) {
    const { expected, test, required } = rules[key] as Rule;
    const value = object[key];
    if ((required || value !== undefined) && !test(value)) throw within(wrongValue(value, expected), key);
  }
}

/** `checkMembers` for the options of a public function. */
export function checkOptions(caller: string, options: unknown, rules: Rules): void {
  explained(caller, 'the options argument', () => checkMembers(options, rules));
}
