import type { Response } from 'express';
import { Problem, PROBLEM_TYPE, type ProblemDetails } from '../../model/problem';
import { detailsIn } from '../../model/worded-problem';
import { refusePromise } from '../middleware';
import { keepPrivateIfSignedIn } from '../respond/caching';
import { Context } from '../respond/context';
import { addToList, setExposed, setFormatterHeaders, varyOnAccept } from '../respond/headers';
import { laidOut, withoutHidden } from '../respond/json-settings';
import { setLanguageHeaders } from '../request/language';
import { stateOf } from '../request/state';
import type { Settings } from '../settings';
import { refusedForm } from './refused-form';

/**
 * Headers about a body's length, coding or digest. Any that were set earlier are wrong for the problem's
 * body.
 */
const FRAMING = /^(?:content-(?:length|encoding|md5)|transfer-encoding|trailer|(?:content-|repr-)?digest)$/i;

/** Headers that a handler may have set for a successful answer, before it failed. */
const STALE =
  /^(?:content-(?:disposition|language|location|range)|etag|last-modified|location|preference-applied)$/;

/** `Cache-Control` and `Expires`, and the headers by which a CDN or nginx is told to disregard them. */
const CACHING = /^(?:(?:.+-)?cache-control|(?:x-accel-)?expires|(?:surrogate|edge)-control)$/;

export function sendProblem(res: Response, problem: Problem, settings: Settings): void {
  const offer = settings.offers.chooseForProblem(res.req.headers.accept);
  const native = offer?.formatter.renderProblem && offer;
  const context = new Context(res.req, settings, native?.mediaType ?? PROBLEM_TYPE, problem.status);
  const { body, submittedUnder } = stateOf(res.req);
  if (native && body?.type === native.essence) {
    Object.assign(context, { submitted: body.document, submittedUnder });
  }
  const worded = context.translate ? detailsIn(problem, context.translate) : problem.details;
  const details = withFinalHrefs(withoutHidden(worded, res.req), context);
  if (native?.formatter.forPeople) {
    Object.assign(context, { form: refusedForm(res.req, details, context.resolver) });
  }
  const rendered = native?.formatter.renderProblem?.(details, context);
  refusePromise(rendered, `the formatter for ${context.mediaType}`, 'renderProblem');
  const text = laidOut(res.req, context.mediaType, rendered ?? JSON.stringify(details));

  forgetSuccess(res, problem.status);
  for (const [name, value] of Object.entries(problem.headers)) {
    if (!FRAMING.test(name) && !addToList(res, name, value)) setExposed(res, name, value);
  }
  if (offer) setFormatterHeaders(res, offer.formatter, context);
  keepPrivateIfSignedIn(res);
  varyOnAccept(res);
  setLanguageHeaders(res, settings);
  end(res, problem.status, text, native?.contentType ?? PROBLEM_TYPE);
}

/** The 500 for a problem that could not be sent. It uses nothing that could fail again. */
export function sendPlain500(res: Response, unsent: Problem): void {
  if (res.headersSent) return;
  for (const name of Object.keys(unsent.headers)) res.removeHeader(name);
  forgetSuccess(res, 500);
  end(res, 500, JSON.stringify(new Problem({ status: 500 }).details), PROBLEM_TYPE);
}

function forgetSuccess(res: Response, status: number): void {
  const isServerError = status >= 500;
  for (const name of res.getHeaderNames()) {
    if (FRAMING.test(name) || STALE.test(name) || (isServerError && CACHING.test(name))) {
      res.removeHeader(name);
    }
  }
  if (isServerError) res.setHeader('Cache-Control', 'no-store');
  // Node writes the status's own phrase for an empty one. HTTP/2 has none, and warns if it is touched.
  if (res.req.httpVersionMajor < 2) res.statusMessage = '';
}

/** Writes the answer. It avoids `res.send`, which would give the error an ETag. */
function end(res: Response, status: number, text: string, contentType: string): void {
  res.status(status);
  res.setHeader('Content-Type', contentType);
  res.setHeader('Content-Length', Buffer.byteLength(text));
  res.end(text);
  stateOf(res.req).answer = 'complete';
}

function withFinalHrefs(details: ProblemDetails, context: Context): ProblemDetails {
  const { type, instance } = details;
  return {
    ...details,
    ...(type && { type: context.resolve(type) }),
    ...(instance && { instance: context.resolve(instance) }),
  };
}
