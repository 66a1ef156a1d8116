import { isDictionary, isList, isRecord, ownMember, valueAt, type Path } from '../../values/json';
import { HAS_DEFAULT } from '../shape/json-schema';
import type { StandardResult, StandardSchema } from '../schema';
import type { Shape } from '../shape/shape';
import { pathOf } from '../check/standard-violations';

/*
 * A Standard Schema does more than its JSON Schema tells: it coerces, transforms and adds defaults. These two
 * functions hold it to the rules for forms all the same.
 */

/**
 * Validates, and does so again without the optional controls that were left empty if the schema refuses those.
 * Only the schema knows that a field which is drawn as text, such as a coerced date, is none.
 */
export function validateFilledIn<T>(
  schema: StandardSchema,
  value: unknown,
  shape: Shape,
  fromText: boolean,
  finish: (result: StandardResult, value: unknown) => T,
): T | Promise<T> {
  const validate = <R>(input: unknown, next: (result: StandardResult) => R | Promise<R>) => {
    const result = schema['~standard'].validate(input);
    return 'then' in result ? result.then(next) : next(result);
  };
  return validate(value, (first) => {
    const blanks = (first.issues ?? [])
      .map(pathOf)
      .filter((path) => isLeftEmpty(value, path, shape, fromText));
    if (!blanks.length) return finish(first, value);
    const filledIn = structuredClone(value);
    for (const path of blanks) {
      Reflect.deleteProperty(valueAt(filledIn, path.slice(0, -1)) as object, String(path.at(-1)));
    }
    return validate(filledIn, (second) => finish(second, filledIn));
  });
}

function isLeftEmpty(value: unknown, path: Path, root: Shape, fromText: boolean): boolean {
  const name = path.at(-1);
  if (typeof name !== 'string' || valueAt(value, path) !== '') return false;
  const parent = root.at(path.slice(0, -1));
  const field = parent?.properties.get(name);
  // In JSON an empty string for a text field is deliberate.
  return field !== undefined && !parent?.requires(name) && (fromText || !field.types.length);
}

/** Drops read-only members and, from a partial submission, the defaults that the client did not send. */
export function prune(output: unknown, input: unknown, shape: Shape | undefined, partial: boolean): unknown {
  if (!shape) return output;
  if (isList(output) && isList(input)) {
    return output.map((item, index) => prune(item, input[index], shape.member(index), partial));
  }
  if (!isRecord(input) || !isDictionary(output)) return output;
  const members = Object.entries(output).flatMap(([name, value]): [string, unknown][] => {
    const member = shape.member(name);
    if (!member) return [[name, value]];
    const hasDefault = member.default !== undefined || member.has(HAS_DEFAULT);
    if (member.readOnly || (partial && hasDefault && !Object.hasOwn(input, name))) return [];
    return [[name, prune(value, ownMember(input, name), member, partial)]];
  });
  const isChanged =
    members.length < Object.keys(output).length || members.some(([name, value]) => value !== output[name]);
  // A transform may have made an instance, whose private fields no copy would have.
  if (!isChanged) return output;
  return Object.setPrototypeOf(Object.fromEntries(members), Object.getPrototypeOf(output) as object | null);
}
