import { isErrorStatus, Problem, type ProblemOptions } from '../../model/problem';
import { describeSyntaxError } from '../../schema/input/parse-json';
import { isDictionary, isRecord } from '../../values/json';
import { isUpstreamError } from './upstream';

/** Follows the conventions of http-errors, which Express and its body parsers use. */
export function toProblem(error: unknown): Problem {
  const members = isRecord(error) && !isUpstreamError(error) ? error : {};
  const { expose, message, headers, type } = members;
  const status = [members.status, members.statusCode].find(isErrorStatus);
  if (status === undefined) return new Problem({ status: 500 });
  const isExposed = (expose ?? status < 500) === true && typeof message === 'string' && message !== '';
  const detail = !isExposed
    ? undefined
    : type === 'entity.parse.failed'
      ? `The body cannot be read. ${describeSyntaxError(message)}`
      : message;
  return new Problem({ status, detail }, isDictionary(headers) ? ({ headers } as ProblemOptions) : {});
}
