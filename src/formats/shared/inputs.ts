import type { Field } from '../../schema/fields/fields';
import { isList, type Json } from '../../values/json';

const INPUT_TYPES = new Map([
  ['email', 'email'],
  ['uri', 'url'],
  ['url', 'url'],
  ['date', 'date'],
  ['tel', 'tel'],
  ['color', 'color'],
  ['textarea', 'textarea'],
]);

/**
 * The nearest HTML input type for a field that is neither a choice nor a boolean. A `date-time` or `time`
 * stays text, because HTML's controls for those leave out the offset that the schema demands.
 */
export function inputType(field: Field): string {
  if (field.hidden) return 'hidden';
  if (field.file) return 'file';
  if (field.type === 'number' || field.type === 'integer') return 'number';
  if (field.type === 'array' || field.type === 'object') return 'textarea';
  return field.secret ? 'password' : (INPUT_TYPES.get(field.format ?? '') ?? 'text');
}

/** A value as a text control holds it. Lists and objects are JSON, which `validate` reads back. */
export function inputText(value: Json): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** The chosen values of a field that has choices, as text. */
export function selection(value: Json | undefined): string[] {
  if (value === undefined) return [];
  return isList(value) ? value.map(inputText) : [inputText(value)];
}
