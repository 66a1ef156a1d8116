import type { NextFunction, Request, Response } from 'express';

/** Passes on when the work is done, or passes its error: Express 4 does not look at a handler's promise. */
export function asyncMiddleware(
  work: (req: Request, res: Response) => Promise<unknown>,
): (req: unknown, res: unknown, next: NextFunction) => void {
  return (req, res, next) => {
    work(req as Request, res as Response).then(() => next(), next);
  };
}
