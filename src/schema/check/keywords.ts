import type { FuncKeywordDefinition } from 'ajv';
import { isList, isRecord, ownMember } from '../../values/json';
import { wasReadOnly } from '../input/convert';
import type { JsonSchema } from '../schema';
import { NATIVE } from '../shape/native';

type Keyword = FuncKeywordDefinition & { keyword: string };

/** Our own versions of the keywords that ajv checks too slowly, or wrongly, for input from clients. */
export function replacementsFor(nodes: readonly JsonSchema[]): Keyword[] {
  const listed = nodes.flatMap((node) => (isList(node.enum) ? [...node.enum, node.const] : [node.const]));
  const keywords: Keyword[] = [
    // ajv compares every pair of objects, which takes minutes on a body within the size limit.
    {
      keyword: 'uniqueItems',
      type: 'array',
      errors: false,
      validate: (unique: boolean, items: unknown[]) =>
        !unique || new Set(items.map(canonical)).size === items.length,
    },
    // ajv finds that 19.99 is no multiple of 0.01.
    { keyword: 'multipleOf', type: 'number', errors: false, validate: isMultiple },
  ];
  // ajv's comparison of objects calls the value's `valueOf`, which a client can set to a number.
  if (listed.some((value) => typeof value === 'object' && value !== null)) {
    keywords.push(
      { keyword: 'enum', errors: false, compile: isAmong },
      { keyword: 'const', errors: false, compile: (value: unknown) => isAmong([value]) },
    );
  }
  // Read-only members are dropped from the input, so `required` must not demand them. Directly under `if` or
  // `not`, `required` is a test of what is there, and keeps its usual meaning.
  if (nodes.some((node) => node.readOnly === true)) {
    const questions = new Set(nodes.flatMap((node) => [node.if, node.not]));
    keywords.push({
      keyword: 'required',
      type: 'object',
      before: 'propertyNames',
      errors: false,
      compile: (names: string[], node) => {
        const has = questions.has(node) ? isPresent : isSupplied;
        return (object: Record<string, unknown>) => names.every((name) => has(object, name));
      },
    });
  }
  return keywords;
}

export const isPresent = (object: Record<string, unknown>, name: string) =>
  ownMember(object, name) !== undefined;

export const isSupplied = (object: Record<string, unknown>, name: string) =>
  isPresent(object, name) || wasReadOnly(object, name);

function canonical(item: unknown): string {
  return JSON.stringify(item, (_, value: unknown) =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
}

function isAmong(values: unknown[]): (value: unknown) => boolean {
  const isScalar = (value: unknown) => typeof value !== 'object' || value === null;
  const scalars = new Set(values.filter(isScalar));
  const others = new Set(values.filter((value) => !isScalar(value)).map(canonical));
  return (value) => (isScalar(value) ? scalars.has(value) : others.size > 0 && others.has(canonical(value)));
}

function isMultiple(step: number, value: number): boolean {
  if (Number.isInteger(step)) return value % step === 0;
  const steps = value / step;
  return Math.abs(steps - Math.round(steps)) <= 4 * Number.EPSILON * Math.abs(steps);
}

type Order = (text: string) => number | bigint;

const timeOfDay = (text: string) => Date.parse(`2000-01-01T${text}`);
const asUtc = (text: string) => `${text.replace(/(?:z|[+-]\d\d(?::?\d\d)?)$/i, '')}Z`;

const ORDERS = new Map<unknown, Order>([
  ['date', Date.parse],
  ['date-time', Date.parse],
  ['time', timeOfDay],
  ['iso-date-time', (text) => Date.parse(asUtc(text))],
  ['iso-time', (text) => timeOfDay(asUtc(text))],
  ['bigint', (text) => (/^-?\d{1,1000}$/.test(text) ? BigInt(text) : Number(text))],
]);

const breaks: Record<string, (value: number | bigint, bound: number | bigint) => boolean> = {
  formatMinimum: (value, bound) => value < bound,
  formatMaximum: (value, bound) => value > bound,
  formatExclusiveMinimum: (value, bound) => value <= bound,
  formatExclusiveMaximum: (value, bound) => value >= bound,
};

/** ajv-formats has these too, but they fail wherever npm has given it an ajv other than ours. */
export const FORMAT_BOUNDS = Object.entries(breaks).map(([keyword, isBroken]): Keyword => ({
  keyword,
  schemaType: 'string',
  errors: false,
  compile(limit: string, node) {
    const isBigint = node[NATIVE] === 'bigint';
    const order = ORDERS.get(isBigint ? 'bigint' : node.format);
    if (!order) throw new Error(`${keyword} needs the format date, time or date-time beside it`);
    const bound = order(limit);
    return (value: unknown) =>
      (typeof value !== 'string' && !(isBigint && typeof value === 'number')) ||
      !isBroken(order(String(value)), bound);
  },
}));
