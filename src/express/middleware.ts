import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { isThenable } from '../values/steps';
import { show } from '../values/usage-error';

/**
 * The type of our middleware. `Req` and `Res` name only the members that it sets, such as `body`, so that the
 * handlers after it keep the `params` that Express infers from the route's path.
 */
export type Middleware<Req = unknown, Res = unknown> = (req: Req, res: Res, next: NextFunction) => void;

/** A request, whatever types its handler gives to the parameters, the body and the query. */
export type AnyRequest = Pick<Request, 'headers' | 'originalUrl'>;

export const asMiddleware = (handler: RequestHandler): Middleware => handler as Middleware;

/** Throws if a user's function that must be synchronous gave a promise. `owner` is what the function belongs to. */
export function refusePromise(result: unknown, owner: string, name: string): void {
  if (!isThenable(result)) return;
  throw new TypeError(`hypermedia: ${name} of ${owner} gave ${show(result)}. It must be synchronous.`);
}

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

/** The same function, but whatever it throws goes through `toError`. */
export function throwingErrors<Arguments extends unknown[], Result>(
  caller: string,
  work: (...given: Arguments) => Result,
): (...given: Arguments) => Result {
  return (...given) => {
    try {
      return work(...given);
    } catch (thrown) {
      throw toError(thrown, caller);
    }
  };
}

/** Calls `next` when the work is done, or with its error. Express 4 ignores a promise that a handler returns. */
export function asyncMiddleware(
  caller: string,
  work: (req: Request, res: Response) => Promise<unknown>,
): Middleware {
  return (req, res, next) => {
    const response = res as Response;
    const wasAnswered = response.headersSent;
    work(req as Request, response).then(
      () => {
        // If the request was answered meanwhile, by a user's function or a timeout, the handler must not run.
        if (wasAnswered || !response.headersSent) next();
      },
      (thrown: unknown) => next(toError(thrown, caller)),
    );
  };
}
