/**
 * `text.charCodeAt(index)`. V8 has many kinds of string (joined, sliced, two-byte), and once a method call has
 * met more than four, it looks the method up for every character. That makes a loop three times as slow.
 */
export function codeAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}
