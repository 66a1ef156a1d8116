import type { Request, Response } from 'express';
import { parseMediaType } from '../../http/syntax';
import { chosenFields } from '../../model/choices';
import { bodyTypeOf } from '../../model/forms';
import { refuseUnreadable } from '../../model/invalid';
import { FORM_ENCODED, isQueryMethod, MULTIPART } from '../../model/resource';
import { EMBED_NAMES } from '../../query/embed/embed';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import { isEditMethod, type CompiledForm } from '../../resources/compiled-form';
import { checkEdit, type Submitted } from '../../resources/edit/edit';
import { guard } from '../../resources/edit/guard';
import { aliasOf } from '../../resources/edit/names';
import { Shown, type RoutedForm } from '../../resources/edit/shown';
import type { Operation } from '../../resources/operations';
import type { RowContext } from '../../resources/rows';
import { createChecker } from '../../schema/input/checker';
import type { Submission } from '../../schema/input/submission';
import { copyOf } from '../../values/copy';
import { settled, type Steps } from '../../values/steps';
import { phrase } from '../../words/phrase';
import type { Body } from '../input/body';
import type { BodyLimits } from '../input/body-options';
import { bodyReceiver } from '../input/body-receiver';
import { accept, bodySubmission, querySubmission } from '../input/check-input';
import { takeState } from '../input/read-body';
import { stateConverterFor } from '../respond/json-settings';

export type { Submitted };

/** Gives fresh objects on each call, in a promise only for an asynchronous schema, or throws the problem. */
export type Check = (row: RowContext) => Submitted | Promise<Submitted>;

/** Receives a form's submission, to be checked once its row has been loaded. */
export function inputReceiver(
  definition: CompiledDefinition,
  operation: Operation,
  form: CompiledForm,
  limits: BodyLimits,
): (req: Request, res: Response) => Steps<Check> {
  const { schema } = form.spec;
  const inQuery = isQueryMethod(operation.method);
  const subject = phrase(inQuery ? 'the query' : 'the body');
  const checker = schema && createChecker(schema, subject, chosenFields(schema, form.chosen));
  const routed = checker && { definition, operation, form, checker, shape: checker.shape };
  const withoutSchema = () => ({
    input: undefined,
    changes: isEditMethod(operation.method) ? {} : undefined,
  });
  if (inQuery) {
    return (req) => settled<Check>((row) => (routed ? checkQuery(req, routed, row) : withoutSchema()));
  }

  const type = parseMediaType(bodyTypeOf(form.spec))?.essence;
  const consent = { urlencoded: type === FORM_ENCODED, multipart: type === MULTIPART };
  const receive = bodyReceiver('resourceRouter', { ...limits, ...consent });
  return function* (req, res) {
    const body = yield* settled(receive(req, res));
    return (row) => {
      if (routed) {
        return (isEditMethod(operation.method) ? checkEditBody : checkOtherBody)(req, body, routed, row);
      }
      takeState(req, body, undefined);
      return withoutSchema();
    };
  };
}

function checkEditBody(req: Request, body: Body, routed: RoutedForm, row: RowContext): ReturnType<Check> {
  const shown = new Shown(routed, row, stateConverterFor(req));
  const submission = bodySubmission(req, body, routed.shape, shown.rename);
  return refuseUnreadable('body', () => checkEdit(submission, shown));
}

/** A form that creates takes the state's names, as one that edits does. */
function checkOtherBody(req: Request, body: Body, routed: RoutedForm, row: RowContext): ReturnType<Check> {
  const { definition, operation, shape } = routed;
  const rename = (key: string) =>
    shape.properties.has(key) ? key : (aliasOf(definition.main.fields, shape, key) ?? key);
  const submission = fresh(bodySubmission(req, body, shape, operation.ofCollection ? rename : undefined));
  return checkAction(req, submission, routed, row, 422);
}

function checkQuery(req: Request, routed: RoutedForm, row: RowContext): ReturnType<Check> {
  return checkAction(req, querySubmission(req, routed.shape, EMBED_NAMES), routed, row, 400);
}

/** Any form that does not edit. */
function checkAction(
  req: Request,
  given: Submission,
  routed: RoutedForm,
  row: RowContext,
  status: 400 | 422,
): ReturnType<Check> {
  const { submission, checker } = routed.definition.access
    ? refuseUnreadable('body', () => guard(given, new Shown(routed, row, stateConverterFor(req))))
    : { submission: given, checker: routed.checker };
  const checked = accept(checker, submission, status);
  const toSubmitted = (input: unknown) => ({ input, changes: undefined });
  return checked instanceof Promise ? checked.then(toSubmitted) : toSubmitted(checked);
}

/** A transaction may run the handler again, and the first run may have changed its input in place. */
const fresh = (submission: Submission): Submission => ({ ...submission, value: copyOf(submission.value) });
