const [QUOTE, BACKSLASH, DOT, ZERO] = [0x22, 0x5c, 0x2e, 0x30];
const [AS_IT_IS, LONG_ESCAPE] = [0, 1];

/** For each ASCII code, one of the two above, or the letter that follows the backslash. */
const ESCAPES = Uint8Array.from({ length: 128 }, (_, code) => {
  const written = JSON.stringify(String.fromCharCode(code)).slice(1, -1);
  if (written.length === 2) return written.charCodeAt(1);
  return written.length === 1 ? AS_IT_IS : LONG_ESCAPE;
});

const escapeOf = (code: number) => ESCAPES[code & 0x7f] ?? LONG_ESCAPE;

/**
 * Writes text as a JSON string in UTF-8, and gives the position after it. `bytes` must have room for the quotes
 * and three bytes for each code unit. Gives -1 for text that needs more, which is a `\u` escape: for a rare
 * control character, or half a surrogate pair.
 */
export function encodeString(text: string, bytes: Uint8Array, view: DataView, start: number): number {
  const { length } = text;
  let position = start;
  bytes[position++] = QUOTE;
  let index = 0;
  // Ids, hrefs and timestamps have nothing to encode, and go four characters at a time.
  for (; index + 3 < length; index += 4, position += 4) {
    const a = text.charCodeAt(index);
    const b = text.charCodeAt(index + 1);
    const c = text.charCodeAt(index + 2);
    const d = text.charCodeAt(index + 3);
    if ((a | b | c | d) >= 0x80 || (escapeOf(a) | escapeOf(b) | escapeOf(c) | escapeOf(d)) !== AS_IT_IS)
      break;
    view.setInt32(position, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x80) {
      const escape = escapeOf(code);
      if (escape === AS_IT_IS) {
        bytes[position++] = code;
        continue;
      }
      if (escape === LONG_ESCAPE) return -1;
      bytes[position++] = BACKSLASH;
      bytes[position++] = escape;
    } else if (code < 0x800) {
      bytes[position++] = 0xc0 | (code >> 6);
      bytes[position++] = 0x80 | (code & 0x3f);
    } else if (code < 0xd800 || code > 0xdfff) {
      bytes[position++] = 0xe0 | (code >> 12);
      bytes[position++] = 0x80 | ((code >> 6) & 0x3f);
      bytes[position++] = 0x80 | (code & 0x3f);
    } else {
      const point = text.codePointAt(index++) ?? code;
      if (point <= 0xffff) return -1;
      bytes[position++] = 0xf0 | (point >> 18);
      bytes[position++] = 0x80 | ((point >> 12) & 0x3f);
      bytes[position++] = 0x80 | ((point >> 6) & 0x3f);
      bytes[position++] = 0x80 | (point & 0x3f);
    }
  }
  bytes[position++] = QUOTE;
  return position;
}

/** The most bytes that a number takes. */
export const NUMBER_LENGTH = 25;

/**
 * Writes a JSON number, and gives the position after it. Counts and prices are written digit by digit, since
 * the engine's search for the shortest form of a fraction is slow.
 */
export function encodeNumber(number: number, bytes: Uint8Array, start: number): number {
  if (number >= 0 && number === (number | 0)) return encodeDigits(number | 0, bytes, start);
  const hundredths = (number * 100 + 0.5) | 0;
  if (hundredths > 0 && hundredths / 100 === number) {
    let position = encodeDigits((hundredths / 100) | 0, bytes, start);
    bytes[position++] = DOT;
    bytes[position++] = ZERO + (((hundredths % 100) / 10) | 0);
    if (hundredths % 10) bytes[position++] = ZERO + (hundredths % 10);
    return position;
  }
  const text = Number.isFinite(number) ? String(number) : 'null';
  for (let index = 0; index < text.length; index++) bytes[start + index] = text.charCodeAt(index);
  return start + text.length;
}

function encodeDigits(integer: number, bytes: Uint8Array, start: number): number {
  let end = start + 1;
  for (let rest = integer; rest > 9; rest = (rest / 10) | 0) end++;
  for (let position = end, rest = integer; position > start; rest = (rest / 10) | 0) {
    bytes[--position] = ZERO + (rest % 10);
  }
  return end;
}
