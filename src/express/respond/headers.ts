import type { Response } from 'express';
import type { Formatter, RenderContext } from '../../formats/formatter';
import { splitOutsideQuotes } from '../../http/syntax';
import { refusePromise } from '../middleware';

/** A header's value as one string, however it was set. */
export function headerText(res: Response, name: string): string {
  const value = res.getHeader(name);
  return Array.isArray(value) ? value.filter(Boolean).join(', ') : String(value ?? '');
}

/** Sets a header, and lets scripts on other origins read it where CORS has been allowed. */
export function setExposed(res: Response, name: string, value: string | number | readonly string[]): void {
  res.setHeader(name, value);
  if (!res.hasHeader('access-control-allow-origin')) return;
  const exposed = headerText(res, 'access-control-expose-headers');
  if (!splitOutsideQuotes(exposed.toLowerCase(), ',').includes(name.toLowerCase())) {
    res.setHeader('Access-Control-Expose-Headers', exposed ? `${exposed}, ${name}` : name);
  }
}

export function appendExposed(res: Response, name: string, ...values: string[]): void {
  const existing = headerText(res, name);
  let header = existing;
  for (const value of values) if (!header.includes(value)) header = header ? `${header}, ${value}` : value;
  if (header !== existing) setExposed(res, name, header);
}

/** The request headers by which a client can ask for embeds. */
const EMBED_HEADERS = 'Prefer, Prefer-Push';

/* `res.vary` parses the header on each call, which these two avoid where its value is their own. */

export function varyOnEmbedHeaders(res: Response): void {
  const listed = res.getHeader('vary');
  if (listed === undefined) res.setHeader('Vary', EMBED_HEADERS);
  else if (listed !== EMBED_HEADERS) res.vary(EMBED_HEADERS);
}

export function varyOnAccept(res: Response): void {
  const listed = res.getHeader('vary');
  if (listed === undefined) res.setHeader('Vary', 'Accept');
  else if (listed === EMBED_HEADERS) res.setHeader('Vary', `${EMBED_HEADERS}, Accept`);
  else res.vary('Accept');
}

export function setFormatterHeaders(res: Response, formatter: Formatter, context: RenderContext): void {
  const headers = formatter.headers?.(context);
  if (!headers) return;
  refusePromise(headers, `the formatter for ${context.mediaType}`, 'headers');
  for (const [name, value] of Object.entries(headers)) {
    if (!addToList(res, name, value)) res.setHeader(name, value);
  }
}

/** Adds to `Link` or `Vary`, which other middleware may have begun. False for any other header. */
export function addToList(res: Response, name: string, value: string | number | readonly string[]): boolean {
  const lowerCase = name.toLowerCase();
  if (lowerCase === 'link') appendExposed(res, 'Link', String(value));
  if (lowerCase === 'vary') res.vary(String(value));
  return lowerCase === 'link' || lowerCase === 'vary';
}
