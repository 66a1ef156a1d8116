import { isDictionary, isList, put, type Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { blankIsNull, clearsMember, isBlank } from './blanks';
import { nestBracketedNames } from './bracketed-names';
import { fromControl, withoutSelection } from './controls';
import type { Conversion } from './conversion';
import { nestDottedNames } from './dotted-names';
import { EMPTIED } from './merge';
import { MAX_INPUT_DEPTH, tooDeep } from './parse-json';
import type { Shape } from '../shape/shape';
import { fieldMeantBy } from './spelling';

type Members = Record<string, unknown>;

interface NamedField {
  readonly shape: Shape;
  readonly isRequired: boolean;
  /** False for a field that only the branches of a union have. */
  readonly isCommon: boolean;
}

/** What converting an object needs from its shape, found once. */
const layoutOf = memoByObject((shape: Shape) => {
  const common = shape.common.properties;
  const fields = new Map<string, NamedField>();
  const defaults: [name: string, value: Json][] = [];
  for (const [name, field] of shape.properties) {
    fields.set(name, { shape: field, isRequired: shape.requires(name), isCommon: common.has(name) });
    const value = field.readOnly ? undefined : common.get(name)?.default;
    if (value !== undefined) defaults.push([name, value]);
  }
  return { fields, defaults, hasReadOnly: [...shape.properties.values()].some((field) => field.readOnly) };
});

const shapes = new WeakMap<object, Shape>();

/** Whether `convert` would have dropped this member of an object that it made. */
export function wasReadOnly(object: object, name: string): boolean {
  return shapes.get(object)?.member(name)?.readOnly === true;
}

/**
 * Undoes what a form does to values, and nothing else. The input is not changed. A partial value changes only
 * the members that it names, so it gets no defaults.
 */
export function convert(
  input: unknown,
  shape: Shape | undefined,
  partial: boolean,
  walk: Conversion,
): unknown {
  const { path, rules } = walk;
  const value = shape && path.length ? fromControl(input, shape, rules.fromText) : input;
  if (typeof value !== 'object' || value === null) return value;
  // Dotted names and JSON in a string nest deeper than the body did.
  if (path.length >= MAX_INPUT_DEPTH) throw tooDeep();
  if (!shape) return value;
  // A list is replaced whole, so its items are complete even in a PATCH.
  if (isList(value))
    return value.map((item, index) => convertAt(index, item, shape.member(index), false, walk));
  return isDictionary(value) ? convertMembers(value, shape, partial, walk) : value;
}

function convertAt(
  step: string | number,
  value: unknown,
  shape: Shape | undefined,
  partial: boolean,
  walk: Conversion,
): unknown {
  walk.path.push(step);
  const converted = convert(value, shape, partial, walk);
  walk.path.pop();
  return converted;
}

function convertMembers(given: Members, shape: Shape, partial: boolean, walk: Conversion): Members {
  const { fields, defaults, hasReadOnly } = layoutOf(shape);
  const { isStandard } = walk.rules;
  let input = given;
  let names = Object.keys(input);
  if (names.some((name) => !fields.has(name) && /[.[]/.test(name))) {
    input = nestDottedNames(nestBracketedNames(input, shape, walk), shape, partial, walk);
    names = Object.keys(input);
  }
  const result: Members = {};
  for (const name of names) {
    const field = fields.get(name);
    const value = field
      ? convertField(name, input[name], field, partial, walk)
      : convertOther(name, input, shape, partial, walk);
    if (value !== undefined) put(result, name, value);
  }
  if (isStandard) return result;
  if (hasReadOnly) shapes.set(result, shape);
  for (const [name, value] of partial ? [] : defaults) {
    if (!Object.hasOwn(result, name))
      put(result, name, typeof value === 'object' ? structuredClone(value) : value);
  }
  return result;
}

/** `undefined` leaves the field out. */
function convertField(name: string, given: unknown, field: NamedField, partial: boolean, walk: Conversion) {
  const { shape, isRequired, isCommon } = field;
  const { fromText, isStandard, isPatch } = walk.rules;
  if (shape.readOnly && !(isStandard && isRequired)) return undefined;
  const value = withoutSelection(given, shape);
  // A union's form has the fields of every branch, and those of the others come back empty.
  const isEmpty = isBlank(value, shape, fromText) || (value === '' && fromText && !isCommon);
  const isMerged = isPatch && partial;
  if (!isEmpty || (isMerged && isDictionary(value)) || (partial && clearsMember(value, shape))) {
    return convertAt(name, value, shape, partial, walk);
  }
  if (isMerged) return shape.secret ? undefined : EMPTIED;
  if (blankIsNull(shape, isRequired, partial)) return null;
  return isRequired ? convertAt(name, value, shape, partial, walk) : undefined;
}

function convertOther(name: string, input: Members, shape: Shape, partial: boolean, walk: Conversion) {
  const member = shape.member(name);
  if (member?.readOnly && !(walk.rules.isStandard && shape.requires(name))) return undefined;
  const meant = shape.properties.size ? fieldMeantBy(name, shape) : undefined;
  if (meant !== undefined && !Object.hasOwn(input, meant)) walk.misspelt(name, meant, input[name]);
  return convertAt(name, input[name], member, partial, walk);
}
