import type { Request, Response } from 'express';
import { charsetOf, decode } from '../../http/charset';
import { parseFormEncoded } from '../../http/form-encoding';
import { loadBusboy } from '../../http/multipart';
import type { OfferedType } from '../../http/offers';
import { isJsonType, parseMediaType, type MediaType } from '../../http/syntax';
import { refuseUnreadable } from '../../model/invalid';
import { FORM_ENCODED, MULTIPART } from '../../model/resource';
import { checkStructure, parseJson } from '../../schema/input/parse-json';
import { memoByText } from '../../values/memo';
import { checkOptions, type Rules } from '../../values/options';
import type { Body } from './body';
import { BODY_RULES, type BodyOptions } from './body-options';
import { Context } from '../respond/context';
import { isRead, markAsRead, parsedEarlier } from './earlier-parser';
import { declaredLength, mayHaveBody, receiveBytes, toBytes } from './receive';
import { receiveMultipart } from './receive-multipart';
import { settingsOf, stateOf } from '../request/state';
import { readersOf, unsupportedType } from './unsupported-type';
import { phrase, type Phrase } from '../../words/phrase';

/** Never rejects: a body that is refused throws when it is read, so that other refusals can come first. */
export type BodyReceiver = (req: Request, res: Response) => Promise<Body>;

const mediaTypeOf = memoByText(parseMediaType);

export function bodyReceiver(caller: string, options: BodyOptions, further: Rules = {}): BodyReceiver {
  checkOptions(caller, options, { ...BODY_RULES, ...further });
  const { urlencoded = false, multipart = false, maxFiles: files = 20, maxParts: parts = 1000 } = options;
  const limit = toBytes(options.limit ?? '1mb');
  const uploadLimits = {
    body: toBytes(options.uploadLimit ?? options.limit ?? '10mb'),
    text: limit,
    files,
    parts,
  };
  const formTypes = [...(urlencoded ? [FORM_ENCODED] : []), ...(multipart ? [MULTIPART] : [])];
  if (multipart) loadBusboy();

  /** The parsed document, or `undefined` for an empty body. */
  async function receiveDocument(
    req: Request,
    type: MediaType | undefined,
    hasReader: boolean,
  ): Promise<unknown> {
    const essence = type?.essence ?? '';
    const refuse = (hint?: Phrase) => unsupportedType(req, formTypes, hint);
    const isReadable =
      essence === FORM_ENCODED ? urlencoded : hasReader || isJsonType(essence) || formTypes.includes(essence);
    const upload = multipart && essence === MULTIPART ? type : undefined;
    let given: unknown;
    if (isRead(req)) {
      given = parsedEarlier(req, isJsonType(essence));
    } else {
      if (!isReadable && declaredLength(req) > 0) throw refuse();
      markAsRead(req);
      given = await (upload ? receiveMultipart(req, upload, uploadLimits) : receiveBytes(req, limit));
    }
    if (upload && Buffer.isBuffer(given)) given = await receiveMultipart(req, upload, uploadLimits, given);
    const raw = typeof given === 'string' || Buffer.isBuffer(given) ? given : undefined;
    if (given === undefined || raw?.length === 0) return undefined;
    // What an earlier parser made of its own types is used, but that is no consent to form-encoded bodies.
    if (raw ? !isReadable || upload : essence === FORM_ENCODED && !urlencoded) throw refuse();
    return refuseUnreadable('body', () => (raw && type ? parse(raw, type, refuse) : checked(given)));
  }

  return async (req, res) => {
    const state = stateOf(req);
    const type = mediaTypeOf(req.headers['content-type'] ?? '');
    const essence = type?.essence;
    try {
      if (state.body?.needsConsent && !formTypes.includes(state.body.type ?? '')) {
        throw unsupportedType(req, formTypes);
      }
      if (!state.body) {
        const offer = readersOf(req).find((reader) => reader.essence === essence);
        const needsConsent = essence === FORM_ENCODED || (essence === MULTIPART && multipart);
        const document = mayHaveBody(req) ? await receiveDocument(req, type, offer !== undefined) : undefined;
        state.body =
          document === undefined
            ? toBody(undefined, () => ({}))
            : toBody(essence, stateReader(document, offer, req, res), needsConsent, document);
      }
      state.body.takesFiles ||= multipart;
      return state.body;
    } catch (error) {
      const refused = toBody(essence ?? '', () => {
        throw error;
      });
      // Once the bytes are gone, whoever reads next must learn why.
      if (isRead(req) && req.body === undefined) state.body ??= refused;
      return refused;
    }
  };
}

function toBody(type: Body['type'], read: Body['read'], needsConsent = false, document?: unknown): Body {
  return { type, document, read, needsConsent, takesFiles: false, isTaken: false };
}

function stateReader(
  document: unknown,
  offer: OfferedType | undefined,
  req: Request,
  res: Response,
): Body['read'] {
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
  refuse: (hint: Phrase) => Error,
): unknown {
  const charset = typeof raw === 'string' ? undefined : charsetOf(raw, parameters.get('charset'));
  const text = typeof raw === 'string' ? raw : decode(raw, charset ?? 'utf-8');
  if (!text.trim()) return undefined;
  if (isJsonType(essence)) return parseJson(text);
  if (essence !== FORM_ENCODED) return text;
  if (/^\s*(?:\{\s*["}]|\[)/.test(text)) {
    throw refuse(phrase('The body is JSON, but it is labelled as a form.'));
  }
  // A file that is sent as it is ends in a line break.
  return checked(parseFormEncoded(text.replace(/\r?\n$/, ''), charset));
}
