import type { ErrorRequestHandler, Request, RequestHandler } from 'express';
import { isErrorStatus, Problem, type ProblemOptions } from '../../model/problem';
import { describeSyntaxError } from '../../schema/input/parse-json';
import { splitUrl } from '../../urls/query';
import { isDictionary, isRecord } from '../../values/json';
import { shorten } from '../../values/mistake';
import { checkOptions, FUNCTION } from '../../values/options';
import { setExposed } from '../headers';
import { lastSettingsOf } from '../request-state';
import { allowedMethods } from './method-not-allowed';
import { endWithProblem, sendProblem } from './send-problem';

export interface ProblemsOptions {
  /**
   * Receives every error that the client is not told about.
   * @default writes it to stderr
   */
  onError?: ((error: unknown, req: Request) => unknown) | undefined;
}

/**
 * Answers unknown routes and all errors with problem details. It goes after every route.
 *
 * @example app.use(problems({ onError: (error) => logger.error(error) }));
 */
export function problems(options: ProblemsOptions = {}): [RequestHandler, ErrorRequestHandler] {
  checkOptions('problems', options, { onError: FUNCTION });
  const { onError = toStderr } = options;
  const report = (error: unknown, req: Request) => {
    // A broken logger must neither change the answer nor end the process.
    new Promise((resolve) => {
      resolve(onError(error, req));
    }).catch((failure: unknown) => toStderr(new AggregateError([error, failure], 'onError failed')));
  };

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its arity
  const onFailure: ErrorRequestHandler = (error: unknown, req, res, _next) => {
    const problem = toProblem(error);
    const isExpected = problem.status < 500 || (error === problem && problem.cause === undefined);
    if (!isExpected || res.headersSent) report(error, req);
    if (res.headersSent) {
      // Only a broken connection can tell the client that what it has is incomplete.
      if (!res.writableEnded) res.destroy();
      return;
    }
    try {
      sendProblem(res, problem, lastSettingsOf(req));
    } catch (failure) {
      report(failure, req);
      endWithProblem(res, 500, JSON.stringify(new Problem({ status: 500 }).details));
    }
  };

  return [unanswered, onFailure];
}

const unanswered: RequestHandler = (req, res, next) => {
  const { method } = req;
  const allowed = allowedMethods(req);
  if (method === 'OPTIONS') {
    // For any other path Express answers OPTIONS itself, with Allow, once every handler has passed.
    if (!allowed) return next();
    setExposed(res, 'Allow', allowed.join(', '));
    res.status(204).end();
    return;
  }
  const path = shorten(splitUrl(req.originalUrl).path, 200);
  if (!allowed || allowed.includes(method)) {
    throw new Problem({ status: 404, detail: `There is nothing to ${method} at ${path}.` });
  }
  const detail = `${method} is not allowed at ${path}.`;
  throw new Problem({ status: 405, detail }, { headers: { Allow: allowed.join(', ') } });
};

function toStderr(error: unknown): void {
  console.error(error);
}

/** Follows the conventions of http-errors, which Express and its body parsers use. */
function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  const { status: given, statusCode, expose, message, headers, type } = isRecord(error) ? error : {};
  const status = [given, statusCode].find(isErrorStatus);
  if (status === undefined) return new Problem({ status: 500 });
  const isExposed = (expose ?? status < 500) === true && typeof message === 'string' && message !== '';
  const detail = !isExposed
    ? undefined
    : type === 'entity.parse.failed'
      ? `The body cannot be read. ${describeSyntaxError(message)}`
      : message;
  return new Problem({ status, detail }, isDictionary(headers) ? ({ headers } as ProblemOptions) : {});
}
