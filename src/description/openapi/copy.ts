import { isList, put, throughToJson, type Json } from '../../values/json';

/** OpenAPI 3.1 has a place for eight methods. This is the registered extension for the rest. */
export const OTHER_METHODS = 'x-oai-additionalOperations';

/**
 * What an object's keys are: OpenAPI keywords, names that the user chose, or data. Only among keywords is `$ref` a
 * reference.
 */
type Keys = 'keywords' | 'names' | 'data';

const KEYS_UNDER = new Map<string, Keys>([
  ...['const', 'enum', 'default', 'example', 'value'].map((keyword) => [keyword, 'data'] as const),
  ...['properties', 'responses', 'schemas', OTHER_METHODS].map((keyword) => [keyword, 'names'] as const),
]);

function keysUnder(key: string, value: object, outer: Keys): Keys {
  if (outer !== 'keywords') return outer === 'names' ? 'keywords' : 'data';
  const isData = key.startsWith('x-') || (key === 'examples' && isList(value));
  return KEYS_UNDER.get(key) ?? (isData ? 'data' : 'keywords');
}

/**
 * Deep-copies a part of the document as plain JSON, and adds each `$ref` in it to `refs`. No object may appear twice
 * in the result, since tools change a document in place.
 */
export function copyPart(part: unknown, refs: Set<string>, keys: Keys = 'keywords'): Json {
  const node = throughToJson(part);
  if (typeof node !== 'object' || node === null) {
    return typeof node === 'bigint' ? String(node) : ((node ?? null) as Json);
  }
  if (isList(node)) return node.map((item) => copyPart(item, refs, keys));
  const copy: Record<string, Json> = {};
  for (const key in node) {
    const value = (node as Record<string, unknown>)[key];
    if (typeof value === 'string') {
      if (key === '$ref' && keys === 'keywords') refs.add(value);
      put(copy, key, value);
    } else if (value !== undefined) {
      put(
        copy,
        key,
        copyPart(value, refs, typeof value === 'object' && value ? keysUnder(key, value, keys) : keys),
      );
    }
  }
  return copy;
}
