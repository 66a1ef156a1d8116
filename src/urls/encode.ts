import { codeAt } from '../values/text';

const SLASH = 0x2f;
const NOT_UNRESERVED = /[^\w.~-]+/g;
const UNRESERVED_ONLY = /^[\w.~-]*$/;
const NOT_URI = /[^\w.~!$&'()*+,;=:@/?%#-]+|%(?![\da-f]{2})/gi;
/** A quick test for an href that may need encoding. One with a `%` or `#` is then looked at more closely. */
const NOT_PLAIN = /[^\w.~!$&'()*+,;=:@/?-]/;
const NOT_VALID = /[^\w.~!$&'()*+,;=:@/?%#-]|%(?![\da-fA-F]{2})|#[^#]*#/;
const IPV6_AUTHORITY = /^(?:[a-z][a-z\d+.-]*:)?\/\/(?:[\w.~!$&'()*+,;=:%-]*@)?\[[\da-f:.]+\]/i;

/** Every byte of the text's UTF-8 form as `%XX`. A lone surrogate becomes U+FFFD. */
export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** Encodes all but letters, digits and `-._~`, so that the text can stand anywhere in a URL as data. */
export function encodeValue(text: string): string {
  return UNRESERVED_ONLY.test(text) ? text : text.replace(NOT_UNRESERVED, percentEncode);
}

/** Whether the text is a valid URI reference as it stands. It then has no braces, and is no template. */
export function isEncoded(href: string): boolean {
  // Reading a character makes V8 flatten a concatenated string, which it does more slowly for a regular expression.
  if (codeAt(href, 0) > 0x7e) return false;
  return !NOT_PLAIN.test(href) || !NOT_VALID.test(href);
}

/** Makes a valid URI reference of any text, keeping its structure and its existing escapes. */
export function encodeHref(href: string): string {
  if (isEncoded(href)) return href;
  const authority = IPV6_AUTHORITY.exec(href)?.[0] ?? '';
  const rest = href.slice(authority.length).replace(NOT_URI, percentEncode);
  const fragment = rest.indexOf('#') + 1;
  return (
    authority + (fragment ? rest.slice(0, fragment) + rest.slice(fragment).replaceAll('#', '%23') : rest)
  );
}

/** The escapes of one well-formed UTF-8 character (RFC 3629, section 4). `~` stands for a continuation byte. */
const ESCAPED_CHARACTER = new RegExp(
  '%(?:[0-7][0-9a-f]|(?:c[2-9a-f]|d[0-9a-f]|e0%[ab][0-9a-f]|ed%[89][0-9a-f]|e[1-9abcef]~|f0%[9ab][0-9a-f]~|f[1-3]~~|f4%8[0-9a-f]~)~)'.replaceAll(
    '~',
    '%[89ab][0-9a-f]',
  ),
  'gi',
);

/** `undefined` when the escapes are malformed or are not UTF-8. It checks first, since an exception is slow. */
export function decodeValue(text: string): string | undefined {
  if (!text.includes('%')) return text;
  return text.replace(ESCAPED_CHARACTER, '').includes('%') ? undefined : decodeURIComponent(text);
}

export function hasScheme(href: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(href);
}

export function isRootRelative(href: string): boolean {
  return href !== '' && codeAt(href, 0) === SLASH && (href.length === 1 || codeAt(href, 1) !== SLASH);
}
