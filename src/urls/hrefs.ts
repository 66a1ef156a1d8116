import { encodeHref, hasScheme, isEncoded, isRootRelative } from './encode';
import { changeQuery, splitUrl } from './query';
import { encodeTemplate } from './template';

const STAND_IN_ORIGIN = 'http://host';

/** A path that starts with two slashes would name another host. `/.` in front keeps it the same path here. */
const onThisHost = (path: string) => (path.startsWith('//') ? `/.${path}` : path);

/** The request line's target as a valid root-relative href, whatever the client put there. */
export function requestHref(target: string, omitQuery: readonly string[]): string {
  let href = target;
  if (!isRootRelative(href) || !isEncoded(href) || href.includes('#')) {
    const local = href.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i, '').replace(/#.*/s, '');
    href = onThisHost(encodeHref(local.startsWith('/') ? local : `/${local}`));
  }
  return omitQuery.length ? changeQuery(href, new Map(omitQuery.map((name) => [name, undefined]))) : href;
}

/**
 * Turns the application's hrefs into the final ones of one response: encoded, and with the base URL in front. Links,
 * form targets, CURIEs and headers all pass through here.
 */
export class Hrefs {
  #origin: string | undefined;

  constructor(
    /** The request's URL as the application sees it, from `requestHref`. */
    readonly request: string,
    /** What goes in front of a root-relative href: nothing, a path, or an origin with or without a path. */
    readonly base: string,
    /** Gives `''` when the request names no valid host. */
    private readonly findOrigin: () => string,
  ) {}

  /** The request's URL, final. */
  get self(): string {
    return this.base + this.request;
  }

  resolve(href: string): string {
    return this.place(encodeHref(href));
  }

  resolveTemplate(template: string): string {
    const encoded = encodeTemplate(template);
    if (isRootRelative(encoded)) return this.base + encoded;
    const start = encoded.indexOf('{');
    const [literal, rest] = [encoded.slice(0, start), encoded.slice(start)];
    if (/^[^/?#]*:\/\//.test(encoded)) return encoded;
    // The letter keeps the end of the literal from being read as a whole segment, such as "." in ".{ext}".
    const placeLiteral = () => this.place(`${literal}x`).slice(0, -1) + rest;
    if (literal) return placeLiteral();
    switch (rest[1]) {
      case '+':
        return rest;
      case '/':
        return this.base + rest;
      case '#':
        return this.self + rest;
      case '?':
        return splitUrl(this.self).path + rest;
      case '&':
        return this.self + (this.request.includes('?') ? rest : `{?${rest.slice(2)}`);
      default:
        return placeLiteral();
    }
  }

  /** A final href with the origin in front, where a format needs an absolute one and the origin is known. */
  absolute(href: string): string {
    return isRootRelative(href) ? (this.#origin ??= this.findOrigin()) + href : href;
  }

  /** `resolve` for an href that needs no encoding. */
  place(href: string): string {
    if (isRootRelative(href)) return this.base ? this.base + href : href;
    if (href[0] === '/' || hasScheme(href)) return href;
    const resolved = new URL(href, STAND_IN_ORIGIN + this.request).href.slice(STAND_IN_ORIGIN.length);
    return this.base + onThisHost(resolved);
  }
}
