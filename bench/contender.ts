import express, { type Express, type RequestHandler, type Response } from 'express';
import type { OrderRow } from './rows';

/** One way to answer `GET /orders`, starting from rows. */
export interface Contender {
  readonly name: string;
  readonly middleware?: RequestHandler;
  readonly one?: (res: Response, row: OrderRow) => void;
  readonly page: (res: Response, rows: OrderRow[]) => void;
}

/** A single row is served as one order, and more as a page. */
export function appFor({ middleware, one, page }: Contender, rows: OrderRow[]): Express {
  const app = express();
  const [first] = rows;
  if (middleware) app.use(middleware);
  app.get('/orders', (_req, res) => {
    if (one && first && rows.length === 1) one(res, first);
    else page(res, rows);
  });
  return app;
}
