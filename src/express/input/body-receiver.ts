import type { Request, Response } from 'express';
import { charsetOf, decode } from '../../http/charset';
import { parseFormEncoded } from '../../http/form-encoding';
import type { Offer } from '../../http/offers';
import { isJsonType, parseMediaType, type MediaType } from '../../http/syntax';
import { refuseUnreadable } from '../../model/invalid';
import { FORM_ENCODED } from '../../model/resource';
import { checkStructure, parseJson } from '../../schema/input/parse-json';
import { memoByText } from '../../values/memo';
import { checkOptions, FLAG, type Rules } from '../../values/options';
import type { Body } from './body';
import { Context } from '../context';
import { isRead, markAsRead, parsedEarlier } from './earlier-parser';
import { declaredLength, mayHaveBody, receiveBytes, SIZE, toBytes } from './receive';
import { settingsOf, stateOf } from '../request-state';
import { readersOf, unsupportedType } from './unsupported-type';

export interface BodyOptions {
  /**
   * The largest body, after inflation: bytes, or a size such as `'100kb'`.
   * @default '1mb'
   */
  limit?: number | string | undefined;
  /**
   * Accepts form-encoded bodies. Any site can make a browser post one, with its cookies.
   * @default false
   */
  urlencoded?: boolean | undefined;
}

/** Never rejects: a body that is refused throws when it is read, so that other refusals can come first. */
export type BodyReceiver = (req: Request, res: Response) => Promise<Body>;

const mediaTypeOf = memoByText(parseMediaType);

export function bodyReceiver(caller: string, options: BodyOptions, further: Rules = {}): BodyReceiver {
  checkOptions(caller, options, { limit: SIZE, urlencoded: FLAG, ...further });
  const limit = toBytes(options.limit ?? '1mb');
  const formTypes = options.urlencoded ? [FORM_ENCODED] : [];

  return async (req, res) => {
    const state = stateOf(req);
    const type = mediaTypeOf(req.headers['content-type'] ?? '');
    const essence = type?.essence ?? '';
    const refuse = (hint?: string) => unsupportedType(req, formTypes, hint);
    // That an earlier parser has read a form-encoded body is no consent to it.
    const lacksConsent = essence === FORM_ENCODED && !formTypes.includes(essence);
    try {
      if (state.body) {
        if (lacksConsent && state.body.type !== undefined) throw refuse();
        return state.body;
      }
      const offer = readersOf(req).find((reader) => reader.essence === essence);
      const isReadable =
        !lacksConsent && (isJsonType(essence) || formTypes.includes(essence) || offer !== undefined);
      let given: unknown;
      if (mayHaveBody(req) && isRead(req)) {
        given = parsedEarlier(req, isJsonType(essence));
      } else if (mayHaveBody(req)) {
        if (!isReadable && declaredLength(req) > 0) throw refuse();
        markAsRead(req);
        given = await receiveBytes(req, limit);
      }
      const isRaw = typeof given === 'string' || Buffer.isBuffer(given);
      const raw = isRaw ? (given as string | Buffer) : undefined;
      if (given === undefined || raw?.length === 0) return (state.body = toBody(undefined, () => ({})));
      if (!isReadable && (isRaw || lacksConsent)) throw refuse();
      const document = refuseUnreadable('body', () =>
        raw && type ? parse(raw, type, refuse) : checked(given),
      );
      return (state.body = toBody(essence, stateReader(document, offer, req, res)));
    } catch (error) {
      const refused = toBody(essence, () => {
        throw error;
      });
      // Once the bytes are gone, nobody else can read them either.
      return isRead(req) && !lacksConsent ? (state.body = refused) : refused;
    }
  };
}

const toBody = (type: Body['type'], read: Body['read']): Body => ({ type, read, isTaken: false });

function stateReader(document: unknown, offer: Offer | undefined, req: Request, res: Response): Body['read'] {
  if (document === undefined) return () => ({});
  const formatter = offer?.formatter;
  if (!offer || !formatter) return () => document;
  return (expected) => {
    const context = new Context(req, settingsOf(req), offer.mediaType, res.statusCode);
    const state = formatter.read?.(document, Object.assign(context, { expected }));
    return state === document ? state : checked(state);
  };
}

function checked(value: unknown): unknown {
  checkStructure(value);
  return value;
}

function parse(
  raw: string | Buffer,
  { essence, parameters }: MediaType,
  refuse: (hint: string) => Error,
): unknown {
  const charset = typeof raw === 'string' ? undefined : charsetOf(raw, parameters.get('charset'));
  const text = typeof raw === 'string' ? raw : decode(raw, charset ?? 'utf-8');
  if (!text.trim()) return undefined;
  if (isJsonType(essence)) return parseJson(text);
  if (essence !== FORM_ENCODED) return text;
  if (/^\s*(?:\{\s*["}]|\[)/.test(text)) throw refuse('The body is JSON, but it is labelled as a form. ');
  // A file that is sent as it is ends in a line break.
  return checked(parseFormEncoded(text.replace(/\r?\n$/, ''), charset));
}
