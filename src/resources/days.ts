import { isDate } from 'node:util/types';
import { shapeOf, type Shape } from '../schema/shape/shape';
import { put, type Members } from '../values/json';
import { toCase } from './case';
import type { FieldMap } from './field-map';
import type { AnySpec } from './spec';

/* Prisma and Mongoose hold a day as a Date at midnight UTC. JSON would make a timestamp of it, against the schema. */

const MS_PER_DAY = 86_400_000;

/** The keys of a view's state that the definition's `schema` describes as days, as `z.iso.date()` does. */
export function dayKeysOf({ schema, case: keyCase }: AnySpec, view: FieldMap, main = view): string[] {
  const properties = schema ? [...shapeOf(schema).properties] : [];
  // A schema may use the row's name for a field, or the state's.
  const keys = properties.flatMap(([name, field]) => (isDay(field) ? toCase(name, keyCase) : []));
  if (!view.declared) return keys;
  const isDescribed = (key: string) => properties.some(([name]) => toCase(name, keyCase) === key);
  return view.declared.flatMap(({ key, source }) => {
    // A view may rename a field. The first name that the schema has decides.
    const original = main.declared?.find((field) => field.source === source)?.key;
    const names = [key, original, typeof source === 'string' ? toCase(source, keyCase) : undefined];
    const name = names.find((one) => one !== undefined && isDescribed(one));
    return name !== undefined && keys.includes(name) ? key : [];
  });
}

function isDay(field: Shape): boolean {
  const formats = field.texts('format');
  return !field.native && formats.length > 0 && formats.every((format) => format === 'date');
}

/** Replaces a Date at midnight UTC with its day. Any other Date stays, since its day depends on a time zone. */
export function writeDay(state: Members, key: string): void {
  const value = state[key];
  if (isDate(value) && value.getTime() % MS_PER_DAY === 0) {
    put(state, key, value.toISOString().replace(/T.*/, ''));
  }
}
