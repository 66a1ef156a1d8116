/**
 * `text.charCodeAt(index)`. V8 has many kinds of string (joined, sliced, two-byte), and once a method call has
 * met more than four, it looks the method up for every character. That makes a loop three times as slow.
 */
export function codeAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

const fold = (name: string) => name.replace(/[_-]/g, '').toLowerCase();

/** Whether two names differ only in case, by one letter that is wrong, missing or added, or by two that are swapped. */
export function isMisspelling(givenName: string, knownName: string): boolean {
  const [given, known] = [fold(givenName), fold(knownName)];
  if (known.length < 3) return known === given;
  let start = 0;
  while (start < known.length && known[start] === given[start]) start++;
  const [one, other] = [known.slice(start), given.slice(start)];
  const swapped = other.charAt(1) + other.charAt(0) + other.slice(2);
  return [other.slice(1), swapped].includes(one) || [other, other.slice(1)].includes(one.slice(1));
}
