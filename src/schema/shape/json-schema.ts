import { isDeepStrictEqual } from 'node:util';
import { isRecord, toList, valueAt } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { UsageError } from '../../values/usage-error';
import { isStandard, type JsonSchema, type Schema, type StandardSchema } from '../schema';
import { HAS_DEFAULT, libraryOptions } from './library-options';
import type { Side } from './native';
import { normalize } from './normalize';
import { usesKeyword } from './subschemas';

export { HAS_DEFAULT };

/** What a schema accepts, in JSON Schema 2020-12. */
export const jsonSchemaOf = memoByObject((schema: Schema) => describe(schema, 'input'));

/** What a schema gives, as a client reads it, in JSON Schema 2020-12. */
export const outputSchemaOf = memoByObject((schema: Schema) => describe(schema, 'output'));

function describe(schema: Schema, side: Side): JsonSchema {
  if (!isStandard(schema)) return normalize(schema as JsonSchema, side);
  const { jsonSchema, vendor } = schema['~standard'];
  if (!jsonSchema) {
    const fix =
      vendor === 'valibot'
        ? 'Wrap it in toStandardJsonSchema, from @valibot/to-json-schema.'
        : 'Use a library with Standard JSON Schema, such as Zod 4.2.';
    throw new UsageError(`cannot give its JSON Schema. ${fix}`);
  }
  const generate = () => {
    const options = { target: 'draft-2020-12', libraryOptions: libraryOptions(vendor, side) } as const;
    const output = side === 'output' ? jsonSchema.output?.(options) : undefined;
    return normalize(output ?? withArkTypeDefaults(schema, options) ?? jsonSchema.input(options), side);
  };
  const document = generate();
  if (side === 'input' && usesKeyword(document, 'default')) hideComputedDefaults(document, generate());
  return document;
}

/** ArkType's standard description of its input leaves out the defaults. Its own has them. */
function withArkTypeDefaults(
  schema: StandardSchema & { toJsonSchema?: (options: object) => JsonSchema; json?: unknown },
  { libraryOptions }: { readonly libraryOptions: object },
): JsonSchema | undefined {
  if (schema['~standard'].vendor !== 'arktype') return undefined;
  const document = schema.toJsonSchema?.(libraryOptions);
  markArkTypeDefaults(document, schema.json);
  return document;
}

/** Even its own description lacks the defaults of an object that has a `.pipe()`. Its `json` has them all. */
function markArkTypeDefaults(node: unknown, json: unknown): void {
  if (!isRecord(node)) return;
  for (const branch of toList(node.anyOf ?? [])) markArkTypeDefaults(branch, json);
  for (const branch of toList(valueAt(json, ['branches']) ?? json).filter(isRecord)) {
    if (branch.in) markArkTypeDefaults(node, branch.in);
    for (const member of [branch.required, branch.optional].flatMap(toList).filter(isRecord)) {
      const property = valueAt(node, ['properties', String(member.key)]);
      if (!isRecord(property)) continue;
      if ('default' in member && !('default' in property)) property[HAS_DEFAULT] = true;
      markArkTypeDefaults(property, member.value);
    }
  }
}

/**
 * Removes each default that differs in `twin`, a second description of the same schema. Such a default is
 * computed, as a new UUID is, and must not prefill everyone's form.
 */
function hideComputedDefaults(node: unknown, twin: unknown, isNameMap = false): void {
  if (typeof node !== 'object' || node === null) return;
  for (const [key, child] of Object.entries(node)) {
    const other = valueAt(twin, [key]);
    if (!isNameMap && key === 'default' && !isDeepStrictEqual(child, other)) {
      Object.assign(node, { default: undefined, [HAS_DEFAULT]: true });
    } else {
      hideComputedDefaults(child, other, !isNameMap && key === 'properties');
    }
  }
}
