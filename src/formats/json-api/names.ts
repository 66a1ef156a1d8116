import { put, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';

/** The URL-safe names, which are all that the official schema accepts. */
const isMemberName = memoByText((name) => /^[a-z\d](?:[\w-]*[a-z\d])?$/i.test(name));

/** The nearest legal name for a rel or a type. */
export const toMemberName = memoByText((name) =>
  isMemberName(name) ? name : (name.match(/[a-z\d]+/gi)?.join('-') ?? 'resource'),
);

/** JSON:API has no escape for a name: even a leading underscore is illegal. Such state goes in `meta.state`. */
export const isAttributeName = (key: string): boolean => isMemberName(key) && key !== 'id' && key !== 'type';

export const isMetaName = (key: string): boolean => isMemberName(key) && key !== 'state' && key !== 'links';

/** State as a `meta` object, with what cannot be named there under `state`. */
export function toMeta(state: JsonObject, links?: object): object | undefined {
  const meta: Record<string, unknown> = {};
  let rest: Record<string, unknown> | undefined;
  for (const [key, value] of Object.entries(state)) {
    put(isMetaName(key) ? meta : (rest ??= {}), key, value);
  }
  return links || Object.keys(state).length ? { ...meta, state: rest, links } : undefined;
}
