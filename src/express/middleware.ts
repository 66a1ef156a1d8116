import type { NextFunction, Request, RequestHandler, Response } from 'express';

/** It names only what it sets, so that the handlers after it keep the parameter types of the route's path. */
export type Middleware<Req = unknown, Res = unknown> = (req: Req, res: Res, next: NextFunction) => void;

/** A request, whatever types its handler gives to the parameters, the body and the query. */
export type AnyRequest = Pick<Request, 'headers' | 'originalUrl'>;

export const asMiddleware = (handler: RequestHandler): Middleware => handler as Middleware;

/** Passes on when the work is done, or passes its error: Express 4 does not look at a handler's promise. */
export function asyncMiddleware(work: (req: Request, res: Response) => Promise<unknown>): Middleware {
  return (req, res, next) => {
    work(req as Request, res as Response).then(() => next(), next);
  };
}
