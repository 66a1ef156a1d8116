import type { Json } from '../values/json';
import { memoByText } from '../values/memo';

// eslint-disable-next-line no-control-regex -- these are the characters that JSON escapes
const NEEDS_ESCAPE = /["\\\x00-\x1f\ud800-\udfff]/;

/** The same text as `JSON.stringify`, without the cost of calling it for each small value. */
export function jsonText(value: Json): string {
  if (typeof value === 'string') return NEEDS_ESCAPE.test(value) ? JSON.stringify(value) : `"${value}"`;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Remembers text that depends only on a name. `join` makes one flat string, which is cheaper to copy. */
export function textByName(parts: (name: string) => string[]): (name: string) => string {
  return memoByText((name) => parts(name).join(''));
}

/** `"name":` */
export const keyText = textByName((name) => [JSON.stringify(name), ':']);
