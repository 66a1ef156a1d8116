import type { ErrorRequestHandler, Request, RequestHandler } from 'express';
import { Problem } from '../../model/problem';
import { isAbsent, type Maybe } from '../../model/representation';
import { splitUrl } from '../../urls/query';
import { shorten, show } from '../../values/usage-error';
import { checkOptions, FUNCTION } from '../../values/options';
import { setExposed } from '../respond/headers';
import { isCutShort, lastSettingsOf, stateOf } from '../request/state';
import { allowedMethods } from './method-not-allowed';
import { sendPlain500, sendProblem } from './send-problem';
import { toProblem } from './to-problem';
import { wordedProblem } from '../../model/worded-problem';
import { phrase } from '../../words/phrase';

export interface ProblemsOptions {
  /**
   * Turns another library's error into a `Problem`. It sees every error that is not one already. Return
   * nothing to leave an error to the usual rules.
   * @example (error) => error instanceof MulterError && new Problem({ status: 413, detail: error.message })
   */
  map?: ((error: unknown, req: Request) => Maybe<Problem>) | undefined;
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
  checkOptions('problems', options, { map: FUNCTION, onError: FUNCTION });
  const { map, onError = toStderr } = options;
  const report = (error: unknown, req: Request) => {
    // A broken logger must neither change the answer nor end the process.
    new Promise((resolve) => {
      resolve(onError(error, req));
    }).catch((second: unknown) => toStderr(new AggregateError([error, second], 'onError failed')));
  };

  const problemOf = (error: unknown, req: Request): Problem => {
    if (error instanceof Problem) return error;
    try {
      const mapped: unknown = map?.(error, req);
      if (mapped instanceof Problem) return mapped;
      if (isAbsent(mapped)) return toProblem(error);
      if (mapped instanceof Promise) mapped.catch((second: unknown) => report(second, req));
      throw new TypeError(`problems: map returned ${show(mapped)}. Return a Problem, or nothing.`);
    } catch (second) {
      if (second instanceof Problem) return second;
      if (second !== error) report(second, req);
      return new Problem({ status: 500 });
    }
  };

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its arity
  const handleError: ErrorRequestHandler = (error: unknown, req, res, _next) => {
    if (res.headersSent) {
      report(error, req);
      if (isCutShort(res)) res.destroy();
      return;
    }
    const problem = problemOf(error, req);
    const isExpected = problem.status < 500 || (error === problem && problem.cause === undefined);
    if (!isExpected) report(error, req);
    // `map` and `onError` can reach the response through `req.res`, and may have answered.
    if (req.res?.headersSent) return;
    try {
      sendProblem(res, problem, lastSettingsOf(req));
    } catch (second) {
      report(second, req);
      sendPlain500(res, problem);
    }
  };

  return [unanswered, handleError];
}

const unanswered: RequestHandler = (req, res, next) => {
  // A handler may answer and then pass on, to a logger for instance.
  if (res.headersSent || stateOf(req).answer) return;
  const { method } = req;
  const allowed = allowedMethods(req);
  if (method === 'OPTIONS') {
    // For any other path Express answers OPTIONS itself, with Allow, once every handler has passed.
    if (!allowed) {
      next();
      return;
    }
    setExposed(res, 'Allow', allowed.join(', '));
    res.status(204).end();
    return;
  }
  const path = shorten(splitUrl(req.originalUrl).path, 200);
  if (!allowed || allowed.includes(method)) {
    throw wordedProblem({
      status: 404,
      detail: phrase('There is nothing to {method} at {path}.', { method, path }),
    });
  }
  const detail = phrase('{method} is not allowed at {path}.', { method, path });
  const status = stateOf(req).notAllowedStatus ?? 405;
  throw wordedProblem({ status, detail }, { headers: { Allow: allowed.join(', ') } });
};

function toStderr(error: unknown): void {
  console.error(error);
}
