import { isDictionary, isList, isRecord, ownMember, put, valueAt, type Path } from '../../values/json';
import { blankIsNull } from './blanks';
import { HAS_DEFAULT } from '../shape/json-schema';
import type { StandardResult } from '../schema';
import type { Shape } from '../shape/shape';
import { pathOf } from '../check/standard-errors';

/*
 * A Standard Schema does more than its JSON Schema tells: it coerces, transforms and adds defaults. These two
 * functions hold it to the rules for forms all the same.
 */

/**
 * Validates, and does so again without the controls that were left empty if the schema refuses those. Only the
 * schema knows that a field which is drawn as text, such as a coerced date, is none. The value is changed.
 */
export function validateFilledIn<T>(
  run: () => StandardResult | Promise<StandardResult>,
  value: unknown,
  shape: Shape,
  how: { readonly fromText: boolean; readonly partial: boolean },
  finish: (result: StandardResult) => T,
): T | Promise<T> {
  const validate = <R>(next: (result: StandardResult) => R | Promise<R>) => {
    const result = run();
    return 'then' in result ? result.then(next) : next(result);
  };
  return validate((first) => {
    const cleared = first.issues?.filter((issue) => clearBlank(value, pathOf(issue), shape, how));
    return cleared?.length ? validate(finish) : finish(first);
  });
}

/** Tells whether there was an empty control at the path. */
function clearBlank(
  value: unknown,
  path: Path,
  root: Shape,
  { fromText, partial }: { readonly fromText: boolean; readonly partial: boolean },
): boolean {
  const name = path.at(-1);
  if (typeof name !== 'string' || valueAt(value, path) !== '') return false;
  const holder = valueAt(value, path.slice(0, -1));
  const parent = root.at(path.slice(0, -1));
  const field = parent?.properties.get(name);
  if (!parent || !field || !isRecord(holder)) return false;
  // In JSON an empty string for a text field is deliberate.
  if (!fromText && !field.nullable && field.types.length && field.text('format') === undefined) return false;
  const isRequired = parent.requires(name);
  const isInList = path.some((step) => typeof step === 'number');
  if (blankIsNull(field, isRequired, partial && !isInList)) put(holder, name, null);
  else if (isRequired) return false;
  else Reflect.deleteProperty(holder, name);
  return true;
}

/** Drops read-only members and, from a partial submission, the defaults that the client did not send. */
export function prune(output: unknown, input: unknown, shape: Shape | undefined, partial: boolean): unknown {
  if (!shape || typeof output !== 'object') return output;
  if (isList(output) && isList(input)) {
    const items = output.map((item, index) => prune(item, input[index], shape.member(index), false));
    return items.some((item, index) => item !== output[index]) ? items : output;
  }
  if (!isRecord(input) || !isDictionary(output)) return output;
  // A transform may have made an instance, whose private fields no copy would have, so copying is the exception.
  let copy: Record<string, unknown> | undefined;
  for (const name of Object.keys(output)) {
    const member = shape.member(name);
    if (!member) continue;
    const value = output[name];
    if (
      member.readOnly ||
      (partial && !Object.hasOwn(input, name) && isFilledIn(value, member, input, shape))
    ) {
      Reflect.deleteProperty((copy ??= { ...output }), name);
    } else if (typeof value === 'object') {
      const pruned = prune(value, ownMember(input, name), member, partial);
      if (pruned !== value) put((copy ??= { ...output }), name, pruned);
    }
  }
  return copy ? Object.setPrototypeOf(copy, Object.getPrototypeOf(output) as object | null) : output;
}

/** `.transform((id) => id ?? null)` is a default too, unless the schema has renamed some other member to this one. */
function isFilledIn(value: unknown, field: Shape, input: object, parent: Shape): boolean {
  return hasDefault(field) || (value === null && Object.keys(input).every((name) => parent.member(name)));
}

export const hasDefault = (shape: Shape): boolean => shape.default !== undefined || shape.has(HAS_DEFAULT);
