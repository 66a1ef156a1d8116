import { isDictionary, isList, isRecord, ownMember, put } from '../../values/json';
import type { Field } from '../fields/fields';

/**
 * Reads the fields that have choices from data. The schema does not show that they are choices, so it would
 * refuse what clients send for one: `["7"]`, or all the options with `selected` on one.
 */
export function readSelections(given: unknown, fields: readonly Field[]): unknown {
  if (!fields.length || !isDictionary(given)) return given;
  const state = { ...given };
  for (const { name, type } of fields) {
    const value = ownMember(given, name);
    if (isList(value)) put(state, name, selectionIn(value, type === 'array'));
  }
  return state;
}

const isOption = (option: unknown): option is Record<string, unknown> =>
  isRecord(option) && 'value' in option;

function selectionIn(list: readonly unknown[], isMultiple: boolean): unknown {
  const selected = list.every(isOption)
    ? list.flatMap(({ value, selected }) => (selected ? [value] : []))
    : list;
  if (isMultiple || selected.length > 1) return selected;
  return selected.length ? selected[0] : '';
}
