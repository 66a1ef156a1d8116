const ESCAPE = String.raw`\\(?:[pPu]\{[^}]*\}|.)`;
const TOKEN = new RegExp(String.raw`${ESCAPE}|\[(?:\\.|[^\]\\])*\]|\{\d+(?:,\d*)?\}|[{}\]]`, 'gsu');
/** An escape, or a hyphen beside a class such as `\w`, where it cannot make a range. */
const CLASS_TOKEN = new RegExp(String.raw`\\[dswDSW]-|-(?=\\[dswDSW])|${ESCAPE}`, 'gsu');
const NEEDLESS_ESCAPE = /^\\[^a-zA-Z0-9^$\\.*+?()[\]{}|/]$/u;
const ANCHORS: Readonly<Record<string, string>> = { '\\A': '^', '\\z': '$', '\\Z': '$' };

/**
 * Rewrites a pattern so that it compiles with the Unicode flag and means the same. JSON Schema uses that
 * flag, which refuses much that other languages allow, such as `\:` and a lone brace.
 */
export function unicodePattern(pattern: string): string {
  if (compiles(pattern, 'u')) return pattern;
  return pattern.replace(TOKEN, (token) => {
    if (token.startsWith('[')) return token.replace(CLASS_TOKEN, inClass);
    if (token.length === 1) return `\\${token}`;
    return ANCHORS[token] ?? unescaped(token);
  });
}

function inClass(token: string): string {
  if (token === '\\-') return token;
  return token.endsWith('-') ? `${token.slice(0, -1)}\\-` : unescaped(token);
}

const unescaped = (token: string) => (NEEDLESS_ESCAPE.test(token) ? token.slice(1) : token);

export function compiles(pattern: string, flags = ''): boolean {
  try {
    new RegExp(pattern, flags);
    return true;
  } catch {
    return false;
  }
}
