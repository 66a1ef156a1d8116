import { isRecord, ownMember, toList, valueAt, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import type { JsonWriter } from '../shared/json-writer';
import { prepareKey } from '../shared/prepared';
import { ReservedKeys } from '../shared/reserved-keys';

/** Ketting reads `_templates` in plain HAL too, so both formats reserve it. */
const CONTROLS = ['_links', '_embedded', '_templates'];
const RESERVED = new ReservedKeys(CONTROLS);

export const stateKey = memoByText((key) => prepareKey(RESERVED.escape(key)));

export function writeState(out: JsonWriter, state: JsonObject): void {
  for (const key in state) out.add(stateKey(key)).value(state[key] ?? null);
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
  return isRecord(document._embedded) ? ownMember(document._embedded, rel) : undefined;
}
