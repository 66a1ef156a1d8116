import { isList, isRecord, valueAt } from '../../values/json';
import type { RenderContext } from '../formatter';
import { notADocument } from '../shared/unreadable';

export function readJsonApi(document: unknown, { method }: RenderContext): unknown {
  const data = valueAt(document, ['data']);
  if (!isRecord(data) || !isRecord(data.attributes ?? {})) {
    throw notADocument('JSON:API', 'one resource object in "data", with its state in "attributes"');
  }
  const members = (...path: string[]) => {
    const value = valueAt(data, path);
    return isRecord(value) ? Object.entries(value) : [];
  };
  // Outside a creation, the id only repeats the request's URL.
  const isNew = method === 'POST' && data.id !== undefined && data.links === undefined;
  const relationships = members('relationships').flatMap(([name, relationship]): [string, unknown][] =>
    isLinkage(relationship) ? [[name, toIds(relationship.data)]] : [],
  );
  return Object.fromEntries([
    ...(isNew ? [['id', data.id] as const] : []),
    ...relationships,
    ...members('meta', 'state'),
    ...members('attributes'),
  ]);
}

/** Every relationship that we write has links or meta. One with only data is the client's own. */
function isLinkage(relationship: unknown): relationship is { data: unknown } {
  return isRecord(relationship) && Object.keys(relationship).join() === 'data';
}

function toIds(linkage: unknown): unknown {
  return isList(linkage) ? linkage.map(toIds) : isRecord(linkage) ? linkage.id : linkage;
}
