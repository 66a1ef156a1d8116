import { isList } from '../../values/json';
import { shorten } from '../../values/usage-error';
import { phrase, type Phrase } from '../../words/phrase';

export const MAX_INPUT_DEPTH = 64;
const MAX_NAME_LENGTH = 1000;

/** Input that is refused before any schema sees it. It has no stack trace: one body may cause thousands. */
export class Unreadable extends Error {
  readonly reason: Phrase;

  constructor(reason: Phrase) {
    const { stackTraceLimit } = Error;
    Reflect.set(Error, 'stackTraceLimit', 0);
    super(String(reason));
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    this.reason = reason;
  }
}

export const tooDeep = () =>
  new Unreadable(phrase('It is nested more than {max} levels deep.', { max: MAX_INPUT_DEPTH }));

export const reservedName = () => new Unreadable(phrase('The name "__proto__" is not allowed.'));

/** `JSON.parse` that refuses what `checkStructure` does, and numbers that it would change. */
export function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new Unreadable(describeSyntaxError((error as Error).message));
  }
  if (inspect(value, 1)) checkNumerals(text);
  return value;
}

/** The engine's message quotes the text around the fault, where there may be a password. This one does not. */
export function describeSyntaxError(message: string): Phrase {
  const [fault] = /^Unexpected (?:token '.'|end of JSON input)|^[^"]* at position \d+/su.exec(message) ?? [];
  return fault ? phrase('It is not valid JSON: {fault}.', { fault }) : phrase('It is not valid JSON.');
}

function checkNumerals(text: string): void {
  const number = /\d+(\.\d*)?([eE][+-]?\d*)?/y;
  for (let index = 0; index < text.length; index++) {
    const character = text[index] ?? '';
    if (character === '"') {
      while (++index < text.length && text[index] !== '"') if (text[index] === '\\') index++;
    } else if (character >= '0' && character <= '9') {
      number.lastIndex = index;
      const [token = '', fraction, exponent] = number.exec(text) ?? [];
      // Extra digits in a fraction are how other languages print doubles. In a whole number they are data.
      const isWhole = !/[1-9]/.test(fraction ?? '') && exponent === undefined;
      if (Number(token) === Infinity || (isWhole && token.length > 15 && !isExact(token))) {
        throw new Unreadable(
          phrase('The number {number} would lose digits. Send it as a string.', {
            number: shorten(token, 24),
          }),
        );
      }
      index += token.length - 1;
    }
  }
}

/** Whether a decimal numeral survives being read as a JavaScript number, digit for digit. */
export function isExact(numeral: string): boolean {
  const number = Number(numeral);
  return Number.isFinite(number) && significantDigits(numeral) === significantDigits(String(number));
}

function significantDigits(numeral: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(numeral.replace(/e.*|\./gi, ''))?.[0] ?? '';
}

/** Refuses input that is too deep, or that would reach a prototype if the application copied it. */
export function checkStructure(value: unknown): void {
  inspect(value, 1);
}

/** Tells whether the value holds a number so large that parsing may have changed it. */
function inspect(value: unknown, depth: number): boolean {
  if (typeof value === 'number') return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== 'object' || value === null) return false;
  if (depth > MAX_INPUT_DEPTH) throw tooDeep();
  let hasLargeNumber = false;
  if (isList(value)) {
    for (const item of value) if (inspect(item, depth + 1)) hasLargeNumber = true;
    return hasLargeNumber;
  }
  for (const name in value) {
    if (name === '__proto__') throw reservedName();
    if (name.length > MAX_NAME_LENGTH) {
      throw new Unreadable(phrase('It has a name of more than {max} characters.', { max: MAX_NAME_LENGTH }));
    }
    if (inspect((value as Record<string, unknown>)[name], depth + 1)) hasLargeNumber = true;
  }
  return hasLargeNumber;
}
