import type { Request } from 'express';
import type { PathPattern, PathTexts } from '../../urls/path-pattern';
import { splitUrl } from '../../urls/query';
import { memoByObject } from '../../values/memo';

/*
 * An application may guard a path with a route of its own, as in `app.all(note.path, guard)`. So the router serves
 * no path that such a route, beside it, would not match.
 */

/** An Express 4 or 5 router. */
interface ExpressRouter {
  stack: readonly { readonly handle: unknown; match(path: string): boolean }[];
  readonly strict?: boolean;
  readonly caseSensitive?: boolean;
  route(path: string): unknown;
}

/** The request's whole path, with what a mount has taken from it put back as it was sent. */
export function wholePath({ baseUrl, path, originalUrl }: Request): string {
  if (!baseUrl) return path;
  const sent = splitUrl(originalUrl).path;
  const bare = (text: string) => text.replace(/^\/+/, '');
  // They differ in more than slashes where a middleware has rewritten `req.url`.
  if (sent.startsWith(baseUrl) && bare(sent.slice(baseUrl.length)) === bare(path)) return sent;
  return path === '/' ? baseUrl : baseUrl + path;
}

/** `middleware` is the router's own, by which the Express routers that hold it are found. */
export function pathMatcher(
  pattern: PathPattern,
  middleware: unknown,
): (req: Request, path: string) => PathTexts | undefined {
  const { encoded, template, parameters, tokens } = pattern;
  const matchers: ReturnType<PathPattern['matcher']>[] = [];
  const match = (path: string, sensitive: boolean, strict: boolean) =>
    (matchers[2 * Number(sensitive) + Number(strict)] ??= pattern.matcher({
      sensitive,
      trailing: !strict && !/.\/$/.test(template),
    }))(path);
  // Express 4 and 5 agree on a parameter that is a whole segment, and differ on one such as `v:version`.
  const isPlain = !/[^/]\{|\}[^/]/.test(template) && !encoded.includes('%');
  const isOnlyForExpress5 =
    parameters.some(({ isWildcard }) => isWildcard) || tokens.some(({ type }) => type === 'group');
  const routeIn = memoByObject((router: ExpressRouter) => {
    const copy = Object.assign(Object.create(router) as ExpressRouter, {
      stack: [] as ExpressRouter['stack'],
    });
    copy.route(encoded);
    return copy.stack;
  });

  return (req, path) => {
    // Every router of Express matches a plain path that is spelled exactly, whatever its settings.
    const exact = isPlain && match(path, true, true);
    if (exact) return exact;
    if (!match(path, false, false)) return undefined;
    const { app } = req;
    // Only Express 4 has `_router`.
    const { _router: ofExpress4 } = app as { _router?: ExpressRouter };
    const routers = routersHolding(middleware, ofExpress4 ?? (app.router as unknown as ExpressRouter));
    const sensitive = app.enabled('case sensitive routing') || routers.some((router) => router.caseSensitive);
    const strict = app.enabled('strict routing') || routers.some((router) => router.strict);
    const canAskExpress = !ofExpress4 || !isOnlyForExpress5;
    if (canAskExpress && !routers.every((router) => routeIn(router)[0]?.match(path))) return undefined;
    return match(path, sensitive, strict);
  };
}

/** If the middleware is not found, because something has wrapped it, any of the routers may be the one. */
function routersHolding(middleware: unknown, top: ExpressRouter): ExpressRouter[] {
  const all = new Set([top]);
  for (const { stack } of all) {
    for (const { handle } of stack) {
      if (typeof handle === 'function' && 'stack' in handle && 'route' in handle) {
        all.add(handle as unknown as ExpressRouter);
      }
    }
  }
  const holders = [...all].filter(({ stack }) => stack.some(({ handle }) => handle === middleware));
  return holders.length ? holders : [...all];
}

/** Puts first a path that another would match too: `/notes/:id.pdf` before `/notes/:id`, and that before `/notes/*rest`. */
export function bySpecificity(one: PathPattern, other: PathPattern): number {
  const textLength = ({ tokens }: PathPattern) =>
    tokens.reduce((sum, token) => sum + (token.type === 'text' ? token.value.length : 0), 0);
  const count = ({ parameters }: PathPattern, isWildcard: boolean) =>
    parameters.filter((parameter) => parameter.isWildcard === isWildcard).length;
  return (
    textLength(other) - textLength(one) ||
    count(one, true) - count(other, true) ||
    count(one, false) - count(other, false)
  );
}
