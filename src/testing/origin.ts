const withoutEndSlash = (path: string) => path.replace(/\/+$/, '');
const isUnder = (path: string, prefix: string) => path === prefix || path.startsWith(`${prefix}/`);

/**
 * Turns hrefs into paths on the server under test. A request is only ever made to such a path, so nothing that an
 * API sends can lead a client, and the caller's headers, to another server.
 */
export class Origin {
  /** What the API calls itself, if that is another name: its `baseUrl`, say, or the host in `X-Forwarded-Host`. */
  #publicOrigin: string;
  /** The start of the API's hrefs that a proxy would remove before the server sees them. */
  #publicPrefix = '';

  constructor(private readonly base: URL) {
    this.#publicOrigin = base.origin;
  }

  /** The path and query that an href in the answer from `from` stands for. `undefined` if it leads elsewhere. */
  pathOf(href: string, from = '/'): string | undefined {
    const context = this.base.origin + from;
    if (!URL.canParse(href, context)) return undefined;
    const { origin, pathname, search } = new URL(href, context);
    if (origin !== this.base.origin && origin !== this.#publicOrigin) return undefined;
    const prefix = this.#publicPrefix;
    return (isUnder(pathname, prefix) ? pathname.slice(prefix.length) || '/' : pathname) + search;
  }

  /** `pathOf` for what a test asks for by hand, where `/` is the root of a base URL such as `http://localhost/api`. */
  pathOfGiven(href: string): string | undefined {
    const root = withoutEndSlash(this.base.pathname);
    const path = this.pathOf(href, `${root}/`);
    if (path === undefined || URL.canParse(href)) return path;
    return isUnder(path.replace(/\?.*/s, ''), root) ? path : root + path;
  }

  /**
   * Learns the API's public name from the `self` link of the answer from `path`. If `/orders` calls itself
   * `https://example.com/v1/orders`, then hrefs of that origin are the API's own. `/v1` is removed from them too,
   * unless the server knows the longer path. Gives false if the link says nothing of the kind.
   */
  async learn(path: string, self: string, isServed: (path: string) => Promise<boolean>): Promise<boolean> {
    const asked = new URL(this.base.origin + path);
    if (!URL.canParse(self, asked.href)) return false;
    const named = new URL(self, asked);
    const [askedPath, namedPath] = [withoutEndSlash(asked.pathname), withoutEndSlash(named.pathname)];
    if (!/^https?:$/.test(named.protocol) || !namedPath.endsWith(askedPath)) return false;
    const prefix = namedPath.slice(0, namedPath.length - askedPath.length);
    if (prefix && !(await isServed(named.pathname))) this.#publicPrefix = prefix;
    this.#publicOrigin = named.origin;
    return true;
  }
}
