import type { ErrorObject, FuncKeywordDefinition } from 'ajv';
import { isRecord, ownMember } from '../../values/json';
import { wasReadOnly } from '../input/convert';

/** Keywords whose ajv implementation is wrong for input from clients. */
export const REPLACEMENTS: readonly (FuncKeywordDefinition & { keyword: string })[] = [
  // ajv compares every pair of objects, which takes minutes on a body within the size limit.
  {
    keyword: 'uniqueItems',
    type: 'array',
    validate: (unique: boolean, items: unknown[]) =>
      !unique || new Set(items.map(canonical)).size === items.length,
  },
  // ajv's comparison calls the value's `valueOf`, which a client can set to a number.
  { keyword: 'enum', compile: isAmong },
  { keyword: 'const', compile: (value: unknown) => isAmong([value]) },
  // ajv finds that 19.99 is no multiple of 0.01.
  { keyword: 'multipleOf', type: 'number', validate: isMultiple },
  // A read-only member has been dropped from the input, so it cannot be asked for. It can still be asked about.
  {
    keyword: 'required',
    type: 'object',
    before: 'propertyNames',
    compile: (names: string[], _, { errSchemaPath }) => requirer(names, !/\/(?:if|not)$/.test(errSchemaPath)),
  },
];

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

function requirer(names: string[], excusesReadOnly: boolean) {
  const check: { (object: Record<string, unknown>): boolean; errors?: Partial<ErrorObject>[] } = (object) => {
    const missing = names.filter(
      (name) => ownMember(object, name) === undefined && !(excusesReadOnly && wasReadOnly(object, name)),
    );
    check.errors = missing.map((missingProperty) => ({ keyword: 'required', params: { missingProperty } }));
    return !missing.length;
  };
  return check;
}
