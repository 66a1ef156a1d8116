import { isRecord, ownMember, toList, type Members } from '../../values/json';
import { memoByObject } from '../../values/memo';
import type { JsonSchema } from '../schema';
import { keyword, propertyNames, propertyNodes, requiredNames, unionOf } from './parts';
import type { Shape } from './shape';

/** One alternative that an object may take. */
interface Branch {
  /** The members that have listed values in this branch, such as a discriminator, with those values as text. */
  readonly tags: readonly (readonly [name: string, texts: ReadonlySet<string>])[];
  readonly required: readonly unknown[];
  /** The whole object's shape, with this branch's schemas for the members that it describes. */
  readonly shape: Shape;
}

/**
 * The shape of an object by the branch that it takes, of a union or of `if`/`then`. In `{ by: 'id', value: '3' }`,
 * `by` tells whether `value` is text or an integer. Where no single branch fits, the shape stays as it is.
 */
export function byBranch(object: Members, shape: Shape, isPartial = false): Shape {
  const branches = branchesOf(shape);
  if (!branches.length) return shape;
  const isGiven = (name: unknown) => (ownMember(object, String(name)) ?? '') !== '';
  const hasTag = ([name, texts]: Branch['tags'][number]) => {
    const [value] = toList(ownMember(object, name));
    // An object cannot be a tag, and may be too deep to write out.
    if (isGiven(name) && typeof value === 'object') return false;
    return !isGiven(name) || texts.has(typeof value === 'string' ? value : JSON.stringify(value));
  };
  const tagged = branches.filter(({ tags }) => tags.every(hasTag));
  const isDecided = tagged.length === 1 && tagged[0]?.tags.some(([name]) => isGiven(name));
  if (isDecided) return tagged[0]?.shape ?? shape;
  // A partial object may lack any member, and a name such as `address.city` hides the member that it gives.
  if (isPartial || Object.keys(object).some((name) => /[.[]/.test(name))) return shape;
  const fitting = tagged.filter(({ required }) => required.every(isGiven));
  return (fitting.length === 1 ? fitting[0]?.shape : undefined) ?? shape;
}

const branchesOf = memoByObject((shape: Shape): readonly Branch[] => {
  const { parts } = shape;
  const toBranch = (test: readonly JsonSchema[], narrowed: readonly JsonSchema[]): Branch => ({
    tags: [...shape.withParts(test).properties].flatMap(([name, { choices }]) =>
      choices ? [[name, new Set(choices.map(({ value }) => String(value)))] as const] : [],
    ),
    required: requiredNames(test),
    shape: shape.withParts(narrowed),
  });
  const union = parts.find(unionOf);
  if (union && propertyNames([union]).length) {
    return (unionOf(union)?.branches ?? []).map((branch) => {
      const own = propertyNames(branch).map(
        (name) => [name, { allOf: propertyNodes(branch, name) }] as const,
      );
      const merged = {
        ...union,
        properties: { ...(union.properties as Members), ...Object.fromEntries(own) },
      };
      return toBranch(branch, parts.with(parts.indexOf(union), merged));
    });
  }
  return parts.flatMap(({ if: test, then }) => {
    if (!isTagTest(test) || !isRecord(then)) return [];
    const declared = keyword([then], 'properties')
      .filter(isRecord)
      .flatMap(Object.entries<unknown>);
    const properties = Object.fromEntries(declared.filter(([name]) => shape.properties.has(name)));
    const branch = toBranch([test], [...parts, { properties }]);
    return [{ ...branch, required: propertyNames([test]) }];
  });
});

/** Whether an `if` asks only for listed values of members, as `{ properties: { by: { const: 'id' } } }` does. */
function isTagTest(test: unknown): test is JsonSchema {
  if (!isRecord(test) || !isRecord(test.properties)) return false;
  const isListed = (member: unknown) => isRecord(member) && ('const' in member || 'enum' in member);
  return (
    Object.keys(test).every((name) => ['type', 'properties', 'required'].includes(name)) &&
    Object.values(test.properties).every(isListed) &&
    requiredNames([test]).every((name) => propertyNames([test]).includes(String(name)))
  );
}
