import { isDeepStrictEqual } from 'node:util';
import { isDictionary, isList, ownMember, put, valueAt, type Path } from '../../values/json';
import type { Shape } from '../shape/shape';

/** In a patch, a control that was left empty. It does what `null` does, but makes no object to hold it. */
export const EMPTIED = Symbol('emptied');

/** RFC 7396, except that `null` sets a nullable field to null. Neither argument is changed. */
export function merge(current: unknown, patch: unknown, shape: Shape | undefined): unknown {
  if (!isDictionary(patch)) return patch;
  const result = isDictionary(current) ? { ...current } : {};
  for (const [name, value] of Object.entries(patch)) {
    const member = shape?.member(name);
    const old = ownMember(result, name);
    // A group is removed with its last value, if the schema can do without it.
    const mayGo = member?.nullable === true || !shape?.requires(name);
    const isCleared =
      value === EMPTIED || (isEmptied(value) && mayGo && (!isDictionary(old) || clearsAll(value, old)));
    if (value !== null && !isCleared) put(result, name, merge(old, value, member));
    else if (member?.nullable) put(result, name, null);
    else Reflect.deleteProperty(result, name);
  }
  return result;
}

function isEmptied(value: unknown): boolean {
  if (!isDictionary(value)) return value === EMPTIED;
  const members = Object.values(value);
  return members.length > 0 && members.every(isEmptied);
}

function clearsAll(patch: unknown, old: Record<string, unknown>): boolean {
  if (!isDictionary(patch)) return true;
  return Object.entries(old).every(([name, value]) => {
    const change = ownMember(patch, name);
    return value === null || (change !== undefined && (!isDictionary(value) || clearsAll(change, value)));
  });
}

/**
 * Leaves out what only repeats the current values and could not pass the schema: a member that it has no place
 * for, the `null` that a database gives for an optional field, and the name or URL that stands for a stored file.
 */
export function withoutRestated(
  value: unknown,
  current: () => unknown,
  shape: Shape | undefined,
  path: Path = [],
): unknown {
  if (!shape) return value;
  if (isJsonText(value)) {
    // A field that takes any JSON would take the text that a form made of its value for a new value.
    const old = valueAt(current(), path);
    return value === JSON.stringify(old) ? old : value;
  }
  const inside = (member: unknown, step: string | number) =>
    typeof member === 'object' || isJsonText(member)
      ? withoutRestated(member, current, shape.member(step), [...path, step])
      : member;
  if (isList(value)) return value.map(inside);
  if (!isDictionary(value)) return value;
  const result: Record<string, unknown> = {};
  for (const name of Object.keys(value)) {
    const given = value[name];
    const member = shape.member(name);
    const hasNoPlace = member
      ? cannotHold(member, given)
      : shape.isClosed || (!path.length && shape.properties.size > 0);
    if (!hasNoPlace || !isDeepStrictEqual(given, valueAt(current(), [...path, name]))) {
      put(result, name, inside(given, name));
    }
  }
  return result;
}

const isJsonText = (value: unknown) => typeof value === 'string' && /^[[{]/.test(value);

/** A database gives `null` for an optional field, and a stored file is not the upload that it came from. */
function cannotHold(field: Shape, stored: unknown): boolean {
  return stored === null ? !field.nullable && field.types.length > 0 : field.takesFiles;
}
