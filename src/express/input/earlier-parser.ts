import type { Request } from 'express';
import { isRecord } from '../../values/json';
import { consumedEarlier, declaredLength } from './receive';

/** The length of `{"a":1}`. A shorter JSON body that an earlier parser read as `{}` really was empty. */
const SHORTEST_MEMBER = 7;

/** Express 4's parsers mark a request that they have read, and look for the mark. */
type Marked = Request & { _body?: boolean };

export const isRead = (req: Marked): boolean => req.readableEnded || req._body === true;

export function markAsRead(req: Marked): void {
  req._body = true;
}

/**
 * The `req.body` that earlier middleware parsed. Throws if that middleware consumed a body and left nothing.
 */
export function parsedEarlier(req: Marked, isJson: boolean): unknown {
  const body: unknown = req.body;
  const length = declaredLength(req);
  // An upload with nothing but files leaves no body.
  if ((!length && !req.readableDidRead) || req._body === true || 'files' in req || 'file' in req) return body;
  const mayBeEmptyObject = isJson && length > 0 && length < SHORTEST_MEMBER;
  if (body === undefined || (isPlaceholder(req) && !mayBeEmptyObject)) throw consumedEarlier();
  return body;
}

/** Express 4's parsers leave `{}` on a request that they pass over. */
function isPlaceholder(req: Request): boolean {
  const body: unknown = req.body;
  return (
    isExpress4(req) && isRecord(body) && Object.getPrototypeOf(body) !== null && !Object.keys(body).length
  );
}

/** Express 5 removed `req.param`. */
const isExpress4 = (req: Request) => 'param' in req;
