import { memoByObject } from '../../values/memo';
import type { Shape } from '../shape/shape';

/** The same for `ownerId`, `owner_id` and `Owner-ID`. A leading underscore makes another name, as in `_id`. */
export const fold = (name: string): string => name.replace(/(?<=[^_])[_\s-]+/g, '').toLowerCase();

const fieldsByFold = memoByObject((shape: Shape) => {
  const writable = [...shape.properties].filter(([, field]) => !field.readOnly);
  return new Map(writable.map(([name]) => [fold(name), name]));
});

/** The name that a dotted or bracketed one starts with. */
export const headOf = (name: string): string => name.split(/[.[]/, 1)[0] ?? '';

/** The field that a name which the schema does not have would be in another case. */
export function fieldMeantBy(name: string, shape: Shape): string | undefined {
  const fields = fieldsByFold(shape);
  const head = headOf(name);
  return fields.get(fold(name)) ?? (shape.properties.has(head) ? undefined : fields.get(fold(head)));
}
