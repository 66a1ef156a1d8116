import type { Request, Response } from 'express';
import { charsetOf, decode } from '../../http/charset';
import { parseFormEncoded } from '../../http/form-encoding';
import type { Offer } from '../../http/offers';
import { isJsonType, parseMediaType, type MediaType } from '../../http/syntax';
import { refuseUnreadable } from '../../model/invalid';
import { Problem } from '../../model/problem';
import { FORM_ENCODED } from '../../model/resource';
import { checkStructure, parseJson } from '../../schema/input/parse-json';
import { show } from '../../values/mistake';
import { checkOptions, FLAG } from '../../values/options';
import { asyncMiddleware } from '../async-middleware';
import { Context } from '../context';
import { declaredLength, receiverFor, SIZE } from './receive';
import { settingsOf, stateOf, type RequestState } from '../request-state';
import type { Middleware } from '../types';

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

type Body = NonNullable<RequestState['body']>;

/** Leaves plain state in `req.body`, whichever enabled format it came in. An empty body gives `{}`. */
export function readBody(options: BodyOptions = {}): Middleware {
  return asyncMiddleware(bodyReader('readBody', options));
}

export function bodyReader(
  caller: string,
  options: BodyOptions,
): (req: Request, res: Response) => Promise<Body> {
  checkOptions(caller, options, { limit: SIZE, urlencoded: FLAG });
  const { limit = '1mb', urlencoded = false } = options;
  const receive = receiverFor(limit);

  return async (req, res) => {
    const state = stateOf(req);
    const type = parseMediaType(req.headers['content-type'] ?? '');
    const fromText = type?.essence === FORM_ENCODED;
    const offer = readersOf(req).find(({ essence }) => essence === type?.essence);
    const isReadable =
      type !== undefined && (fromText ? urlencoded : isJsonType(type.essence) || offer !== undefined);
    const refuse = (hint = '') => unsupportedType(req, type, urlencoded, hint);
    if (state.body) {
      if (state.body.fromText && !urlencoded) throw refuse();
      return state.body;
    }

    const hasBody = declaredLength(req) > 0 || req.headers['transfer-encoding'] !== undefined;
    const isRead = req.readableEnded || (req as { _body?: boolean })._body === true;
    if (!isRead && !isReadable && declaredLength(req) > 0) throw refuse();
    const given: unknown = !hasBody ? '' : isRead ? req.body : await receive(req, res);
    const isRaw = typeof given === 'string' || Buffer.isBuffer(given);
    const isEmpty = given === undefined || (isRaw && given.length === 0);
    // What an earlier parser made of its own types is used, but that is no consent to form-encoded bodies.
    if (!isEmpty && !isReadable && (isRaw || fromText)) throw refuse();

    req.body = refuseUnreadable('body', () => {
      const document = isEmpty ? undefined : isRaw && type ? parse(given, type, refuse) : given;
      if (document === undefined) return {};
      checkStructure(document);
      if (!offer?.formatter.read) return document;
      const value = offer.formatter.read(
        document,
        new Context(req, settingsOf(req), offer.mediaType, res.statusCode),
      );
      checkStructure(value);
      return value;
    });
    return (state.body = { fromText: fromText && !isEmpty, isEmpty });
  };
}

function parse(
  raw: string | Buffer,
  { essence, parameters }: MediaType,
  refuse: (hint: string) => Problem,
): unknown {
  const charset = typeof raw === 'string' ? undefined : charsetOf(raw, parameters.get('charset'));
  const text = typeof raw === 'string' ? raw : decode(raw, charset ?? 'utf-8');
  if (!text.trim()) return undefined;
  if (isJsonType(essence)) return parseJson(text);
  if (essence !== FORM_ENCODED) return text;
  if (/^\s*(?:\{\s*["}]|\[)/.test(text)) throw refuse('The body is JSON, but it is labelled as a form. ');
  // A file that is sent as it is ends in a line break.
  return parseFormEncoded(text.replace(/\r?\n$/, ''), charset);
}

function readersOf(req: Request): Offer[] {
  return settingsOf(req).offers.all.filter(({ formatter }) => formatter.read !== undefined);
}

function unsupportedType(
  req: Request,
  type: MediaType | undefined,
  urlencoded: boolean,
  hint: string,
): Problem {
  const formats = readersOf(req).map(({ essence }) => essence);
  const available = [...new Set(['application/json', ...formats, ...(urlencoded ? [FORM_ENCODED] : [])])];
  const header = req.headers['content-type'];
  const cause = header
    ? `The Content-Type ${show(type?.essence ?? header)} is not accepted. `
    : 'The body has no Content-Type. ';
  const curl = type?.essence === FORM_ENCODED ? ' (with curl, use --json in place of -d)' : '';
  const detail = `${hint || cause}Send application/json${curl}, or another of the available types.`;
  const accept = available.join(', ');
  const headers: Record<string, string> = {
    Accept: accept,
    ...(req.method === 'PATCH' && { 'Accept-Patch': accept }),
  };
  return new Problem({ status: 415, detail, available }, { headers });
}
