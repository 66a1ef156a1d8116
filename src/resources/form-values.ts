import { isList, isRecord, put, type Members } from '../values/json';
import { memoByObject } from '../values/memo';
import type { CompiledState, View, ViewForm } from './compiled-definition';
import { conceal } from './conceal';
import type { FieldMap } from './field-map';
import { objectMaker } from './object-maker';
import { rowContext, type RowContext } from './rows';
import { toRowState } from './state';

/** What a form of this view starts with. `state` is the view's. */
export function valuesOf(
  { values, edits }: ViewForm,
  view: View,
  row: RowContext,
  state: Members,
): object | undefined {
  const given = values
    ? conceal(values(row), view, false)
    : edits && editValues(edits, edits.fields === view.fields ? state : toRowState(edits, row));
  return isRecord(given) ? given : undefined;
}

/** The values of a form that edits the resource. Its schema may use the state's names or the row's. */
export function editValues({ fields, definition }: CompiledState, state: Record<string, unknown>): object {
  if (!definition.spec.case && (!definition.spec.fields || isList(definition.spec.fields))) return state;
  if (fields.declared) return aliasMakerOf(fields)(rowContext(state, undefined));
  const values: Record<string, unknown> = {};
  for (const key in state) {
    const property = fields.propertyOf(key);
    if (property !== undefined) put(values, property, state[key]);
  }
  return { ...values, ...state };
}

type Alias = readonly [name: string, key: string];

/** Makes an object with each declared field under all its names. Where two meet, the state's own key wins. */
const aliasMakerOf = memoByObject((fields: FieldMap) => {
  const declared = fields.declared ?? [];
  const aliases = declared.flatMap(({ key, name }): Alias[] => [
    [fields.propertyOf(key) ?? name, key],
    [name, key],
  ]);
  return objectMaker([...new Map([...aliases, ...declared.map(({ key }): Alias => [key, key])])]);
});
