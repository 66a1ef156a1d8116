import { isDeepStrictEqual } from 'node:util';
import { isPlainObject } from '../../values/copy';
import { isDictionary, ownMember, put, type Members } from '../../values/json';
import type { Comparison } from './compare';
import { restore } from './restore';
import type { Shown } from './shown';

/** What a form's handler gets of a submission. */
export interface Submitted {
  readonly input: unknown;
  /** The top-level fields that the client changed. `undefined` for a form that does not edit. */
  readonly changes: Members | undefined;
}

/** `output` is what the schema made of `comparison.value`. */
export function toInputAndChanges(
  { members, isChanged }: Comparison,
  output: unknown,
  shown: Shown,
  restated: readonly string[],
): Submitted {
  if (!members || !isDictionary(output)) return { input: output, changes: {} };
  const { shape } = shown.routed;
  const input: Members = {};
  const changes: Members = {};

  for (const name of Object.keys(output)) {
    const field = shape.member(name);
    const comparison = members.get(name);
    const stored = () => shown.stored(name, restated.includes(name));
    const value = output[name];
    if (comparison?.isChanged) {
      const old = stored();
      const result = restore(comparison, value, old, field);
      put(input, name, result);
      // A field that is left out gets its default, which may be what it has already.
      const isAsBefore =
        comparison.value === undefined &&
        isDeepStrictEqual(result, old.isOwn ? old.value : shown.values[name]);
      if (!isAsBefore) put(changes, name, result ?? emptyValue(result, comparison, field?.nullable));
    } else if (!field && !comparison) {
      // A transform of the whole object has derived this member from the others.
      put(input, name, value);
      if (isChanged && !isDeepStrictEqual(value, shown.stored(name, true).value)) put(changes, name, value);
    } else if (comparison?.value !== undefined && isShown(name, comparison, shown, field?.nullable)) {
      put(input, name, restore(comparison, value, stored(), field));
    } else if (shown.isArgument(name)) {
      put(input, name, value);
    }
  }

  for (const [name, comparison] of members) {
    if (comparison.isChanged && isRemoval(comparison) && !Object.hasOwn(output, name)) {
      put(changes, name, shape.member(name)?.nullable ? null : undefined);
    }
  }
  return { input: inPlaceOf(output, input), changes };
}

/** A control that was emptied may reach the schema as `""`, and is dropped there if the schema refuses that. */
const isRemoval = ({ value }: Comparison) => value === undefined || value === '';

/** Some libraries give `undefined` for an optional field that was left out. */
function emptyValue(result: unknown, comparison: Comparison, isNullable = false): unknown {
  return result === undefined && isNullable && isRemoval(comparison) ? null : result;
}

/** False where the validated value only stood in for one that the form did not show. */
function isShown(name: string, { value }: Comparison, { values }: Shown, isNullable = false): boolean {
  const shown = ownMember(values, name);
  return shown !== undefined && (shown !== null || value === null || isNullable);
}

/** A transform may have made an instance, whose private fields no copy would have, so copying is the exception. */
function inPlaceOf(output: object, input: Members): unknown {
  const prototype = Object.getPrototypeOf(output) as object | null;
  if (isPlainObject(output)) return input;
  return isDeepStrictEqual({ ...output }, input) ? output : Object.setPrototypeOf(input, prototype);
}
