import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { Unreadable } from '../schema/input/parse-json';
import { show } from '../values/usage-error';
import { wordedProblem } from '../model/worded-problem';
import { phrase } from '../words/phrase';

/** The charset of a body: what its first bytes prove, else what it declares, else UTF-8. */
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

/** Never gives a replacement character in place of a byte that the charset does not have. */
export function decode(bytes: Buffer, charset: string, keepBom = false): string {
  // Making a decoder costs more than decoding an ordinary body.
  if (charset === 'utf-8' && bytes[0] !== 0xef && isUtf8(bytes)) return bytes.toString();
  const decoder = decoderFor(charset, keepBom);
  try {
    // The web reads ASCII as windows-1252, which would be a guess.
    if (charset.endsWith('ascii') && !isAscii(bytes)) throw new RangeError('not ASCII');
    // Outside streaming mode, some versions of Node read windows-1252 as Latin-1 and lose the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new Unreadable(
      phrase('It is not valid {charset}. Send UTF-8, or name its charset in Content-Type.', {
        charset: charset.toUpperCase(),
      }),
    );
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
