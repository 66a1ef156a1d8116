import type { RequestHandler } from 'express';
import { Problem } from 'express-hypermedia';

/** Goes last on a route, to answer OPTIONS and the methods that the route does not have. */
export function allow(...methods: string[]): RequestHandler {
  const Allow = [...methods, ...(methods.includes('GET') ? ['HEAD'] : []), 'OPTIONS'].join(', ');
  return (req, res) => {
    if (req.method !== 'OPTIONS') {
      throw new Problem(
        { status: 405, detail: `${req.method} is not allowed here.` },
        { headers: { Allow } },
      );
    }
    res.set({ Allow }).status(204).end();
  };
}

/** The row with the id that a URL names, or a 404 problem. */
export function found<Row>(kind: string, id: string, find: (id: number) => Row | undefined): Row {
  const row = /^[1-9]\d{0,14}$/.test(id) ? find(Number(id)) : undefined;
  if (!row) throw new Problem({ status: 404, detail: `There is no ${kind} ${id}.` });
  return row;
}
