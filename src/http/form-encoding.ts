import { decodeValue } from '../urls/encode';
import { ownMember, put } from '../values/json';
import { decode } from './charset';

/** An escape and the ASCII after it. In Shift JIS and GBK, a character's second byte may be a plain letter. */
const ESCAPED_RUN = /%[\da-f]{2}[ -~]*/gi;

function bytesOf(run: string): Buffer {
  const toByte = (_: string, hex: string) => String.fromCharCode(parseInt(hex, 16));
  return Buffer.from(run.replace(/%([\da-f]{2})/gi, toByte), 'latin1');
}

/** Form-encoded text as state, with a repeated name as a list. Unlike URLSearchParams, it refuses bad bytes. */
export function parseFormEncoded(text: string, charset = 'utf-8'): Record<string, string | string[]> {
  // Escapes in a UTF-16 text still stand for UTF-8 bytes.
  const isUtf8 = /^utf-?(?:8|16)/.test(charset);
  const toText = (run: string) => decode(bytesOf(run), isUtf8 ? 'utf-8' : charset, true);
  const unescape = (part: string) => {
    const spaced = part.replaceAll('+', ' ');
    if (!spaced.includes('%')) return spaced;
    return (isUtf8 ? decodeValue(spaced) : undefined) ?? spaced.replace(ESCAPED_RUN, toText);
  };
  const state: Record<string, string | string[]> = {};
  for (const pair of text.split('&').filter(Boolean)) {
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const [name, value] = [unescape(pair.slice(0, equals)), unescape(pair.slice(equals + 1))];
    const earlier = ownMember(state, name);
    if (Array.isArray(earlier)) earlier.push(value);
    else put(state, name, earlier === undefined ? value : [earlier, value]);
  }
  return state;
}
