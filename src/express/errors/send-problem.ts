import type { Response } from 'express';
import { PROBLEM_TYPE, type Problem, type ProblemDetails } from '../../model/problem';
import { Context } from '../context';
import { addToList, setExposed, setFormatterHeaders, varyOnAccept } from '../headers';
import type { Settings } from '../settings';

/** What a handler may have set for the success that did not happen. */
const STALE_HEADERS = [
  'Content-Disposition',
  'Content-Encoding',
  'Content-Language',
  'Content-Location',
  'Content-Range',
  'ETag',
  'Last-Modified',
  'Location',
  'Preference-Applied',
  'Transfer-Encoding',
];

export function sendProblem(res: Response, problem: Problem, settings: Settings): void {
  const offer = settings.offers.chooseForProblem(res.req.headers.accept);
  const own = offer?.formatter.renderProblem && offer;
  const context = new Context(res.req, settings, own?.mediaType ?? PROBLEM_TYPE, problem.status);
  const details = withFinalHrefs(problem.details, context);
  const text = own?.formatter.renderProblem?.(details, context) ?? JSON.stringify(details);

  for (const name of STALE_HEADERS) res.removeHeader(name);
  for (const [name, value] of Object.entries(problem.headers)) {
    if (!addToList(res, name, value)) setExposed(res, name, value);
  }
  if (offer) setFormatterHeaders(res, offer.formatter, context);
  varyOnAccept(res);
  endWithProblem(res, problem.status, text, own?.contentType);
}

/** Not through `res.send`, which would give the error an ETag. */
export function endWithProblem(
  res: Response,
  status: number,
  text: string,
  contentType = PROBLEM_TYPE,
): void {
  res.status(status);
  res.setHeader('Content-Type', contentType);
  res.setHeader('Content-Length', Buffer.byteLength(text));
  res.end(text);
}

function withFinalHrefs(details: ProblemDetails, context: Context): ProblemDetails {
  const { type, instance } = details;
  return {
    ...details,
    ...(type && { type: context.resolve(type) }),
    ...(instance && { instance: context.resolve(instance) }),
  };
}
