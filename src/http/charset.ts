import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { Unreadable } from '../schema/input/parse-json';
import { show } from '../values/usage-error';
import { wordedProblem } from '../model/worded-problem';
import { phrase } from '../words/phrase';

/**
 * The charset of a body: the one that its byte-order mark or zero bytes show, else the declared one, else
 * UTF-8.
 */
export function charsetOf(bytes: Uint8Array, declared: string | undefined): string {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return 'utf-32';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // JSON starts with an ASCII character, so a zero byte in it can only be half of a UTF-16 unit.
  if (first === 0) return 'utf-16be';
  if (second === 0) return 'utf-16le';
  return declared?.toLowerCase() || 'utf-8';
}

/** Throws for bytes that the charset does not have, where other decoders would give U+FFFD. */
export function decode(bytes: Buffer, charset: string, keepBom = false): string {
  const text = tryDecode(bytes, charset, keepBom);
  if (text !== undefined) return text;
  throw new Unreadable(
    phrase('It is not valid {charset}. Send UTF-8, or name its charset in Content-Type.', {
      charset: charset.toUpperCase(),
    }),
  );
}

/** Making a decoder costs more than decoding a field, so the last one is kept, unless it failed. */
let spare: { readonly key: string; readonly decoder: TextDecoder } | undefined;

/** `undefined` for bytes that the charset does not have. An unknown charset is a 415 problem. */
export function tryDecode(bytes: Buffer, charset: string, keepBom: boolean): string | undefined {
  if (charset === 'utf-8' && (keepBom || bytes[0] !== 0xef)) {
    return isUtf8(bytes) ? bytes.toString() : undefined;
  }
  const key = `${charset} ${String(keepBom)}`;
  if (spare?.key !== key) spare = { key, decoder: decoderFor(charset, keepBom) };
  // The web reads ASCII as windows-1252, which would be a guess.
  if (charset.endsWith('ascii') && !isAscii(bytes)) return undefined;
  try {
    // Outside streaming mode, some versions of Node read windows-1252 as Latin-1 and lose the euro sign.
    return spare.decoder.decode(bytes, { stream: true }) + spare.decoder.decode();
  } catch {
    spare = undefined;
    return undefined;
  }
}

function decoderFor(charset: string, ignoreBOM: boolean): TextDecoder {
  try {
    return new TextDecoder(charset, { fatal: true, ignoreBOM });
  } catch {
    const detail = phrase('The charset {charset} is not supported. Send UTF-8.', { charset: show(charset) });
    throw wordedProblem({ status: 415, detail });
  }
}
