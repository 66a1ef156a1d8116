import { MAX_EMBED_DEPTH } from '../model/nesting';
import { isList, isRecord, put, throughToJson } from '../values/json';
import type { View } from './compiled-definition';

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
