import express, { type Request, type Response } from 'express';
import { Problem } from '../../model/problem';
import { isRecord } from '../../values/json';
import { show } from '../../values/mistake';
import { rule } from '../../values/options';

const UNITS = new Map([
  ['b', 1],
  ['kb', 1024],
  ['mb', 1024 ** 2],
  ['gb', 1024 ** 3],
]);

function toBytes(limit: unknown): number {
  if (typeof limit !== 'string') return typeof limit === 'number' ? limit : NaN;
  const [, amount, unit = 'b'] = /^(\d+(?:\.\d+)?) ?([kmg]?b)?$/.exec(limit.toLowerCase()) ?? [];
  return Math.floor(Number(amount) * (UNITS.get(unit) ?? 1));
}

export const SIZE = rule('a number of bytes, or a size such as "100kb"', (value) => {
  const bytes = toBytes(value);
  return Number.isSafeInteger(bytes) && bytes > 0;
});

export const declaredLength = (req: Request): number => Number(req.headers['content-length'] ?? 0);

/** Gives a function that reads and inflates a request's bytes with Express's own parser. */
export function receiverFor(size: number | string): (req: Request, res: Response) => Promise<Buffer> {
  const limit = toBytes(size);
  const raw = express.raw({ type: () => true, limit });
  return (req, res) =>
    new Promise((resolve, reject) => {
      // The parser would read the whole upload before it complained.
      if (declaredLength(req) > limit) throw tooLarge(limit);
      // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- a Request is one
      raw(req, res, (error?: unknown) => {
        if (error) reject(toRefusal(error, req, limit));
        else resolve(Buffer.isBuffer(req.body) ? req.body : Buffer.alloc(0));
      });
    });
}

function tooLarge(limit: number): Problem {
  return new Problem({ status: 413, detail: `The body is larger than the limit of ${limit} bytes.` });
}

function toRefusal(error: unknown, req: Request, limit: number): Error {
  const { status, type } = isRecord(error) ? error : {};
  const encoding = req.headers['content-encoding'];
  if (status === 413) return tooLarge(limit);
  if (status === 415) {
    const detail = `The Content-Encoding ${show(encoding)} is not supported. Send gzip, deflate or none.`;
    return new Problem({ status, detail }, { headers: { 'Accept-Encoding': 'gzip, deflate' } });
  }
  if (status === 400 && type === undefined && encoding !== undefined) {
    return new Problem(
      { status, detail: `The body cannot be read. It is not valid ${encoding}.` },
      { cause: error },
    );
  }
  return error as Error;
}
