import type { Response } from 'express';
import { matchesTag, withVariant } from '../../http/etag';
import { isQueryMethod } from '../../model/resource';
import { headerText, setExposed } from './headers';
import { stateOf } from '../request/state';

/**
 * Whether the client already has this answer. `req.fresh` will not do for a tag: it is false under
 * `Cache-Control: no-cache`, which fetch adds to every conditional request.
 */
export function isCached({ req, statusCode }: Response, etag: string | undefined): boolean {
  const { 'if-none-match': ifNoneMatch, 'if-modified-since': ifModifiedSince } = req.headers;
  if (ifNoneMatch === undefined) return ifModifiedSince !== undefined && req.fresh;
  return isQueryMethod(req.method) && statusCode < 300 && matchesTag(ifNoneMatch, etag);
}

/** Statuses that have no content, whatever the handler gave. */
export function forbidsContent({ statusCode }: Response): boolean {
  return statusCode === 204 || statusCode === 205 || statusCode === 304;
}

/** The ETag that the handler set, or that Express would give this body, with the variant added. */
export function variantTag(res: Response, variant: string, body?: Buffer): string | undefined {
  const hash = body && (res.app.get('etag fn') as ((body: Buffer) => string | undefined) | undefined);
  const tag = headerText(res, 'etag') || (body && hash?.(body));
  return tag ? withVariant(tag, variant) : undefined;
}

/** The body is sent as bytes, because Express adds a charset to the type of a string. */
export function sendBytes(res: Response, contentType: string, body: Buffer, etag?: string): void {
  res.setHeader('Content-Type', contentType);
  if (etag !== undefined) setExposed(res, 'ETag', etag);
  if (isCached(res, etag)) res.status(304);
  res.send(body);
  stateOf(res.req).answer = 'complete';
}
