import { MAX_EMBED_DEPTH } from '../model/nesting';
import { isList, isRecord, put, throughToJson, type Members } from '../values/json';
import type { View } from './compiled-definition';
import { protectionOf } from './protection';
import { rowContext } from './rows';

/**
 * A row, or a form's values, without what its definition omits. A related row inside it (`isEmbedded`) keeps only
 * what its own definition would show this caller.
 */
export function conceal(
  given: unknown,
  view: View,
  context: unknown,
  isEmbedded: boolean,
  ancestors: readonly unknown[] = [],
): unknown {
  if (ancestors.includes(given) || ancestors.length > MAX_EMBED_DEPTH) return undefined;
  const value = throughToJson(given);
  if (isList(value)) return value.map((item) => conceal(item, view, context, isEmbedded, ancestors));
  if (!isRecord(value)) return value;
  const { definition, fields } = view;
  const protection =
    isEmbedded && definition.access
      ? protectionOf(definition, rowContext(given, context), context)
      : undefined;
  const isField = (key: string) =>
    fields.declared?.some((field) => field.source === key || field.key === key) ?? !fields.secrets?.has(key);
  const visible: Members = {};
  for (const key of Object.keys(value)) {
    if (fields.isOmitted(key) || protection?.hides(key)) continue;
    const embed = definition.embeds.find(({ property, rel }) => property === key || rel === key);
    if (embed) put(visible, key, conceal(value[key], embed.view, context, true, [...ancestors, given]));
    else if (!isEmbedded) put(visible, key, value[key]);
    else if (isField(key)) {
      put(visible, key, fields.secrets ? fields.secrets.strip(key, value[key]) : value[key]);
    }
  }
  return visible;
}
