import type { Request, Response } from 'express';
import { Problem } from '../../model/problem';
import { toCase } from '../../resources/case';
import type { Plan } from '../../resources/plan';
import type { PathTexts } from '../../urls/path-pattern';
import { splitUrl } from '../../urls/query';
import { shorten } from '../../values/mistake';
import type { Params } from './params';
import type { Steps } from './steps';

/** What every function of the router gets. */
export interface Call {
  readonly req: Request;
  readonly res: Response;
  readonly context: unknown;
  readonly params: Params;
  readonly embed: ReadonlySet<string>;
}

/** Answers one request. `texts` are the parameters as the path has them. */
export type Serve = (call: Call, texts: PathTexts) => Steps<void>;

export function nothingAt(req: Request): Problem {
  return new Problem({
    status: 404,
    detail: `There is nothing at ${shorten(splitUrl(req.originalUrl).path, 200)}.`,
  });
}

/** Names the row by its type and the last parameter of its path, where it has both. */
export function missingRow({ spec }: Plan, req: Request, id: string | string[] | undefined): Problem {
  if (spec.type === undefined || typeof id !== 'string') return nothingAt(req);
  const type = toCase(spec.type, 'snake').replaceAll('_', ' ');
  return new Problem({ status: 404, detail: `There is no ${type} ${shorten(id)}.` });
}
