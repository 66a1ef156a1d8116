import type { Shape } from '../../schema/shape/shape';
import type { FieldMap } from '../field-map';

/** The schema's name for a key of the state, where the definition renames the field or changes its case. */
export function aliasOf(fields: FieldMap, { properties }: Shape, key: string): string | undefined {
  if (!fields.declared) {
    for (const name of properties.keys()) if (fields.keyFor(name) === key) return name;
    return undefined;
  }
  const field = fields.declared.find((one) => one.key === key);
  return [field?.name, fields.propertyOf(key)].find((name) => name !== undefined && properties.has(name));
}
