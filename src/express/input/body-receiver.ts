import type { Request, Response } from 'express';
import { charsetOf, decode } from '../../http/charset';
import { parseFormEncoded } from '../../http/form-encoding';
import { loadBusboy } from '../../http/multipart/reader';
import { Multipart } from '../../http/multipart/state';
import type { OfferedType } from '../../http/offers';
import { isJsonType, parseMediaType, type MediaType } from '../../http/syntax';
import { refuseUnreadable } from '../../model/invalid';
import { FORM_ENCODED, MULTIPART } from '../../model/resource';
import type { Expected } from '../../schema/input/expected';
import { checkStructure, parseJson } from '../../schema/input/parse-json';
import { memoByText } from '../../values/memo';
import { checkOptions, type Rules } from '../../values/options';
import { refusePromise } from '../middleware';
import type { Body } from './body';
import { BODY_RULES, type BodyOptions } from './body-options';
import { Context } from '../respond/context';
import { isRead, markAsRead, parsedEarlier } from './earlier-parser';
import { declaredLength, mayHaveBody, receiveBytes, receiveMultipart, toBytes } from './receive';
import { settingsOf, stateOf } from '../request/state';
import { readersOf, unsupportedType } from './unsupported-type';
import { phrase, type Phrase } from '../../words/phrase';

/** Reads a request's body. It never rejects: `Body.read` throws the refusal, so a 404 or 403 can come first. */
export type BodyReceiver = (req: Request, res: Response) => Promise<Body>;

const mediaTypeOf = memoByText(parseMediaType);

/** The types that any site can make a browser send, with the user's cookies. `undefined` is no Content-Type. */
const CROSS_SITE_TYPES = [FORM_ENCODED, MULTIPART, 'text/plain', undefined];

interface ReceiverRules {
  /** For the options that the caller has beside `BodyOptions`. */
  readonly optionRules?: Rules;
  /**
   * Accepts a body of any type that an earlier parser has read, as when multer stands before `validate` on a
   * route. A router has no such place, so a parser of the whole application must not open its forms to other sites.
   */
  readonly trustsEarlierParser?: boolean;
}

export function bodyReceiver(
  caller: string,
  options: BodyOptions,
  { optionRules, trustsEarlierParser = false }: ReceiverRules = {},
): BodyReceiver {
  checkOptions(caller, options, { ...BODY_RULES, ...optionRules });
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
    if (given instanceof Multipart) return given;
    const raw = typeof given === 'string' || Buffer.isBuffer(given) ? given : undefined;
    if (given === undefined || raw?.length === 0) return undefined;
    // An object from an earlier parser is used whatever its type was, but a form body still needs `urlencoded`.
    if (raw ? !isReadable || upload : essence === FORM_ENCODED && !urlencoded) throw refuse();
    return refuseUnreadable('body', () => (raw && type ? parse(raw, type, refuse) : checked(given)));
  }

  const isUnwanted = (req: Request, essence: string | undefined) =>
    CROSS_SITE_TYPES.includes(essence) &&
    !formTypes.includes(essence ?? '') &&
    !readersOf(req).some((reader) => reader.essence === essence);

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
            : Object.assign(
                toBody(essence, () => document, needsConsent, document),
                readersFor(document, offer, req, res),
              );
      }
      if (!trustsEarlierParser && state.body.document !== undefined && isUnwanted(req, essence)) {
        throw unsupportedType(req, formTypes);
      }
      state.body.takesFiles ||= multipart;
      return state.body;
    } catch (error) {
      const refused = toBody(essence ?? '', () => {
        throw error;
      });
      // The body cannot be read twice, so later middleware gets this same refusal.
      if (isRead(req) && req.body === undefined) state.body ??= refused;
      return refused;
    }
  };
}

function toBody(type: Body['type'], read: Body['read'], needsConsent = false, document?: unknown): Body {
  return { type, document, read, needsConsent, takesFiles: false, isTaken: false };
}

/** Nothing for a document that is plain state. */
function readersFor(
  document: unknown,
  offer: OfferedType | undefined,
  req: Request,
  res: Response,
): Partial<Pick<Body, 'read' | 'readControls'>> {
  if (document instanceof Multipart) return { read: (expected) => checked(document.toState(expected)) };
  if (!offer) return {};
  const { formatter, mediaType } = offer;
  const contextFor = (expected: Expected | undefined) =>
    Object.assign(new Context(req, settingsOf(req), mediaType, res.statusCode), { expected });
  return {
    read(expected) {
      const state = formatter.read?.(document, contextFor(expected));
      refusePromise(state, `the formatter for ${mediaType}`, 'read');
      return state === document ? state : checked(state);
    },
    readControls(expected) {
      const controls = formatter.readControls?.(document, contextFor(expected));
      refusePromise(controls, `the formatter for ${mediaType}`, 'readControls');
      return controls;
    },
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
  // `curl --data-binary @file` sends the file's last line break too.
  return checked(parseFormEncoded(text.replace(/\r?\n$/, ''), charset));
}
