import type { Expected } from '../../schema/input/expected';

/*
 * A link or an embedded resource in a request's document is a control, and no input, unless the schema has a
 * field of its name. `isFetched` says that the document is one of ours, sent back. It must still pass then, so
 * a control that its field could never hold stays a control. In any other document the schema refuses it.
 */

export interface Related {
  readonly href: string | undefined;
  /** Absent for a bare link. */
  readonly readState?: ((expected: Expected | undefined) => Record<string, unknown>) | undefined;
}

/** The address for a text field, the state for an object, or `undefined` for what stays a control. */
export function relatedValue(
  { href, readState }: Related,
  expected: Expected | undefined,
  isFetched: boolean,
): unknown {
  const state = href === undefined || takes(expected, 'object') ? readState?.(expected) : undefined;
  if (state && Object.keys(state).length && takes(expected, 'object')) {
    return isFetched ? withoutExtras(state, expected) : state;
  }
  if (!isFetched) return href ?? state;
  return href !== undefined && (expected?.takesUrl(href) ?? true) ? href : undefined;
}

/** The value for all that a document has under one rel. Formats differ on whether one item makes a list. */
export function relationValue<Item>(
  items: readonly Item[],
  isList: boolean,
  expected: Expected | undefined,
  isFetched: boolean,
  valueOf: (item: Item, expected: Expected | undefined) => unknown,
): unknown {
  const wantsList = expected?.types.length ? expected.types.includes('array') : isList;
  const [first] = items;
  if (!wantsList && items.length === 1 && first !== undefined) return valueOf(first, expected);
  if (!wantsList && isFetched) return undefined;
  const values = items.map((item, index) => valueOf(item, expected?.member(index)));
  return values.includes(undefined) ? undefined : values;
}

/** Adds the relations that the schema asks for, from formats that list their links with a rel on each. */
export function withRelations(
  state: Record<string, unknown>,
  all: readonly (Related & { readonly rel: unknown })[],
  expected: Expected,
  isFetched: boolean,
): Record<string, unknown> {
  const byRel = new Map<string, Related[]>();
  for (const related of all) {
    const { rel } = related;
    if (typeof rel !== 'string' || !isAsked(rel, state, expected)) continue;
    if (!byRel.get(rel)?.push(related)) byRel.set(rel, [related]);
  }
  const asked = [...byRel].map(([rel, items]): [string, unknown] => [
    rel,
    relationValue(items, items.length > 1, expected.member(rel), isFetched, (item, inner) =>
      relatedValue(item, inner, isFetched),
    ),
  ]);
  return { ...state, ...Object.fromEntries(asked.filter(([, value]) => value !== undefined)) };
}

/** Whether the schema has a field of this name that the state leaves open. */
export function isAsked(name: string, state: object, expected: Expected | undefined): boolean {
  return expected?.names(name) === true && !Object.hasOwn(state, name);
}

export function takes(expected: Expected | undefined, type: string): boolean {
  return !expected?.types.length || expected.types.includes(type);
}

/** An embedded resource shows more than its owner's form takes, such as its id. */
export function withoutExtras(state: Record<string, unknown>, expected: Expected | undefined): object {
  if (!expected?.isClosed) return state;
  return Object.fromEntries(Object.entries(state).filter(([name]) => expected.member(name)));
}
