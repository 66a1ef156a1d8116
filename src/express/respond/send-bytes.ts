import type { Response } from 'express';
import { matchesTag, withVariant } from '../../http/etag';
import { isQueryMethod } from '../../model/resource';
import { headerText, setExposed } from '../headers';

/**
 * Whether the client already has this tag. `req.fresh` will not do: it is false under
 * `Cache-Control: no-cache`, which fetch adds to every conditional request.
 */
export function isCached(res: Response, etag: string): boolean {
  const { headers, method } = res.req;
  const ifNoneMatch = headers['if-none-match'];
  return (
    ifNoneMatch !== undefined &&
    isQueryMethod(method) &&
    res.statusCode < 300 &&
    matchesTag(ifNoneMatch, etag)
  );
}

/** The tag that the handler set, or that Express would give this body, made the variant's own. */
export function variantTag(res: Response, variant: string, body?: Buffer): string | undefined {
  const hash = body && (res.app.get('etag fn') as ((body: Buffer) => string | undefined) | undefined);
  const tag = headerText(res, 'etag') || (body && hash?.(body));
  return tag ? withVariant(tag, variant) : undefined;
}

/** The body is sent as bytes, because Express adds a charset to the type of a string. */
export function sendBytes(res: Response, contentType: string, body: Buffer, etag?: string): void {
  res.setHeader('Content-Type', contentType);
  if (etag !== undefined) {
    setExposed(res, 'ETag', etag);
    if (isCached(res, etag)) res.status(304);
  }
  res.send(body);
}
