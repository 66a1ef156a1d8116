import { isList, isRecord, toList } from '../../values/json';
import type { JsonSchema } from '../schema';
import { HAS_DEFAULT } from '../shape/json-schema';
import { NATIVE } from '../shape/native';

/**
 * What a schema is copied for: a request body, a merge patch of one, or the state in a response. It is also the suffix
 * that tells the copies of a named schema apart, as in `AddressPatch`.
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

/**
 * Keywords that hold only for a complete value. A patch or a state may lack members, and has looser subschemas, which
 * would make `not` and `if` refuse valid values.
 */
const WHOLE_VALUE_KEYWORDS = 'not if then else minProperties dependentRequired dependentSchemas';

const DROPPED = {
  Input: new Set<string>(),
  Patch: words(`${WHOLE_VALUE_KEYWORDS} default required maxProperties`),
  State: words(`${WHOLE_VALUE_KEYWORDS} default writeOnly unevaluatedProperties`),
};

/**
 * Whether a keyword is a user's `x-` extension to keep. One with a `$ref` inside is dropped, as it could not be
 * relocated.
 */
const isExtension = (keyword: string, value: unknown) =>
  keyword.startsWith('x-') && keyword !== NATIVE && keyword !== HAS_DEFAULT && !holdsReference(value);

const holdsReference = (value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  ('$ref' in value || Object.values(value).some(holdsReference));

/**
 * The keywords whose subschemas a merge patch also applies to in part. Under any other, such as `items`, it replaces
 * the value whole.
 */
const MERGED = words('properties additionalProperties patternProperties allOf anyOf oneOf');

export function useUnder(keyword: unknown, outer: SchemaUse): SchemaUse {
  return outer === 'Patch' && !MERGED.has(String(keyword)) ? 'Input' : outer;
}

/**
 * Copies one level of a schema, without the keywords that do not hold for this use. `isHidden` tells which properties
 * are never in a response.
 */
export function adaptTo(
  use: SchemaUse,
  node: JsonSchema,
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
  if (hasWellKnownFormat(draft)) {
    if (use === 'State') draft.pattern = undefined;
    draft.examples = examplesFor(draft);
  }
  if (use === 'Input') return draft;
  if (draft.oneOf !== undefined && draft.anyOf === undefined) draft.anyOf = draft.oneOf;
  delete draft.oneOf;
  if (use === 'Patch') return draft;
  // Responses are not validated, so they may have members that the schema would refuse as input.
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

/**
 * Allows `null` too. A schema that may hold a `$ref` is wrapped and not copied, since its `$ref` is renamed in place
 * later.
 */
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

/** Whether the parts of a schema describe a value that is never sent back, such as a password. */
export const isSecret = (parts: readonly JsonSchema[]): boolean =>
  parts.some(({ writeOnly, format }) => writeOnly === true || format === 'password');

const NULL = { type: 'null' };

const EXAMPLES = new Map<unknown, string>([
  ['date-time', '2030-01-31T09:30:00Z'],
  ['date', '2030-01-31'],
  ['email', 'name@example.com'],
  ['uuid', '3fa85f64-5717-4562-b3fc-2c963f66afa6'],
]);

/** Whether the format says what the text looks like, so that a reader needs no pattern beside it. */
const hasWellKnownFormat = ({ format }: JsonSchema): boolean => EXAMPLES.has(format);

/** Libraries restate a format as a pattern, from which Swagger UI would make up an example of random characters. */
function examplesFor({ format, pattern, examples, example }: JsonSchema): unknown {
  const text = EXAMPLES.get(format);
  if (examples !== undefined || example !== undefined || text === undefined || typeof pattern !== 'string') {
    return examples;
  }
  return new RegExp(pattern, 'u').test(text) ? [text] : undefined;
}
