import { types } from 'node:util';
import { decodeValue } from '../../urls/encode';
import { isList, isRecord, parsePointer, toList, valueAt, type Path } from '../../values/json';
import { toPointer } from '../check/validation-error';
import type { JsonSchema } from '../schema';
import { describeNative, type Side } from './native';
import { mapSubschemas } from './subschemas';
import { unicodePattern } from './unicode-pattern';

type Draft = Record<string, unknown>;

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';
const READABLE_DIALECT = /draft-0[67]|2020-12|\/oas\/3\.1\//;

/**
 * A copy of a schema in plain 2020-12, whether it was written for that, for draft-07, for OpenAPI 3.0 or with
 * TypeBox's own types. Nothing else in the library knows those. An object that holds itself gets a `$ref`.
 */
export function normalize(document: JsonSchema, side: Side): JsonSchema {
  const places = new Map<unknown, { path: Path; copy?: Draft }>();
  const visit = (node: JsonSchema, path: Path): Draft => {
    const known = places.get(node);
    if (known) return known.copy ?? { $ref: toPointer(known.path) };
    places.set(node, { path });
    const draft = { ...node };
    fromTypeBox(draft, side);
    fromDraft7(draft);
    fromOpenApi(draft);
    withUnicodePatterns(draft);
    const copy = mapSubschemas(draft, (child, steps) => visit(child, [...path, ...steps]));
    places.set(node, { path, copy });
    return copy;
  };
  const root = visit(document, []);
  // A pointer may lead through a keyword that has just been renamed or moved.
  for (const { copy } of places.values()) {
    if (typeof copy?.$ref !== 'string' || !copy.$ref.startsWith('#/')) continue;
    const steps = parsePointer(decodeValue(copy.$ref) ?? copy.$ref);
    const target = places.get(valueAt(document, steps));
    if (target && valueAt(root, steps) !== target.copy) copy.$ref = toPointer(target.path);
  }
  return root;
}

function rename(draft: Draft, from: string, to: string, change = (value: unknown) => value): void {
  if (draft[from] !== undefined) draft[to] = change(draft[from]);
  draft[from] = undefined;
}

const BOUNDS = ['Minimum', 'Maximum', 'ExclusiveMinimum', 'ExclusiveMaximum'];

function fromTypeBox(draft: Draft, side: Side): void {
  if (draft.type !== 'Date' && draft.type !== 'bigint') return;
  const native = draft.type === 'Date' ? 'date' : 'bigint';
  Object.assign(draft, describeNative(native, side));
  for (const bound of BOUNDS) {
    const keyword = bound.charAt(0).toLowerCase() + bound.slice(1);
    rename(draft, `${keyword}Timestamp`, `format${bound}`, (time) => new Date(Number(time)).toISOString());
    rename(draft, keyword, `format${bound}`, String);
  }
  if (typeof draft.default === 'bigint') draft.default = String(draft.default);
  if (types.isDate(draft.default)) draft.default = draft.default.toISOString();
}

function fromDraft7(draft: Draft): void {
  const { $schema, $id, items, dependencies } = draft;
  if (typeof $schema === 'string' && READABLE_DIALECT.test($schema)) draft.$schema = DIALECT;
  if (typeof $id === 'string' && /^#[a-z_][\w.-]*$/i.test($id)) {
    rename(draft, '$id', '$anchor', () => $id.slice(1));
  } else if (typeof $id === 'string' && /#./.test($id)) draft.$id = undefined;
  if (isList(items)) {
    if (items.length) draft.prefixItems = items;
    draft.items = undefined;
    rename(draft, 'additionalItems', 'items');
  }
  if (!isRecord(dependencies)) return;
  draft.dependencies = undefined;
  for (const [name, dependency] of Object.entries(dependencies)) {
    const keyword = isList(dependency) ? 'dependentRequired' : 'dependentSchemas';
    draft[keyword] = { ...(draft[keyword] as Draft | undefined), [name]: dependency };
  }
}

/** The keywords beside `type` and `enum` that can refuse null. */
const OF_ANY_TYPE = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'const', 'if', 'then', 'else'];

function fromOpenApi(draft: Draft): void {
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    const isExclusive = draft[flag];
    if (typeof isExclusive === 'boolean') draft[flag] = undefined;
    if (isExclusive === true) rename(draft, bound, flag);
  }
  const { nullable, type, enum: values } = draft;
  if (typeof nullable === 'boolean') draft.nullable = undefined;
  if (nullable !== true) return;
  if (type !== undefined) draft.type = [...new Set([...toList(type), 'null'])];
  if (isList(values) && !values.includes(null)) draft.enum = [...values, null];
  if (OF_ANY_TYPE.every((keyword) => draft[keyword] === undefined)) return;
  const branch = Object.fromEntries(OF_ANY_TYPE.map((keyword) => [keyword, draft[keyword]]));
  for (const keyword of OF_ANY_TYPE) draft[keyword] = undefined;
  draft.anyOf = [branch, { type: 'null' }];
}

function withUnicodePatterns(draft: Draft): void {
  const { pattern, patternProperties } = draft;
  const source = types.isRegExp(pattern) ? pattern.source : pattern;
  if (typeof source === 'string') draft.pattern = unicodePattern(source);
  if (!isRecord(patternProperties)) return;
  draft.patternProperties = Object.fromEntries(
    Object.entries(patternProperties).map(([key, node]) => [unicodePattern(key), node]),
  );
}
