import type { Request, Response } from 'express';
import type { Middleware } from './types';

/** Passes on when the work is done, or passes its error: Express 4 does not look at a handler's promise. */
export function asyncMiddleware(work: (req: Request, res: Response) => Promise<unknown>): Middleware {
  return (req, res, next) => {
    work(req as Request, res as Response).then(() => next(), next);
  };
}
