import { isRecord, toList, type Members } from '../../values/json';

/** A resource as a client finds it in a document, whatever the format. Hrefs are as they were written. */
export interface Entity {
  readonly self: string | undefined;
  readonly state: Members;
  readonly links: readonly EntityLink[];
  readonly embedded: ReadonlyMap<string, readonly Entity[]>;
  readonly forms: readonly EntityForm[];
  /** The members, if it is a collection. */
  readonly members: readonly Entity[] | undefined;
  /** The size of the whole collection, where the format has a place for it outside the state. */
  readonly total?: unknown;
}

export interface EntityLink {
  readonly rel: string;
  readonly href: string;
  readonly templated?: boolean;
}

export interface EntityForm {
  readonly name: string;
  readonly method: string;
  readonly target: string;
  readonly contentType: string;
  readonly fields: readonly EntityField[];
}

export interface EntityField {
  /** One step in a format with dotted names, and several in one that nests. */
  readonly path: readonly string[];
  /** What the field starts with. `undefined` if it is empty. */
  readonly value: unknown;
  readonly required?: boolean;
  /** The format's own word, such as `number`, `email` or `file`. */
  readonly type?: string | undefined;
  readonly isList?: boolean;
  readonly choices?: readonly unknown[] | undefined;
  /** A collection that has the choices, and the key of a member's state to submit. */
  readonly choiceSource?: { readonly href: string; readonly key: string } | undefined;
  /** Constraints, as JSON Schema's keywords. */
  readonly constraints?: Members;
}

export const nameOf = (field: EntityField): string => field.path.join('.');
export const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
export const recordOf = (value: unknown): Members => (isRecord(value) ? value : {});
export const recordsIn = (value: unknown): Members[] => toList(value).filter(isRecord);
export const hrefOf = (links: readonly EntityLink[], rel: string): string | undefined =>
  links.find((link) => link.rel === rel && !link.templated)?.href;

/** The entity, and every one that is embedded in it at any depth. */
export function entitiesIn(entity: Entity): Entity[] {
  return [entity, ...[...entity.embedded.values()].flat().flatMap(entitiesIn)];
}

/**
 * The members of a resource in HAL or Siren, which do not say what is a collection. It is one if it embeds `item`, if
 * it is paged, or if it embeds a list and its own state is no more than counts.
 */
export function guessMembers(
  state: Members,
  links: readonly EntityLink[],
  lists: ReadonlyMap<string, readonly Entity[]>,
): readonly Entity[] | undefined {
  const candidates = [...lists.values()];
  const members = candidates.find(({ length }) => length === state.count) ?? candidates.at(-1);
  if ('id' in state) return undefined;
  if (lists.has('item')) return lists.get('item');
  const isPaged = links.some(({ rel }) => ['first', 'next', 'prev'].includes(rel));
  if (isPaged && state.count === 0) return [];
  return isPaged || Object.values(state).every((value) => typeof value === 'number') ? members : undefined;
}
