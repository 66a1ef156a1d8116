import { codeAt } from '../values/text';

const SLASH = 0x2f;
const NOT_UNRESERVED = /[^\w.~-]+/g;
const UNRESERVED_ONLY = /^[\w.~-]*$/;
const NOT_URI = /[^\w.~!$&'()*+,;=:@/?%#-]+|%(?![\da-f]{2})/gi;
/** A `%` or `#` may turn out to be in order, but most hrefs have neither. */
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
  // Reading a character joins a concatenated string. A pattern would do so too, but on its slow path.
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

/** `undefined` when the escapes are malformed or are not UTF-8. */
export function decodeValue(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

export function hasScheme(href: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(href);
}

export function isRootRelative(href: string): boolean {
  return href !== '' && codeAt(href, 0) === SLASH && (href.length === 1 || codeAt(href, 1) !== SLASH);
}
