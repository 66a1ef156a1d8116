import { compiles } from '../shape/unicode-pattern';

/**
 * A JSON Schema pattern matches anywhere in the value, but an HTML one must match all of it. The result
 * means the same under both rules. It is `undefined` for a pattern that needs the Unicode flag: clients
 * compile without it, and Ketting refuses a whole document over a pattern that does not compile.
 */
export function wholeValuePattern(pattern: string): string | undefined {
  if (/\\[pPu]\{/.test(pattern) || !compiles(pattern)) return undefined;
  const bare = pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, '_');
  if (bare.startsWith('^') && bare.endsWith('$') && !hasTopLevelAlternative(bare)) return pattern;
  return String.raw`^[\s\S]*(?:${pattern})[\s\S]*$`;
}

function hasTopLevelAlternative(bare: string): boolean {
  let depth = 0;
  for (const character of bare) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (character === '|' && depth === 0) return true;
  }
  return false;
}
