import type { Request } from 'express';
import type { Problem } from '../../model/problem';
import { wordedProblem } from '../../model/worded-problem';
import { toCase } from '../../resources/case';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import type { PathTexts } from '../../urls/path-pattern';
import { splitUrl } from '../../urls/query';
import { shorten } from '../../values/usage-error';
import { phrase } from '../../words/phrase';

export function nothingAt(req: Request): Problem {
  const path = shorten(splitUrl(req.originalUrl).path, 200);
  return wordedProblem({ status: 404, detail: phrase('There is nothing at {path}.', { path }) });
}

/** Names the row by its type and the last parameter of its path, where it has both. */
export function missingRow({ spec, routes }: CompiledDefinition, req: Request, texts: PathTexts): Problem {
  const id = texts[routes.self?.pattern.parameters.at(-1)?.name ?? ''];
  if (spec.type === undefined || typeof id !== 'string') return nothingAt(req);
  const type = toCase(spec.type, 'snake').replaceAll('_', ' ');
  return wordedProblem({
    status: 404,
    detail: phrase('There is no {type} {id}.', { type, id: shorten(id) }),
  });
}
