import type { Request } from 'express';
import { parseBase, toOrigin, toPrefix, type Base } from '../../urls/base';
import { Hrefs, requestHref } from '../../urls/hrefs';
import { show } from '../../values/usage-error';
import { BASE_URL, type Settings } from '../settings';

export function hrefsFor(req: Request, { base: given, absolute, omitQuery }: Settings): Hrefs {
  const base = typeof given === 'function' ? computeBase(req, given) : given;
  const prefix = base ? base.prefix : (toForwardedPrefix(req) ?? '');
  const origin = base?.origin || (absolute ? originOf(req) : '');
  return new Hrefs(requestHref(req.originalUrl, omitQuery), origin + prefix, () => origin || originOf(req));
}

function computeBase(req: Request, compute: (req: Request) => string): Base | undefined {
  const baseUrl: unknown = compute(req);
  const base = typeof baseUrl === 'string' ? parseBase(baseUrl) : undefined;
  // A `baseUrl` function may build on the Host header. If that is malformed, hrefs stay relative.
  if (base || (typeof baseUrl === 'string' && !originOf(req))) return base;
  throw new TypeError(`hypermedia: baseUrl returned ${show(baseUrl)}. Return ${BASE_URL.expected}.`);
}

/** `req.host` has the port in Express 5 but not in 4, so the headers are read here. */
function originOf(req: Request): string {
  return toOrigin(req.protocol, forwarded(req, 'x-forwarded-host') ?? req.headers.host);
}

function toForwardedPrefix(req: Request): string | undefined {
  const prefix = forwarded(req, 'x-forwarded-prefix');
  return prefix && toPrefix(prefix);
}

/** The value that the first proxy gave, if Express trusts the peer. */
function forwarded(req: Request, name: string): string | undefined {
  const header = req.headers[name];
  if (typeof header !== 'string') return undefined;
  const trusts = req.app.get('trust proxy fn') as (address: string | undefined, hop: number) => boolean;
  return trusts(req.socket.remoteAddress, 0) ? header.split(',', 1)[0]?.trim() || undefined : undefined;
}
