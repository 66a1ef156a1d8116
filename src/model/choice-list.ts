import type { Field } from '../schema/fields/fields';
import type { Choice, Scalar } from '../schema/shape/shape';
import { isDictionary, isList, throughToJson, valueAt, type Json } from '../values/json';
import { at, unknownKey, within, wrongValue } from '../values/usage-error';
import { mapPresent } from './representation';

const CHOICE_KEYS = ['value', 'label'];

/** A field that can have choices. */
export interface Choosable {
  readonly field: Field;
  /** The outermost list of objects that it is in. */
  readonly list: Field | undefined;
}

/** A list from the handler, checked, with each value of its field's type. */
export function toChoices(
  given: readonly unknown[],
  { field, list }: Choosable,
  prefill: (field: Field) => Json | undefined,
): Choice[] {
  const { type } = field.item ?? field;
  const choices = mapPresent(given, (choice) => toChoice(choice, type));
  const prefilled = prefill(list ?? field);
  if (prefilled === undefined || prefilled === field.default) return choices;
  // The current value is added if the list no longer offers it. A select can hold only what it offers, so an
  // untouched form would otherwise erase that value.
  const offered = new Set(choices.map(({ value }) => String(value)));
  for (const value of scalarsAt(prefilled, list ? field.path.slice(list.path.length) : [])) {
    if (value !== '' && !offered.has(String(value))) choices.push({ value, label: undefined });
    offered.add(String(value));
  }
  return choices;
}

function scalarsAt(value: unknown, path: readonly string[]): Scalar[] {
  if (isList(value)) return value.flatMap((item) => scalarsAt(item, path));
  if (path.length) return scalarsAt(valueAt(value, path.slice(0, 1)), path.slice(1));
  return isScalar(value) ? [value] : [];
}

function isScalar(value: unknown): value is Scalar {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

function toChoice(given: unknown, type: Field['type']): Choice {
  const choice = throughToJson(given);
  if (!isDictionary(choice)) return { value: toValue(choice, type), label: undefined };
  for (const key in choice) if (!CHOICE_KEYS.includes(key)) throw unknownKey(key, CHOICE_KEYS);
  const label = choice.label ?? undefined;
  if (label !== undefined && typeof label !== 'string') throw within(wrongValue(label, 'a string'), 'label');
  return { value: at(['value'], () => toValue(throughToJson(choice.value), type)), label };
}

/** Drivers give ids as numbers, digits or bigints, and Ion ignores an option that is not of its field's type. */
function toValue(given: unknown, type: Field['type']): Scalar {
  const value = typeof given === 'bigint' ? String(given) : given;
  if (!isScalar(value)) throw wrongValue(value, 'a string, a number or a boolean');
  if (type === 'any' || type === typeof value) return value;
  if (type === 'string') return String(value);
  if (type !== 'boolean' && String(Number(value)) === String(value)) return Number(value);
  // More digits than a number holds: the schema is a bigint's, which takes them as text.
  if (type === 'integer' && /^-?\d+$/.test(String(value))) return value;
  throw wrongValue(value, `${type === 'boolean' ? 'true or false' : 'a number'}, as the schema asks`);
}
