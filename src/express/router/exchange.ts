import type { Request, Response } from 'express';
import type { Problem } from '../../model/problem';
import { toCase } from '../../resources/case';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import type { PathTexts } from '../../urls/path-pattern';
import { splitUrl } from '../../urls/query';
import { shorten } from '../../values/usage-error';
import type { Params } from './params';
import { wordedProblem } from '../../model/worded-problem';
import { phrase } from '../../words/phrase';

/** What every function of the router gets. */
export interface Call {
  readonly req: Request;
  readonly res: Response;
  readonly context: unknown;
  readonly params: Params;
  /** The parameters as the path has them. */
  readonly texts: PathTexts;
}

export function nothingAt(req: Request): Problem {
  const path = shorten(splitUrl(req.originalUrl).path, 200);
  return wordedProblem({ status: 404, detail: phrase('There is nothing at {path}.', { path }) });
}

/** Names the row by its type and the last parameter of its path, where it has both. */
export function missingRow(
  { spec }: CompiledDefinition,
  req: Request,
  id: string | string[] | undefined,
): Problem {
  if (spec.type === undefined || typeof id !== 'string') return nothingAt(req);
  const type = toCase(spec.type, 'snake').replaceAll('_', ' ');
  return wordedProblem({
    status: 404,
    detail: phrase('There is no {type} {id}.', { type, id: shorten(id) }),
  });
}
