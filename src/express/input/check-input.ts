import type { Request } from 'express';
import { parseFormEncoded } from '../../http/form-encoding';
import { invalid, refuseUnreadable } from '../../model/invalid';
import { FORM_ENCODED, MULTIPART } from '../../model/resource';
import type { Checked, Checker } from '../../schema/input/checker';
import { ExpectedByShape } from '../../schema/input/expected';
import { checkStructure } from '../../schema/input/parse-json';
import { fieldMeantBy, headOf } from '../../schema/input/spelling';
import type { Submission } from '../../schema/input/submission';
import type { Shape } from '../../schema/shape/shape';
import { requestHref } from '../../urls/hrefs';
import { splitUrl } from '../../urls/query';
import type { Body } from './body';
import { takeState } from './read-body';
import { settingsOf } from '../request/state';

/*
 * Both checks give the handler's input, or throw the problem. They give a promise only where the schema is
 * asynchronous, so that nothing else need run between loading a row and changing it.
 */

/** Parameters that paging, `wantsEmbedded` and HAL-FORMS give a meaning of their own. */
const SHARED_PARAMETER = /^(?:page|limit|cursor|embed|_h(?:doc|key|method|rel|source|target))$/;

/** What is known of the resource that a submission edits. */
export type Edit = Pick<Submission, 'current' | 'rename' | 'unshown'>;

export function checkBody(
  req: Request,
  body: Body,
  checker: Checker,
  { current, rename, unshown }: Edit = {},
): unknown {
  const { shape } = checker;
  const state = takeState(req, body, new ExpectedByShape(shape, rename));
  // A HAL-FORMS client puts the fields of a DELETE form in the query.
  const isInQuery = body.type === undefined && req.method === 'DELETE';
  const value = isInQuery ? queryOf(req, shape, (name) => fieldMeantBy(name, shape) !== undefined) : state;
  const fromText = isInQuery || body.type === FORM_ENCODED || body.type === MULTIPART;
  const partial = req.method === 'PATCH';
  return accept(
    checker,
    { value, fromText, partial, current, rename, unshown, takesFiles: body.takesFiles },
    422,
  );
}

/** `passedOver` are further parameters that are no concern of the schema, unless it declares them. */
export function checkQuery(req: Request, checker: Checker, passedOver: readonly string[] = []): unknown {
  const { shape } = checker;
  // `offset` is a paging parameter only in some APIs, so it is kept for a schema that takes any other name.
  const keeps = (name: string) => !passedOver.includes(name) && !(name === 'offset' && shape.isClosed);
  const value = queryOf(req, shape, keeps);
  return accept(checker, { value, fromText: true, partial: false }, 400);
}

function accept({ check }: Checker, submission: Submission, status: 400 | 422): unknown {
  const toInput = ({ value, errors }: Checked) => {
    if (errors.length) throw invalid(status, errors);
    return value;
  };
  const checked = refuseUnreadable(status === 400 ? 'query' : 'body', () => check(submission));
  return 'then' in checked ? checked.then(toInput) : toInput(checked);
}

/** The parameters that the schema declares, and those others that have no other meaning and that `keeps` wants. */
function queryOf(req: Request, { properties }: Shape, keeps: (name: string) => boolean): unknown {
  const { omitQuery } = settingsOf(req);
  const isKept = (name: string) =>
    properties.has(name) ||
    properties.has(headOf(name)) ||
    (!SHARED_PARAMETER.test(name) && !omitQuery.includes(name) && keeps(name));
  return refuseUnreadable('query', () => {
    const query = parseFormEncoded(splitUrl(requestHref(req.originalUrl, [])).query);
    checkStructure(query);
    return Object.fromEntries(Object.entries(query).filter(([name]) => isKept(name)));
  });
}
