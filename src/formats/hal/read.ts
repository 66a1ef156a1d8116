import { isRecord, ownMember, toList, valueAt } from '../../values/json';
import { CONTROLS, RESERVED } from './state';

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
