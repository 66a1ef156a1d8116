import { isIPv6 } from 'node:net';
import { memoByText } from '../values/memo';
import { encodeHref } from './encode';

const HOST = /^(?:[\w-]+(?:\.[\w-]+)*\.?|\[([\da-f:.]+)\])(?::\d{1,5})?$/i;
const MAX_HOST_LENGTH = 261;

const originOf = memoByText((text) => (URL.canParse(text) ? new URL(text).origin : ''));

/** `''` unless the protocol is HTTP or HTTPS and the host is well formed. */
export function toOrigin(protocol: string, host: string | undefined): string {
  const match = host !== undefined && host.length <= MAX_HOST_LENGTH && HOST.exec(host);
  if (!match || (match[1] !== undefined && !isIPv6(match[1])) || !/^https?$/i.test(protocol)) return '';
  return originOf(`${protocol}://${host}`);
}

/** A path to put in front of hrefs, with no slash at its end. `undefined` unless it is only a plain path. */
export function toPrefix(path: string): string | undefined {
  const prefix = path.endsWith('/') ? path.slice(0, -1) : path;
  const [first, ...segments] = prefix.split('/');
  const isPlain = (segment: string) => !/^(?:\.|%2e){0,2}$|[?#\\]/i.test(segment);
  return first === '' && segments.every(isPlain) ? encodeHref(prefix) : undefined;
}

export interface Base {
  /** `''` when the base is only a path. */
  readonly origin: string;
  readonly prefix: string;
}

export function parseBase(baseUrl: string): Base | undefined {
  const [, protocol, host, path = ''] = /^(?:([a-z]+):\/\/([^/]*))?(.*)$/is.exec(baseUrl) ?? [];
  const origin = protocol === undefined ? '' : toOrigin(protocol, host);
  const prefix = toPrefix(path);
  return prefix === undefined || (protocol !== undefined && !origin) ? undefined : { origin, prefix };
}
