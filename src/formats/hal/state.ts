import { isRecord, own, toList, valueAt, type JsonObject } from '../../values/json';
import { jsonText, textByName } from '../json-text';
import { ReservedKeys } from '../reserved-keys';

/** Ketting reads `_templates` in plain HAL too, so both formats reserve it. */
const CONTROLS = ['_links', '_embedded', '_templates'];
const RESERVED = new ReservedKeys(CONTROLS);

const memberStart = textByName((key) => [',', JSON.stringify(RESERVED.escape(key)), ':']);

/** The state's members, each with a comma in front. */
export function writeState(state: JsonObject): string {
  let text = '';
  for (const key in state) text += memberStart(key) + jsonText(state[key] ?? null);
  return text;
}

export function readHal(document: unknown): unknown {
  if (!isRecord(document)) return document;
  return Object.fromEntries(
    Object.entries(document)
      .filter(([key]) => !CONTROLS.includes(key))
      .map(([key, value]) => [RESERVED.unescape(key), value]),
  );
}

export function readSelf(document: unknown): string | undefined {
  const href = valueAt(toList(valueAt(document, ['_links', 'self']))[0], ['href']);
  return typeof href === 'string' ? href : undefined;
}

export function readEmbedded(document: Record<string, unknown>, rel: string): unknown {
  return isRecord(document._embedded) ? own(document._embedded, rel) : undefined;
}
