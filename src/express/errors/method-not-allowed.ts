import type { Request } from 'express';
import { stateOf } from '../request/state';
import { asMiddleware, type Middleware } from '../middleware';

/** Says that the request's path has these methods. If no later route answers, `problems()` sends 405. */
export function noteMethods(req: Request, methods: Iterable<string>): void {
  const noted = (stateOf(req).methods ??= new Set());
  for (const method of methods) noted.add(method.toUpperCase());
}

/** The methods for `Allow`: those that routes noted, with HEAD and OPTIONS. `undefined` if none were noted. */
export function allowedMethods(req: Request): string[] | undefined {
  const noted = stateOf(req).methods;
  return noted && [...new Set([...noted, ...(noted.has('GET') ? ['HEAD'] : []), 'OPTIONS'])];
}

/**
 * Goes last on a route, so that `problems()` answers its other methods with 405, and OPTIONS with 204, both
 * with `Allow`. The request passes on first, since a later route may have the method.
 *
 * @example app.route('/orders').get(list).post(create).all(methodNotAllowed());
 */
export function methodNotAllowed(): Middleware {
  if (arguments.length > 0) {
    throw new TypeError("methodNotAllowed: it takes its route's methods. Write .all(methodNotAllowed()).");
  }
  return asMiddleware((req, _res, next) => {
    const route = req.route as { methods?: Record<string, boolean> } | undefined;
    const { _all: isOnRoute, ...methods } = route?.methods ?? {};
    if (!isOnRoute || !Object.keys(methods).length) {
      throw new TypeError(
        'methodNotAllowed: it is not on a route that has methods. Write app.route(path).get(…).all(methodNotAllowed()).',
      );
    }
    noteMethods(req, Object.keys(methods));
    next();
  });
}
