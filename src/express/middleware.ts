import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { show } from '../values/usage-error';

/** It names only what it sets, so that the handlers after it keep the parameter types of the route's path. */
export type Middleware<Req = unknown, Res = unknown> = (req: Req, res: Res, next: NextFunction) => void;

/** A request, whatever types its handler gives to the parameters, the body and the query. */
export type AnyRequest = Pick<Request, 'headers' | 'originalUrl'>;

export const asMiddleware = (handler: RequestHandler): Middleware => handler as Middleware;

/**
 * What to give `next` for a value that a user's function threw or rejected with. Express reads a falsy value,
 * `'route'` and `'router'` as "carry on", which would skip the check that failed, so those become an `Error`.
 * Any other value stays as it is, for error handlers that know it.
 */
export function toError(thrown: unknown, caller: string): unknown {
  if (thrown && thrown !== 'route' && thrown !== 'router') return thrown;
  return new Error(`${caller}: a function threw or rejected with ${show(thrown)}. Throw an Error.`, {
    cause: thrown,
  });
}

/** Calls `next` when the work is done, or with its error. Express 4 ignores a promise that a handler returns. */
export function asyncMiddleware(
  caller: string,
  work: (req: Request, res: Response) => Promise<unknown>,
): Middleware {
  return (req, res, next) => {
    work(req as Request, res as Response).then(
      () => next(),
      (thrown: unknown) => next(toError(thrown, caller)),
    );
  };
}
