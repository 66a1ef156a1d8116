import { isAbsent, type Form } from '../model/representation';
import type { Schema } from '../schema/schema';
import { jsonSchemaOf } from '../schema/shape/json-schema';
import { headOf } from '../schema/input/spelling';
import { shapeOf } from '../schema/shape/shape';
import { put } from '../values/json';
import { memoByObject } from '../values/memo';
import { FAMILY } from './filter/filter-field';
import type { FormPart } from './parameter';

/** The parts of a search form as one. `undefined` when there are none. */
export function joinParts(parts: readonly FormPart[]): FormPart | undefined {
  if (parts.length < 2) return parts[0];
  const ordered = parts.toSorted((one, other) => (one.order ?? 0) - (other.order ?? 0));
  const values = {};
  let choices: Form['choices'];
  for (const part of ordered) {
    Object.assign(values, part.values);
    if (part.choices) choices = { ...choices, ...part.choices };
  }
  const schema = ordered.map((part) => part.schema).reduce((first, second) => joined(first)(second));
  return { schema, values, choices };
}

/** Only the application's own schema has more than `properties`, so no other keyword is overwritten. */
const joined = memoByObject((first: Schema) =>
  memoByObject((second: Schema): Schema => {
    const [one, other] = [jsonSchemaOf(first), jsonSchemaOf(second)];
    return { ...one, ...other, properties: { ...(one.properties ?? {}), ...(other.properties ?? {}) } };
  }),
);

/** The collection's `choices` by the names of this form's controls. A field that the caller may not read has none. */
export function choicesOnControls(choices: Form['choices'], schema: Schema): Form['choices'] {
  const { properties } = shapeOf(schema);
  const kept = {};
  for (const [field, offer] of Object.entries(choices ?? {})) {
    const name = properties.has(`${FAMILY}.${field}`) ? `${FAMILY}.${field}` : field;
    if (!isAbsent(offer) && (properties.has(name) || properties.has(headOf(name)))) put(kept, name, offer);
  }
  return kept;
}
