import { isErrorStatus, Problem, type ProblemOptions } from '../../model/problem';
import { describeSyntaxError } from '../../schema/input/parse-json';
import { isDictionary, isRecord } from '../../values/json';
import { isUpstreamError } from './upstream';
import { wordedProblem } from '../../model/worded-problem';
import { phrase } from '../../words/phrase';

/** Follows the conventions of http-errors, which Express and its body parsers use. */
export function toProblem(error: unknown): Problem {
  const members = isRecord(error) && !isUpstreamError(error) ? error : {};
  const { expose, message, headers, type } = members;
  const status = [members.status, members.statusCode].find(isErrorStatus);
  if (status === undefined) return new Problem({ status: 500 });
  const isExposed = (expose ?? status < 500) === true && typeof message === 'string' && message !== '';
  const options = isDictionary(headers) ? ({ headers } as ProblemOptions) : {};
  if (!isExposed) return new Problem({ status }, options);
  if (type !== 'entity.parse.failed') return new Problem({ status, detail: message }, options);
  const detail = phrase('The body cannot be read. {reason}', { reason: describeSyntaxError(message) });
  return wordedProblem({ status, detail }, options);
}
