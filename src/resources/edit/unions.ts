import { EMPTIED } from '../../schema/input/conversion';
import { unionOf } from '../../schema/shape/parts';
import type { Shape } from '../../schema/shape/shape';
import { isDictionary, type Members } from '../../values/json';
import { memoByObject } from '../../values/memo';

/** Each branch of a union by itself, without the members of the others. Empty for any other shape. */
export const branchesOf = memoByObject((shape: Shape): readonly Shape[] =>
  shape.parts.flatMap((part) => unionOf(part)?.branches.map((branch) => shape.withParts(branch)) ?? []),
);

/** The first branch of a union of objects that can hold this one. */
export function branchFor(union: Shape, object: Members): Shape | undefined {
  return branchesOf(union).find((branch) => holds(branch, union, object));
}

/** The branch that `sent` moves a union to. `undefined` if it can stay in the branch of `current`. */
export function newBranch(union: Shape, sent: Members, current: unknown): Shape | undefined {
  if (!isDictionary(current)) return undefined;
  const fitting = branchesOf(union).filter((branch) => holds(branch, union, sent));
  return fitting.some((branch) => holds(branch, union, current)) ? undefined : fitting[0];
}

/** Whether the branch has each of the object's members that any branch has, and agrees with its discriminator. */
function holds(branch: Shape, union: Shape, object: Members): boolean {
  if (!branch.types.includes('object')) return false;
  return Object.entries(object).every(([name, value]) => {
    if (value === null || value === EMPTIED || value === '' || !union.properties.has(name)) return true;
    const member = branch.member(name);
    if (!member) return union.common.properties.has(name);
    return member.choices?.some((choice) => choice.value === value) ?? true;
  });
}
