// eslint-disable-next-line no-control-regex -- JSON forbids these characters in a string
const STRING = /"[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\0-\x1f]*)*"/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const SPACE = /[ \t\n\r]*/y;

/**
 * Whether `JSON.parse` would accept the text (RFC 8259). It is for texts that a body may hold by the hundred
 * thousand, where an exception for each would stop the process for seconds.
 */
export function isJsonSyntax(text: string): boolean {
  let index = 0;
  const take = (token: RegExp | string): boolean => {
    if (text.charCodeAt(index) <= 32) skip(SPACE);
    if (typeof token !== 'string') return skip(token);
    return text[index] === token && ++index > 0;
  };
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = index;
    if (!pattern.test(text)) return false;
    index = pattern.lastIndex;
    return true;
  };
  /** The closing bracket of each list and object that is open, innermost last. */
  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === '}' && !(take(STRING) && take(':'))) return false;
    const closer = take('[') ? ']' : take('{') ? '}' : undefined;
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && !take(STRING) && !take(LITERAL)) return false;
    while (take(closers.at(-1) ?? '')) closers.pop();
    if (!closers.length) return index === text.length;
    if (!take(',')) return false;
  }
}
