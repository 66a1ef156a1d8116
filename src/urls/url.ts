import { explain, UsageError } from '../values/usage-error';
import { checkSegment, writeValue, type UrlValue } from './value';

const ENDS_IN_AUTHORITY = /^(?:[a-z][a-z\d+.-]*:)?\/\/[^/?#]*$/i;

/**
 * Builds an href, encoding each value once. No value can change the host or the structure of the path.
 *
 * @example url`/files/${name}?q=${q}`
 */
export function url(literals: TemplateStringsArray, ...values: UrlValue[]): string {
  let href = literals[0] ?? '';
  for (const [index, value] of values.entries()) {
    const after = literals[index + 1] ?? '';
    try {
      href += writeBetween(href, value, after, index === values.length - 1) + after;
    } catch (error) {
      throw explain(error, 'url', `the value after "${href}"`);
    }
  }
  return href;
}

function writeBetween(before: string, value: unknown, after: string, isLast: boolean): string {
  const text = writeValue(value);
  if (/[?#]/.test(before)) return text;
  if (ENDS_IN_AUTHORITY.test(before)) {
    throw new UsageError('would be part of the host. Write the host out, or use the baseUrl option.');
  }
  const end = after.search(/[/?#{]/);
  if (end >= 0 || isLast) {
    checkSegment(before.slice(before.lastIndexOf('/') + 1) + text + (end < 0 ? after : after.slice(0, end)));
  }
  return text;
}
