import type { Request } from 'express';
import { invalid, refuseUnreadable } from '../../model/invalid';
import { FORM_ENCODED, MULTIPART } from '../../model/resource';
import { declares, isFree, parseQuery } from '../../query/own/own';
import type { Checked, Checker } from '../../schema/input/checker';
import { ExpectedByShape, type Rename } from '../../schema/input/expected';
import { fieldMeantBy } from '../../schema/input/spelling';
import type { Submission } from '../../schema/input/submission';
import type { Shape } from '../../schema/shape/shape';
import { isRecord } from '../../values/json';
import type { Body } from './body';
import { takeState } from './read-body';
import { settingsOf } from '../request/state';

/*
 * Both checks give the handler's input, or throw the problem. They give a promise only where the schema is
 * asynchronous, so that nothing else need run between loading a row and changing it.
 */

export function checkBody(req: Request, body: Body, checker: Checker): unknown {
  return accept(checker, bodySubmission(req, body, checker.shape), 422);
}

/** Takes the state out of a body, or throws why that cannot be done. */
export function bodySubmission(req: Request, body: Body, shape: Shape, rename?: Rename): Submission {
  const state = takeState(req, body, new ExpectedByShape(shape, rename));
  // A HAL-FORMS client puts the fields of a DELETE form in the query.
  const isInQuery = body.type === undefined && req.method === 'DELETE';
  const value = isInQuery ? queryOf(req, shape, (name) => fieldMeantBy(name, shape) !== undefined) : state;
  const fromText = isInQuery || body.type === FORM_ENCODED || body.type === MULTIPART;
  const partial = req.method === 'PATCH';
  const isUnwrapped =
    isRecord(state) && Object.keys(body.document ?? {}).some((key) => !Object.hasOwn(state, key));
  // `converted` is listed because copying an object with a spread is slow when the copy has more members.
  return { value, fromText, partial, isUnwrapped, rename, takesFiles: body.takesFiles, converted: undefined };
}

/** `passedOver` are further parameters that are no concern of the schema, unless it declares them. */
export function checkQuery(req: Request, checker: Checker, passedOver: readonly string[] = []): unknown {
  return accept(checker, querySubmission(req, checker.shape, passedOver), 400);
}

export function querySubmission(req: Request, shape: Shape, passedOver: readonly string[]): Submission {
  return { value: queryOf(req, shape, (name) => !passedOver.includes(name)), fromText: true, partial: false };
}

export function accept({ check }: Checker, submission: Submission, status: 400 | 422): unknown {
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
