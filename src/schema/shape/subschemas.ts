import { isList, isRecord, put, type Path } from '../../values/json';
import type { JsonSchema } from '../schema';

const DATA_KEYWORDS = new Set(['const', 'enum', 'default', 'examples', 'example', 'dependentRequired']);
const SCHEMAS_BY_NAME = new Set([
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
  '$defs',
  'definitions',
]);

/**
 * Copies a schema, and replaces each of its direct subschemas. An object under an unknown keyword counts as a
 * subschema, since a `$ref` may point into it, as into OpenAPI's `components`.
 */
export function mapSubschemas(
  node: JsonSchema,
  replace: (child: JsonSchema, steps: Path) => unknown,
): Record<string, unknown> {
  const visit = (child: unknown, ...steps: Path) => (isRecord(child) ? replace(child, steps) : child);
  return mapValues(node, (value, keyword) => {
    if (typeof value !== 'object' || DATA_KEYWORDS.has(keyword)) return value;
    if (isList(value)) return value.map((child, index) => visit(child, keyword, index));
    if (!SCHEMAS_BY_NAME.has(keyword) || !isRecord(value)) return visit(value, keyword);
    return mapValues(value, (child, name) => visit(child, keyword, name));
  });
}

function mapValues(record: JsonSchema, replace: (value: unknown, key: string) => unknown) {
  const mapped: Record<string, unknown> = {};
  for (const key of Object.keys(record)) {
    if (record[key] !== undefined) put(mapped, key, replace(record[key], key));
  }
  return mapped;
}

/** Whether a keyword occurs anywhere in a document, so that one without it can be spared some work. */
export function usesKeyword(document: JsonSchema, ...keywords: string[]): boolean {
  const nodes = new Set([document]);
  for (const node of nodes) {
    if (keywords.some((keyword) => node[keyword] !== undefined)) return true;
    mapSubschemas(node, (child) => nodes.add(child));
  }
  return false;
}

/** Where each schema of a document is. */
export function pathsIn(document: JsonSchema): Map<unknown, Path> {
  const paths = new Map<JsonSchema, Path>([[document, []]]);
  for (const [node, path] of paths) {
    mapSubschemas(node, (child, steps) => paths.has(child) || paths.set(child, [...path, ...steps]));
  }
  return paths;
}
