import { EMPTIED } from '../../schema/input/conversion';
import type { Submission } from '../../schema/input/submission';
import type { Shape } from '../../schema/shape/shape';
import { isDictionary, ownMember, put, type Members } from '../../values/json';
import { branchesOf, branchFor, newBranch } from './unions';

/** Applies a PATCH to the values that were shown. */
export function applyPatch(
  current: Members,
  patch: unknown,
  shape: Shape,
  { replacesObjects }: Submission,
): unknown {
  const merged = merge(current, patch, shape);
  if (!replacesObjects || !isDictionary(patch) || !isDictionary(merged)) return merged;
  for (const [name, value] of Object.entries(patch)) {
    if (isDictionary(value) && Object.hasOwn(merged, name)) put(merged, name, withoutEmptied(value));
  }
  return merged;
}

/** A blank in an object that is replaced leaves its member out. */
function withoutEmptied(object: Members): Members {
  const kept = Object.entries(object).filter(([, value]) => value !== EMPTIED);
  return Object.fromEntries(
    kept.map(([name, value]) => [name, isDictionary(value) ? withoutEmptied(value) : value]),
  );
}

/** RFC 7396, except that `null` sets a nullable field to null. Neither argument is changed. */
function merge(current: unknown, patch: unknown, shape: Shape | undefined): unknown {
  if (!isDictionary(patch)) return patch;
  const result = isDictionary(current) ? { ...current } : {};
  for (const [name, value] of Object.entries(patch)) {
    const member = shape?.member(name);
    const old = ownMember(result, name);
    // An object whose controls were all emptied is removed, if the schema can do without it.
    const mayGo = () => member?.nullable === true || !shape?.requires(name);
    const isCleared =
      value === EMPTIED || (isEmptied(value) && mayGo() && (!isDictionary(old) || clearsAll(value, old)));
    if (value !== null && !isCleared) put(result, name, merge(old, value, member));
    else if (member?.nullable) put(result, name, null);
    else Reflect.deleteProperty(result, name);
  }
  if (shape && branchesOf(shape).length) dropOtherBranches(result, current, patch, shape);
  return result;
}

/** A patch that turns a card payment into a bank payment need not remove the card's number itself. */
function dropOtherBranches(merged: Members, current: unknown, patch: Members, union: Shape): void {
  const branch = newBranch(union, patch, current) ?? branchFor(union, merged);
  if (!branch) return;
  for (const name of union.properties.keys()) {
    if (!branch.member(name) && !union.common.properties.has(name)) Reflect.deleteProperty(merged, name);
  }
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
