export type Case = 'snake' | 'kebab' | 'camel';

/** Between a lower-case letter or digit and a capital, and before the last capital of an acronym. */
const BOUNDARY =
  /[_\s-]+|(?<=[\p{Ll}\p{Lo}\p{N}\p{M}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/u;

/** `userID` as `user_id`, `HTMLPage` as `html_page`, `imageURLs` as `image_urls`. Leading underscores stay. */
export function toCase(name: string, target: Case | undefined): string {
  if (!target) return name;
  const prefix = /^_*/.exec(name)?.[0] ?? '';
  const words = name
    .slice(prefix.length)
    .split(BOUNDARY)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
  if (target !== 'camel') return prefix + words.join(target === 'snake' ? '_' : '-');
  return (
    prefix +
    words.map((word, index) => (index ? word.replace(/^./u, (first) => first.toUpperCase()) : word)).join('')
  );
}
