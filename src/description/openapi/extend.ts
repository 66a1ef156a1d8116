import { isDictionary, isList, ownMember, put, valueAt } from '../../values/json';

/** The lists whose entries have names, with what tells one entry from another. */
const IDENTITIES = new Map([
  ['tags', ['name']],
  ['parameters', ['name', 'in', '$ref']],
]);

/** Objects are merged member by member, and tags and parameters by name. Any other value replaces ours. */
export function merge(ours: unknown, theirs: unknown, key = ''): unknown {
  if (theirs === undefined) return ours;
  if (isDictionary(ours) && isDictionary(theirs)) {
    // Nothing that stands beside a reference counts, so one that is given replaces all that was there.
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
