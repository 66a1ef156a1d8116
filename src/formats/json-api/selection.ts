import { queryPairs } from '../../urls/query';
import type { RenderContext } from '../formatter';
import { toMemberName } from './names';

/** What a client of the protocol has asked a document to hold. */
export interface Selection {
  /** The URL that gave the document, with its query. Only that of a GET can be fetched again. */
  readonly self: string | undefined;
  /** The paths of the rels to include, such as `comments` and `comments.author`. */
  readonly paths: ReadonlySet<string>;
  /** Whether the query has `include`, in which case the document has `included` even if that is empty. */
  readonly hasInclude: boolean;
  /** The only fields to write, by type. The router has narrowed the state already, but not the relationships. */
  readonly fieldsets: ReadonlyMap<string, ReadonlySet<string>>;
}

/** `undefined` unless `resourceRouter` answers under the protocol. It has then checked the query. */
export function selectionOf({ embeds, url, method }: RenderContext): Selection | undefined {
  if (!embeds) return undefined;
  const fieldsets = new Map<string, Set<string>>();
  let hasInclude = false;
  for (const [parameter, value] of queryPairs(url)) {
    hasInclude ||= /^include(?:\[\d*\])?$/.test(parameter);
    const type = /^fields\[([^\]]+)\]/.exec(parameter)?.[1];
    if (type === undefined) continue;
    const names = fieldsets.get(toMemberName(type)) ?? new Set();
    for (const name of value.split(',')) if (name.trim()) names.add(toMemberName(name.trim()));
    fieldsets.set(toMemberName(type), names);
  }
  return { self: method === 'GET' ? url : undefined, paths: embeds, hasInclude, fieldsets };
}
