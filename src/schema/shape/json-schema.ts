import { isDeepStrictEqual } from 'node:util';
import { valueAt } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { Mistake } from '../../values/mistake';
import { isStandard, type JsonSchema, type Schema } from '../schema';

/** Marks a value that a Standard Schema fills in when it is missing, whether or not `default` says with what. */
export const HAS_DEFAULT = 'x-has-default';

const ZOD_OPTIONS = {
  // A part that JSON Schema cannot describe, such as a Date, becomes a field of any type.
  unrepresentable: 'any',
  // Zod leaves out any default that is near a transform.
  override({ zodSchema, jsonSchema }: { zodSchema: unknown; jsonSchema: Record<string, unknown> }) {
    const kind = (zodSchema as { _zod?: { def?: { type?: string } } })._zod?.def?.type;
    if (kind === 'default' || kind === 'catch') jsonSchema[HAS_DEFAULT] = true;
  },
};

export const jsonSchemaOf = memoByObject((schema: Schema): JsonSchema => {
  if (!isStandard(schema)) return schema as JsonSchema;
  const { jsonSchema, vendor } = schema['~standard'];
  if (!jsonSchema) {
    throw new Mistake(
      'cannot give its JSON Schema. Use a library with Standard JSON Schema, such as Zod 4.2.',
    );
  }
  const libraryOptions = vendor === 'zod' ? ZOD_OPTIONS : {};
  const generate = () => jsonSchema.input({ target: 'draft-2020-12', libraryOptions });
  const document = generate();
  if (JSON.stringify(document).includes('"default":')) hideComputedDefaults(document, generate());
  return document;
});

/** A default that differs when it is asked for again, such as a new UUID, must not prefill everyone's form. */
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
