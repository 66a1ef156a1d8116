import type { Request, Response } from 'express';
import type { Form } from '../../model/representation';
import type { Body } from '../input/body';
import { toSettings, type Settings } from '../settings';

/** The settings of one `hypermedia()`, which hold until the request leaves the router that it is on. */
interface Scope {
  settings: Settings;
  /** Express gives each router a `req.next` of its own, and restores the outer one on leaving. */
  readonly router: unknown;
  readonly outer: Scope | undefined;
}

/** What our middleware and helpers tell each other about one request. */
export interface RequestState {
  scope: Scope | undefined;
  /** The routers that the request is in, outermost first. Kept only where scopes can nest. */
  routers: unknown[] | undefined;
  /**
   * Set once we answer. `res.headersSent` is not enough: it is false just before a stream begins, and
   * `res.writableEnded` is false while compression holds the end back.
   */
  answer: 'streaming' | 'complete' | undefined;
  /** The rels that a header asked to have embedded, each with the name that `Prefer` used, if it did. */
  embedsByHeader: Map<string, string | undefined> | undefined;
  /** What the query asks for that changes the document, such as `fields`. The ETag must depend on it. */
  selection: string | undefined;
  /** The embeds that were asked for, where the answer's protocol allows no others. */
  embeds: ReadonlySet<string> | undefined;
  body: Body | undefined;
  /** For each field that a relation in the body has set, that relation's name. */
  submittedUnder: Map<string, string> | undefined;
  /** Gives the form that this request submits, for the page that shows it again if the input is refused. */
  form: (() => Form | undefined) | undefined;
  /** The input that each `validate` and `validateQuery` has passed. */
  inputs: Map<object, unknown> | undefined;
  /** The methods of the routes that have the request's path, and passed it on. */
  methods: Set<string> | undefined;
  /** The status that a protocol wants in place of 405, if no later route has the request's method. */
  notAllowedStatus: number | undefined;
}

const STATE = Symbol('express-hypermedia');
const DEFAULT_SETTINGS = toSettings({});

/** Kept on the response, where a new property is cheap once `hypermedia()` has run. */
export function stateOf(req: Request): RequestState {
  const holder = (req.res ?? req) as { [STATE]?: RequestState };
  return (holder[STATE] ??= {
    scope: undefined,
    routers: undefined,
    answer: undefined,
    embedsByHeader: undefined,
    selection: undefined,
    embeds: undefined,
    body: undefined,
    submittedUnder: undefined,
    form: undefined,
    inputs: undefined,
    methods: undefined,
    notAllowedStatus: undefined,
  });
}

/** Whether an answer has begun and will not be finished. Only closing the connection can then tell the client. */
export function isCutShort(res: Response): boolean {
  return res.headersSent && !res.writableEnded && stateOf(res.req).answer !== 'complete';
}

/**
 * Puts these settings in force. `mayNest` is true where the program has several `hypermedia()`, so that the request's
 * way through the routers must be tracked.
 */
export function enterScope(req: Request, given: Settings, mayNest = false): void {
  const { describeApi } = settingsOf(req);
  const settings = describeApi ? { ...given, describeApi } : given;
  const state = stateOf(req);
  const { scope: outer } = state;
  state.scope = { settings, router: req.next, outer };
  if (mayNest || outer) state.routers ??= watchRouters(req, outer?.router);
}

export function documentScope(req: Request, describeApi: Settings['describeApi']): void {
  const scope = scopeOf(req);
  if (scope) scope.settings = { ...scope.settings, describeApi };
  else enterScope(req, { ...DEFAULT_SETTINGS, describeApi });
}

/**
 * Tracks the routers that the request is in. Express has no event for leaving a router, and the only sign of it is
 * that `req.next` is set back to the outer router's.
 */
function watchRouters(req: Request, outer: unknown = req.next): unknown[] {
  const routers = [...new Set([outer, req.next])];
  Object.defineProperty(req, 'next', {
    configurable: true,
    enumerable: true,
    get: () => routers.at(-1),
    set(router: unknown) {
      const depth = routers.indexOf(router);
      if (depth < 0) routers.push(router);
      else routers.length = depth + 1;
    },
  });
  return routers;
}

/** The scope of the innermost `hypermedia()` whose router the request has not left. */
function scopeOf(req: Request): Scope | undefined {
  const state = stateOf(req);
  let { scope } = state;
  while (scope?.outer && !state.routers?.includes(scope.router)) scope = scope.outer;
  return scope;
}

export function settingsOf(req: Request): Settings {
  return scopeOf(req)?.settings ?? DEFAULT_SETTINGS;
}

/**
 * The settings of the last `hypermedia()` that the request met. An error handler needs these, since the error has
 * left the router in which it was thrown.
 */
export function lastSettingsOf(req: Request): Settings {
  return stateOf(req).scope?.settings ?? DEFAULT_SETTINGS;
}
