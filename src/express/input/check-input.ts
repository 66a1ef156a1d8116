import type { Request } from 'express';
import { invalid, refuseUnreadable } from '../../model/invalid';
import { FORM_ENCODED, MULTIPART } from '../../model/resource';
import { declares, isFree, parseQuery } from '../../query/own/own';
import type { Checked, Checker } from '../../schema/input/checker';
import { ExpectedByShape } from '../../schema/input/expected';
import { fieldMeantBy } from '../../schema/input/spelling';
import type { Submission } from '../../schema/input/submission';
import type { Shape } from '../../schema/shape/shape';
import type { Body } from './body';
import { takeState } from './read-body';
import { settingsOf } from '../request/state';

/*
 * Both checks give the handler's input, or throw the problem. They give a promise only where the schema is
 * asynchronous, so that nothing else need run between loading a row and changing it.
 */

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
  const value = queryOf(req, shape, (name) => !passedOver.includes(name));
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
function queryOf(req: Request, shape: Shape, keeps: (name: string) => boolean): unknown {
  const { omitQuery } = settingsOf(req);
  return parseQuery(
    req.originalUrl,
    (name) => declares(shape, name) || (isFree(name, shape) && !omitQuery.includes(name) && keeps(name)),
  );
}
