import { put, type Json, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';

/** The URL-safe names, which are all that the official schema accepts. */
const isMemberName = memoByText((name) => /^[a-z\d](?:[\w-]*[a-z\d])?$/i.test(name));

/** The nearest legal name for a rel or a type. */
export const toMemberName = memoByText((name) =>
  isMemberName(name) ? name : (name.match(/[a-z\d]+/gi)?.join('-') ?? 'resource'),
);

export interface SplitState {
  readonly legal: Record<string, Json>;
  readonly rest: Record<string, Json> | undefined;
}

/** JSON:API has no escape for a name: even a leading underscore is illegal. So such state goes elsewhere. */
export function splitState(state: JsonObject, reserved: readonly string[]): SplitState {
  const legal: Record<string, Json> = {};
  let rest: Record<string, Json> | undefined;
  for (const key in state) {
    put(isMemberName(key) && !reserved.includes(key) ? legal : (rest ??= {}), key, state[key] ?? null);
  }
  return { legal, rest };
}

/** State as a `meta` object, with what cannot be named there under `state`. */
export function toMeta(state: JsonObject, links?: object): object | undefined {
  const { legal, rest } = splitState(state, ['state', 'links']);
  return links || Object.keys(state).length ? { ...legal, state: rest, links } : undefined;
}
