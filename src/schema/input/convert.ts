import { isDictionary, isList, put, type Members } from '../../values/json';
import { blankIsNull, clearsMember, isBlank } from './blanks';
import { nestBracketedNames } from './bracketed-names';
import { fromControl, withoutSelection } from './controls';
import { EMPTIED, type Conversion } from './conversion';
import { nestDottedNames } from './dotted-names';
import { fromFileControl, isFile } from './files';
import { isKept, layoutOf, type NamedField } from './layout';
import { MAX_INPUT_DEPTH, tooDeep } from './parse-json';
import { byBranch } from '../shape/branches';
import type { Shape } from '../shape/shape';
import { fieldMeantBy } from './spelling';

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
  if (shape?.file && rules.takesFiles && value !== null) {
    return walk.expectFile(value, shape.file);
  }
  if (typeof value === 'string' && shape && value.length > shape.longestText) walk.hasLongText = true;
  if (typeof value !== 'object' || value === null) return value;
  // Dotted names and JSON in a string nest deeper than the body did.
  if (path.length >= MAX_INPUT_DEPTH) throw tooDeep();
  if (!shape) return value;
  if (isList(value)) {
    // A list is replaced whole, so its items are complete even in a PATCH.
    return value.map((item, index) => convertAt(index, item, shape.member(index), false, walk));
  }
  if (isDictionary(value)) return convertObject(value, byBranch(value, shape, partial), partial, walk);
  if (isFile(value) && shape.types.length && !shape.file) walk.unwantedFile();
  return value;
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

function convertObject(given: Members, shape: Shape, partial: boolean, walk: Conversion): Members {
  const layout = layoutOf(shape);
  const { fields } = layout;
  const { accepts } = walk.rules;
  let result = given;
  for (const name in given) {
    if (isKept(given[name], fields.get(name))) continue;
    result = convertMembers(given, shape, partial, walk);
    break;
  }
  if (!accepts) return result;
  for (const { name, value } of partial ? [] : layout.defaults(accepts)) {
    if (Object.hasOwn(result, name)) continue;
    if (result === given) result = Object.assign({}, given);
    put(result, name, typeof value === 'object' ? structuredClone(value) : value);
  }
  if (layout.hasReadOnly) shapes.set(result, shape);
  return result;
}

function convertMembers(given: Members, shape: Shape, partial: boolean, walk: Conversion): Members {
  const { fields } = layoutOf(shape);
  const hasPaths = Object.keys(given).some((name) => !fields.has(name) && /[.[]/.test(name));
  const input = hasPaths
    ? nestDottedNames(nestBracketedNames(given, shape, walk), shape, partial, walk)
    : given;
  const result: Members = {};
  for (const name in input) {
    const field = fields.get(name);
    let value = input[name];
    if (!field) value = convertOther(name, input, shape, partial, walk);
    else if (!isKept(value, field)) value = convertField(name, value, field, partial, walk);
    if (value !== undefined) put(result, name, value);
  }
  return result;
}

/** `undefined` leaves the field out. */
function convertField(name: string, given: unknown, field: NamedField, partial: boolean, walk: Conversion) {
  const { shape, isRequired, isCommon } = field;
  const { fromText, accepts, isPatch, takesFiles } = walk.rules;
  if (shape.readOnly && walk.rules.shown) return given;
  if (shape.readOnly && (accepts || !isRequired)) return undefined;
  if (takesFiles && shape.takesFiles) {
    const files = fromFileControl(given, shape);
    return files === undefined ? undefined : convertAt(name, files, shape, partial, walk);
  }
  const value = withoutSelection(given, shape);
  // A union's form has the fields of every branch, and those of the others come back empty.
  const isEmpty = isBlank(value, shape, fromText) || (value === '' && fromText && !isCommon);
  if (isEmpty && walk.wasEmpty(name)) return walk.shownAt(name) ?? undefined;
  const isMerged = isPatch && partial;
  if (!isEmpty || (isMerged && isDictionary(value)) || (partial && clearsMember(value, shape))) {
    return convertAt(name, value, shape, partial, walk);
  }
  if (isMerged) return shape.secret ? undefined : EMPTIED;
  if (blankIsNull(shape, isRequired, partial || walk.hadValue(name))) return null;
  return isRequired ? convertAt(name, value, shape, partial, walk) : undefined;
}

function convertOther(name: string, input: Members, shape: Shape, partial: boolean, walk: Conversion) {
  const member = shape.member(name);
  if (member?.readOnly && (walk.rules.accepts || !shape.requires(name))) return undefined;
  const meant = shape.properties.size ? fieldMeantBy(name, shape) : undefined;
  if (meant !== undefined && !Object.hasOwn(input, meant)) walk.misspelt(name, meant, input[name]);
  return convertAt(name, input[name], member, partial, walk);
}
