import { parseParameter, quote, splitOutsideQuotes, unquote } from './syntax';

/** The rels in `Prefer: transclude=…`. As RFC 7240 says, the first of a repeated preference counts. */
export function transcludedRels(prefer: string): string[] {
  for (const preference of splitOutsideQuotes(prefer, ',')) {
    const [name, value] = parseParameter(splitOutsideQuotes(preference, ';')[0] ?? '');
    if (name === 'transclude') return value.split(/[\s,;]+/);
  }
  return [];
}

export function pushedRels(preferPush: string): string[] {
  return splitOutsideQuotes(preferPush, ',').map((item) => unquote(splitOutsideQuotes(item, ';')[0] ?? ''));
}

/** The value of `Preference-Applied` for these rels. */
export function appliedTransclusion(rels: readonly string[]): string {
  const value = rels.join(' ');
  return `transclude=${/^[\w.~-]+$/.test(value) ? value : quote(value)}`;
}
