import { encodeHref, hasScheme, isRootRelative } from './encode';
import { changeQuery, splitUrl } from './query';
import { encodeTemplate } from './template';

/** 1 at the code of each character that needs no encoding in a path or query. */
export const PLAIN_HREF_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w.~!$&'()*+,;=:@/?-]/.test(String.fromCharCode(code))),
);
const STAND_IN_ORIGIN = 'http://host';

/** The usual href: root-relative, with nothing to encode. On text this short, a loop beats a pattern. */
export function isPlainHref(href: string): boolean {
  if (!isRootRelative(href)) return false;
  for (let index = 1; index < href.length; index++) {
    if (PLAIN_HREF_CHARACTERS[href.charCodeAt(index)] !== 1) return false;
  }
  return true;
}

/** A path that starts with two slashes would name another host. `/.` in front keeps it the same path here. */
const onThisHost = (path: string) => (path.startsWith('//') ? `/.${path}` : path);

/** The request line's target as a valid root-relative href, whatever the client put there. */
export function requestHref(target: string, omitQuery: readonly string[]): string {
  let href = target;
  if (!isPlainHref(href)) {
    const local = href.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i, '').replace(/#.*/s, '');
    href = onThisHost(encodeHref(local.startsWith('/') ? local : `/${local}`));
  }
  return omitQuery.length ? changeQuery(href, new Map(omitQuery.map((name) => [name, undefined]))) : href;
}

/** Makes hrefs final for one request. Links, form targets, CURIEs and headers all pass through here. */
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
    if (isPlainHref(href)) return this.base + href;
    return this.#place(encodeHref(href));
  }

  resolveTemplate(template: string): string {
    const encoded = encodeTemplate(template);
    const start = encoded.indexOf('{');
    const [literal, rest] = [encoded.slice(0, start), encoded.slice(start)];
    if (/^[^/?#]*:\/\//.test(encoded)) return encoded;
    // The letter keeps the end of the literal from being read as a whole segment, such as "." in ".{ext}".
    const placeLiteral = () => this.#place(`${literal}x`).slice(0, -1) + rest;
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

  #place(href: string): string {
    if (href[0] === '/') return href[1] === '/' ? href : this.base + href;
    if (hasScheme(href)) return href;
    const resolved = new URL(href, STAND_IN_ORIGIN + this.request).href.slice(STAND_IN_ORIGIN.length);
    return this.base + onThisHost(resolved);
  }
}
