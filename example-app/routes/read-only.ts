import { Router, type Request, type Response } from 'express';
import { methodNotAllowed } from 'express-hypermedia';

/** An ordinary Express handler for GET. Any other method is a 405. */
export function readOnly({ path }: { path: string }, handler: (req: Request, res: Response) => unknown) {
  const router = Router();
  router
    .route(path)
    // Express 5 passes a rejection on by itself, and Express 4 does not.
    .get((req, res, next) => void Promise.resolve(handler(req, res)).catch(next))
    .all(methodNotAllowed());
  return router;
}
