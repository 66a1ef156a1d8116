import { isList, isRecord } from '../../values/json';
import { IN_OBJECT, renameKeys, reservedIn } from './state';

export function readIon(document: unknown): unknown {
  if (!isRecord(document)) return document;
  const isLink = typeof document.href === 'string';
  const isCollection = isList(document.value);
  const { names, unescape } = reservedIn(isLink, isCollection);
  const isOwnMember = (key: string) =>
    key === 'href' ? isLink : key === 'value' ? isCollection : names.includes(key);
  return Object.fromEntries(
    Object.entries(document)
      .filter(([key, value]) => !isOwnMember(key) && !isControl(value))
      .map(([key, value]) => [unescape(key), renameKeys(value, IN_OBJECT.unescape)]),
  );
}

function isControl(value: unknown): boolean {
  return isRecord(value) && (typeof value.href === 'string' || isList(value.value) || isRecord(value.value));
}
