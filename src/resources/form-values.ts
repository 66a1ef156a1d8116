import { aliasesOf, withAliases, type Alias } from '../model/aliases';
import type { Form } from '../model/representation';
import { isList, isRecord, ownMember, put, valueAt, type Members } from '../values/json';
import { memoByObject } from '../values/memo';
import type { CompiledState, View, ViewForm } from './compiled-definition';
import type { CompiledForm } from './compiled-form';
import { conceal } from './conceal';
import type { FieldMap } from './field-map';
import { objectMaker } from './object-maker';
import type { Protection } from './protection';
import { rowContext, type RowContext } from './rows';
import { toRowState } from './state';

/** The form as a representation has it, without what `access` keeps from this caller. */
export function toForm(
  form: CompiledForm,
  row: RowContext,
  target: unknown,
  values: object | undefined,
  protection: Protection | undefined,
): Form {
  const { spec } = form;
  const { method, title, contentType } = spec;
  const schema = protection ? protection.schemaOf(spec) : spec.schema;
  let choices = form.choices?.(row);
  if (choices && protection) choices = without(choices, (name) => !protection.offersChoices(spec, name));
  return { method, target: target as Form['target'], title, contentType, schema, values, choices };
}

/** What a form of this view starts with. `state` is the view's. */
export function valuesOf(
  { values, edits }: ViewForm,
  view: View,
  row: RowContext,
  state: Members,
  protection: Protection | undefined,
): Members | undefined {
  if (values) return readable(conceal(values(row), view, row.context, false), protection);
  return edits && editValues(edits, edits.fields === view.fields ? state : toRowState(edits, row), row);
}

/** What a form's `values` gave, without the fields that the caller may not read. */
export function readable(given: unknown, protection: Protection | undefined): Members | undefined {
  if (!isRecord(given)) return undefined;
  return protection ? without(given, (name) => protection.hides(name)) : given;
}

function without<T>(
  record: Readonly<Record<string, T>>,
  isDropped: (name: string) => unknown,
): Record<string, T> {
  const result: Record<string, T> = {};
  for (const [name, value] of Object.entries(record)) if (!isDropped(name)) put(result, name, value);
  return result;
}

/** The values of a form that edits the resource. Its schema may use the state's names or the row's. */
export function editValues({ fields, definition }: CompiledState, state: Members, row: RowContext): Members {
  if (!definition.spec.case && (!definition.spec.fields || isList(definition.spec.fields))) return state;
  if (fields.declared) return aliasMakerOf(fields)(state);
  const values: Members = {};
  const aliases: Alias[] = [];
  for (const property of Object.keys(row.data)) {
    const key = fields.keyFor(property);
    if (key === undefined || !Object.hasOwn(state, key)) continue;
    put(values, property, state[key]);
    if (!Object.hasOwn(state, property)) aliases.push([property, key]);
  }
  return withAliases({ ...values, ...state }, aliases);
}

/** Makes an object with each declared field under all its names. Where two meet, the state's own key wins. */
const aliasMakerOf = memoByObject((fields: FieldMap) => {
  const declared = fields.declared ?? [];
  const aliases = declared.flatMap(({ key, name }): Alias[] => [
    [fields.propertyOf(key) ?? name, key],
    [name, key],
  ]);
  const all = [...new Map([...aliases, ...declared.map(({ key }): Alias => [key, key])])];
  const [make, others] = [objectMaker(all), all.filter(([name, key]) => name !== key)];
  return (state: Members) => withAliases(make(rowContext(state, undefined)), others);
});

/**
 * The values with `null` where a form that edits has none. The control would otherwise show the schema's default,
 * and submitting the form untouched would store that over a value that is absent, or hidden from this caller.
 */
export function withoutDefaults(
  values: Members | undefined,
  form: ViewForm,
  protection: Protection | undefined,
): Members | undefined {
  let result = values;
  for (const path of form.defaulted) {
    if (valueAt(result, path) !== undefined || protection?.locked(form.spec, path[0] ?? '')) continue;
    // An alias follows its key, so the key gets the null too.
    const aliases = aliasesOf(result);
    const key = aliases.find(([name]) => name === path[0])?.[1];
    if (key !== undefined) result = withNull(result, [key, ...path.slice(1)]);
    result = withAliases(withNull(result, path), aliases);
  }
  return result;
}

function withNull(object: unknown, [name = '', ...rest]: readonly string[]): Members {
  const copy = isRecord(object) ? { ...object } : {};
  put(copy, name, rest.length ? withNull(ownMember(copy, name), rest) : null);
  return copy;
}
