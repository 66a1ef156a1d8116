import { isList, isRecord, toList } from '../../values/json';
import type { JsonSchema } from '../schema';
import { HAS_DEFAULT } from '../shape/json-schema';
import { NATIVE } from '../shape/native';
import { examplesFor, hasTellingFormat } from './examples';

/**
 * What a schema is copied for: a submission, a merge patch for one, or state that a client reads. It is also
 * what tells the copies of one named schema apart.
 */
export type SchemaUse = 'Input' | 'Patch' | 'State';

type Draft = Record<string, unknown>;

const words = (text: string) => new Set(text.trim().split(/\s+/));

/** OpenAPI's linters refuse any other keyword that is not an extension. */
const KEYWORDS = words(`
  $ref type enum const title description default deprecated readOnly writeOnly examples example externalDocs
  allOf anyOf oneOf not if then else format pattern minLength maxLength contentEncoding contentMediaType
  multipleOf minimum maximum exclusiveMinimum exclusiveMaximum
  items prefixItems contains minContains maxContains minItems maxItems uniqueItems unevaluatedItems
  properties required patternProperties additionalProperties propertyNames minProperties maxProperties
  dependentRequired dependentSchemas unevaluatedProperties`);

/** These would refuse more once the schemas in them refuse less, or need members that may have gone. */
const OF_THE_WHOLE = 'not if then else minProperties dependentRequired dependentSchemas';

const DROPPED = {
  Input: new Set<string>(),
  Patch: words(`${OF_THE_WHOLE} default required maxProperties`),
  State: words(`${OF_THE_WHOLE} default writeOnly unevaluatedProperties`),
};

/** One that holds a reference is left out, since nothing says which of its parts are schemas. */
const isExtension = (keyword: string, value: unknown) =>
  keyword.startsWith('x-') && keyword !== NATIVE && keyword !== HAS_DEFAULT && !holdsReference(value);

const holdsReference = (value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  ('$ref' in value || Object.values(value).some(holdsReference));

/** A merge patch reaches into objects, and replaces anything else whole. */
const MERGED = words('properties additionalProperties patternProperties allOf anyOf oneOf');

export function useUnder(keyword: unknown, outer: SchemaUse): SchemaUse {
  return outer === 'Patch' && !MERGED.has(String(keyword)) ? 'Input' : outer;
}

/** One level of a schema as the reading has it. `isHidden` names the properties that no client is shown. */
export function read(
  node: JsonSchema,
  use: SchemaUse,
  isHidden: (name: string, property: unknown) => boolean,
): Draft {
  const draft: Draft = {};
  for (const [keyword, value] of Object.entries(node)) {
    const isKept = (KEYWORDS.has(keyword) || isExtension(keyword, value)) && !DROPPED[use].has(keyword);
    // Zod gives every integer the bounds of a safe one, which tools then offer as examples.
    const isNoise =
      typeof value === 'number' && keyword.endsWith('imum') && Math.abs(value) === Number.MAX_SAFE_INTEGER;
    if (isKept && !isNoise && value !== undefined) draft[keyword] = value;
  }
  if (hasTellingFormat(draft)) {
    if (use === 'State') draft.pattern = undefined;
    draft.examples = examplesFor(draft);
  }
  if (use === 'Input') return draft;
  if (draft.oneOf !== undefined && draft.anyOf === undefined) draft.anyOf = draft.oneOf;
  delete draft.oneOf;
  if (use === 'Patch') return draft;
  // What a schema would strip from input is still sent, since nothing checks a response.
  if (draft.additionalProperties === false) delete draft.additionalProperties;
  const properties = Object.entries(isRecord(draft.properties) ? draft.properties : {});
  const hidden = properties.filter(([name, one]) => isHidden(name, one)).map(([name]) => name);
  if (!hidden.length) return draft;
  draft.properties = Object.fromEntries(properties.filter(([name]) => !hidden.includes(name)));
  if (isList(draft.required)) {
    draft.required = draft.required.filter((name) => !hidden.includes(String(name)));
  }
  return draft;
}

/** The schema with `null` allowed too. One that may hold a reference stays the object that it is. */
export function orNull(schema: unknown): JsonSchema {
  if (!isRecord(schema)) return schema === false ? NULL : {};
  const { type, anyOf, title, description } = schema;
  const isPlain = ['$ref', 'const', 'enum', 'allOf', 'anyOf', 'oneOf', 'not'].every(
    (key) => !(key in schema),
  );
  if (isPlain) {
    return type === undefined ? schema : { ...schema, type: [...new Set([...toList(type), 'null'])] };
  }
  if (isList(anyOf) && anyOf.some((one) => isRecord(one) && one.type === 'null')) return schema;
  return { title, description, anyOf: [schema, NULL] };
}

const NULL = { type: 'null' };
