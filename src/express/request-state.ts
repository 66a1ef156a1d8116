import type { Request } from 'express';
import { toSettings, type Settings } from './settings';

/** The settings of one `hypermedia()`, and where the request was when it ran. */
interface Scope {
  settings: Settings;
  readonly baseUrl: string;
  /** Express gives each router a `req.next` of its own, and restores the outer one on leaving. */
  readonly router: unknown;
  readonly outer: Scope | undefined;
  hasLeft: boolean;
}

/** What our middleware and helpers tell each other about one request. */
export interface RequestState {
  scope: Scope | undefined;
  /** The rels that a header asked to have embedded, each with the name that `Prefer` used, if it did. */
  embedsByHeader: Map<string, string | undefined> | undefined;
  /** Set once `req.body` holds plain state, which must not be unescaped a second time. */
  body: { readonly fromText: boolean; readonly isEmpty: boolean } | undefined;
  /** The methods of the routes that have the request's path, and passed it on. */
  methods: Set<string> | undefined;
}

const STATE = Symbol('express-hypermedia');
const DEFAULT_SETTINGS = toSettings({});

/** Kept on the response, where a new property is cheap once `hypermedia()` has run. */
export function stateOf(req: Request): RequestState {
  const holder = (req.res ?? req) as { [STATE]?: RequestState };
  return (holder[STATE] ??= {
    scope: undefined,
    embedsByHeader: undefined,
    body: undefined,
    methods: undefined,
  });
}

export function enterScope(req: Request, own: Settings): void {
  const { describeApi } = settingsOf(req);
  const settings = describeApi ? { ...own, describeApi } : own;
  const state = stateOf(req);
  const { scope: outer } = state;
  state.scope = { settings, baseUrl: req.baseUrl, router: req.next, outer, hasLeft: false };
  if (outer && !outer.outer) watchRouters(req, state);
}

export function documentScope(req: Request, describeApi: Settings['describeApi']): void {
  const scope = scopeOf(req);
  if (scope) scope.settings = { ...scope.settings, describeApi };
  else enterScope(req, { ...DEFAULT_SETTINGS, describeApi });
}

/** Express has no event for leaving a router, so a request that meets a second `hypermedia()` is watched. */
function watchRouters(req: Request, state: RequestState): void {
  let router = req.next;
  Object.defineProperty(req, 'next', {
    configurable: true,
    enumerable: true,
    get: () => router,
    set(next: Request['next']) {
      router = next;
      for (let { scope } = state; scope; scope = scope.outer) scope.hasLeft ||= isOutside(req, scope);
    },
  });
}

/** That of the innermost `hypermedia()` whose router the request has not left. */
function scopeOf(req: Request): Scope | undefined {
  let { scope } = stateOf(req);
  while (scope?.outer && (scope.hasLeft || isOutside(req, scope))) scope = scope.outer;
  return scope;
}

export function settingsOf(req: Request): Settings {
  return scopeOf(req)?.settings ?? DEFAULT_SETTINGS;
}

/** The settings of the last `hypermedia()` that the request met: an error leaves its router to be handled. */
export function lastSettingsOf(req: Request): Settings {
  return stateOf(req).scope?.settings ?? DEFAULT_SETTINGS;
}

function isOutside(req: Request, scope: Scope): boolean {
  if (req.next === scope.router) return false;
  for (let { outer } = scope; outer; outer = outer.outer) if (req.next === outer.router) return true;
  // Some third router has the request. It is inside the scope's router unless it is mounted higher up.
  return req.baseUrl.length < scope.baseUrl.length;
}
