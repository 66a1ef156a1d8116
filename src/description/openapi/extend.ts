import { isDictionary, isList, ownMember, put, valueAt } from '../../values/json';

/** The lists that are merged entry by entry, each with the members that identify an entry. */
const IDENTITIES = new Map([
  ['tags', ['name']],
  ['parameters', ['name', 'in', '$ref']],
]);

/**
 * Merges the user's `extend` (theirs) into the generated document (ours). Objects are merged member by member, and
 * tags and parameters by name. Any other value replaces ours.
 */
export function merge(ours: unknown, theirs: unknown, key = ''): unknown {
  if (theirs === undefined) return ours;
  if (isDictionary(ours) && isDictionary(theirs)) {
    // OpenAPI ignores the siblings of a `$ref`, so a reference and an inline object replace each other whole.
    if (theirs.$ref !== undefined || (ours.$ref !== undefined && theirs.content !== undefined)) return theirs;
    const merged = { ...ours };
    for (const [name, value] of Object.entries(theirs)) {
      put(merged, name, merge(ownMember(ours, name), value, name));
    }
    return merged;
  }
  const identity = IDENTITIES.get(key);
  if (!identity || !isList(ours) || !isList(theirs) || !theirs.every(isDictionary)) return theirs;
  const isSame = (one: unknown, other: unknown) =>
    identity.every((name) => valueAt(one, [name]) === valueAt(other, [name]));
  return [
    ...ours.map((entry) =>
      merge(
        entry,
        theirs.find((other) => isSame(entry, other)),
      ),
    ),
    ...theirs.filter((other) => !ours.some((entry) => isSame(entry, other))),
  ];
}
