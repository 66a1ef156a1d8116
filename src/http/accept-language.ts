import { parseParameter } from './syntax';

/** How a range matches a tag. A higher kind is a closer match. */
const [ANY, BROADER_RANGE, NARROWER_RANGE, EXACT] = [0, 1, 2, 3];

interface Range {
  /** In lower case. */
  readonly text: string;
  /** With the script that its region implies, as `zh-hant-tw` is for `zh-tw`. */
  readonly withScript: string;
  readonly weight: number;
}

/**
 * The best of the offered tags for an `Accept-Language` header. It matches in both directions of RFC 4647:
 * `zh` finds `zh-Hant` (filtering), and so does `zh-Hant-TW` (lookup). negotiator compares only first subtags.
 */
export function bestLanguage(header: string, offered: readonly string[]): string | undefined {
  const ranges = header.split(',', 100).flatMap(parseRange);
  const matches = offered.flatMap((tag) => {
    const lowerCase = tag.toLowerCase();
    // The closest range gives the tag its weight, so that `en;q=0, *` refuses English.
    const [closest] = ranges
      .flatMap((range, order) => {
        const kind = matchOf(range, lowerCase);
        return kind === undefined ? [] : [{ tag, kind, order, weight: range.weight }];
      })
      .sort((a, b) => b.kind - a.kind || b.weight - a.weight);
    return closest?.weight ? [closest] : [];
  });
  const depth = ({ tag, kind }: { tag: string; kind: number }) => (kind === NARROWER_RANGE ? tag.length : 0);
  return matches.sort(
    (a, b) => b.weight - a.weight || b.kind - a.kind || a.order - b.order || depth(b) - depth(a),
  )[0]?.tag;
}

function parseRange(entry: string): Range[] {
  const [text = '', ...parameters] = entry
    .toLowerCase()
    .split(';')
    .map((part) => part.trim());
  const weight = Number(new Map(parameters.map(parseParameter)).get('q') ?? 1);
  if (!text || !(weight >= 0)) return [];
  const [, language, region] = /^([a-z]{2,3})-([a-z]{2})$/.exec(text) ?? [];
  const script = language && new Intl.Locale(text).maximize().script?.toLowerCase();
  return [{ text, withScript: script ? [language, script, region].join('-') : text, weight }];
}

function matchOf({ text, withScript, weight }: Range, tag: string): number | undefined {
  if (tag === text || tag === withScript) return EXACT;
  // Refusing `de-CH` does not refuse `de`.
  if (weight > 0 && [text, withScript].some((range) => range.startsWith(`${tag}-`))) return NARROWER_RANGE;
  if (tag.startsWith(`${text}-`)) return BROADER_RANGE;
  return text === '*' ? ANY : undefined;
}
