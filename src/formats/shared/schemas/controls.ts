import type { RelationDescription } from '../../../model/api-documents';
import { isRootRelative } from '../../../urls/encode';

/** Whether the state has a key in every document, in some, or in none. */
export type Presence = 'always' | 'sometimes' | 'never';

/**
 * The names that controls may end up with, in a format where one whose name is taken moves on to the `next`.
 * Where the state or another control is there only sometimes, a control has several.
 */
export function possibleNames<Control>(
  wanted: readonly (readonly [name: string, control: Control])[],
  presenceOf: (name: string) => Presence,
  next: (name: string) => string,
): Map<Control, string[]> {
  const names = new Map(wanted.map(([, control]) => [control, [] as string[]]));
  // At most `count` of the controls that may arrive at a name do so in one document.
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

/** Whether it is sure to be linked under its `expandedRel`. A prefix may be one that we were not told of. */
export function isAlwaysLinked(relation: RelationDescription): boolean {
  const { link, expandedRel } = relation;
  return link?.required === true && !lacksOrigin(relation) && !/^[\w.-]+:(?!\/\/)/.test(expandedRel);
}

/** For a format that lists a rel's embeds and its other links together. `undefined` where the row decides. */
export function isListOfTargets({ link, embed }: RelationDescription): boolean | undefined {
  if (!link || !embed) return (link ?? embed)?.isList;
  return link.isList === true && embed.isList === true ? true : undefined;
}
