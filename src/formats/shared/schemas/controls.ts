import type { RelationDescription } from '../../../model/api-documents';
import { isRootRelative } from '../../../urls/encode';

/** Whether the state has a key in every document, in some, or in none. */
export type Presence = 'always' | 'sometimes' | 'never';

/**
 * The keys that each link, embed or form may be written under, in a format that renames one whose name is taken, by
 * `next`. A control has several possible keys where a state key or another control is only sometimes present.
 */
export function possibleNames<Control>(
  wanted: readonly (readonly [name: string, control: Control])[],
  presenceOf: (name: string) => Presence,
  next: (name: string) => string,
): Map<Control, string[]> {
  const names = new Map(wanted.map(([, control]) => [control, [] as string[]]));
  // For each name, the controls that may want it, and the most of them that can be in one document.
  const queues = new Map<string, { controls: Set<Control>; count: number }>();
  const arrive = (name: string, controls: Iterable<Control>, count: number) => {
    const queue = queues.get(name);
    queues.set(name, {
      controls: new Set([...(queue?.controls ?? []), ...controls]),
      count: (queue?.count ?? 0) + count,
    });
  };
  for (const [name, control] of wanted) arrive(name, [control], 1);
  // A map is iterated as it grows, and a name that is reached again is queued again.
  const served = new Set<string>();
  for (const [name, { controls, count }] of queues) {
    queues.delete(name);
    const presence = presenceOf(name);
    for (const control of presence === 'always' ? [] : controls) {
      const known = names.get(control);
      if (!known?.includes(name)) known?.push(name);
    }
    const moving = presence === 'never' && !served.has(name) ? count - 1 : count;
    if (moving) arrive(next(name), controls, moving);
    served.add(name);
  }
  return names;
}

/** Whether the rel is expanded with the request's origin, so that only its ending is known. */
export const lacksOrigin = ({ rel, expandedRel }: RelationDescription): boolean =>
  rel !== expandedRel && isRootRelative(expandedRel);

/**
 * Whether every document has the link under its `expandedRel`. A CURIE that the description does not know may be
 * expanded to another name.
 */
export function isAlwaysLinked(relation: RelationDescription): boolean {
  const { link, expandedRel } = relation;
  return link?.required === true && !lacksOrigin(relation) && !/^[\w.-]+:(?!\/\/)/.test(expandedRel);
}

/** For a format that lists a rel's embeds and its other links together. `undefined` where the row decides. */
export function isListOfTargets({ link, embed }: RelationDescription): boolean | undefined {
  if (!link || !embed) return (link ?? embed)?.isList;
  return link.isList === true && embed.isList === true ? true : undefined;
}
