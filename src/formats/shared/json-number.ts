import { codeAt } from '../../values/text';

const [DOT, ZERO] = [0x2e, 0x30];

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
  for (let index = 0; index < text.length; index++) bytes[start + index] = codeAt(text, index);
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
