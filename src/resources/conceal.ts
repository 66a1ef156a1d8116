import { MAX_EMBED_DEPTH } from '../model/nesting';
import { isList, isRecord, put, throughToJson } from '../values/json';
import { memoByObject } from '../values/memo';
import type { FieldMap } from './field-map';
import { objectMaker } from './object-maker';
import type { CompiledState, View } from './compiled-definition';

/** A row, or something shaped like one, without what its definition omits or an embedded one does not show. */
export function conceal(
  given: unknown,
  view: View,
  isEmbedded: boolean,
  ancestors: readonly unknown[] = [],
): unknown {
  if (ancestors.includes(given) || ancestors.length > MAX_EMBED_DEPTH) return undefined;
  const value = throughToJson(given);
  if (isList(value)) return value.map((item) => conceal(item, view, isEmbedded, ancestors));
  if (!isRecord(value)) return value;
  const { declared } = view.fields;
  const visible: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    const embed = view.definition.embeds.find(({ property, rel }) => property === key || rel === key);
    const isShown =
      embed ??
      (!isEmbedded || !declared || declared.some((field) => field.source === key || field.key === key));
    if (!isShown || view.fields.isOmitted(key)) continue;
    put(visible, key, embed ? conceal(value[key], embed.view, true, [...ancestors, given]) : value[key]);
  }
  return visible;
}

/** The values of a form that edits the resource. Its schema may use the state's names or the row's. */
export function editValues({ fields, definition }: CompiledState, state: Record<string, unknown>): object {
  if (!definition.spec.case && (!definition.spec.fields || isList(definition.spec.fields))) return state;
  if (fields.declared) return aliasMakerOf(fields)(state, undefined, state);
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
