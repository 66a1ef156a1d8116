import type { Request, Response } from 'express';
import { parseMediaType } from '../../http/syntax';
import { chosenFields } from '../../model/choices';
import { bodyTypeOf } from '../../model/forms';
import { refuseUnreadable } from '../../model/invalid';
import { FORM_ENCODED, isQueryMethod, MULTIPART } from '../../model/resource';
import { EMBED_NAMES } from '../../query/embed/embed';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import { isEditMethod, type CompiledForm } from '../../resources/compiled-form';
import { checkEdit } from '../../resources/edit/edit';
import type { Submitted } from '../../resources/edit/result';
import { guard } from '../../resources/edit/guard';
import { aliasOf } from '../../resources/edit/names';
import { Shown, type RoutedForm } from '../../resources/edit/shown';
import type { Operation } from '../../resources/operations';
import type { RowContext } from '../../resources/rows';
import { createChecker } from '../../schema/input/checker';
import { ExpectedByShape, type Rename } from '../../schema/input/expected';
import type { Submission } from '../../schema/input/submission';
import { copyOf } from '../../values/copy';
import type { Members } from '../../values/json';
import { lazily } from '../../values/memo';
import { settled, type Steps } from '../../values/steps';
import { phrase } from '../../words/phrase';
import type { Body } from '../input/body';
import type { BodyLimits } from '../input/body-options';
import { bodyReceiver } from '../input/body-receiver';
import { accept, bodySubmission, querySubmission } from '../input/check-input';
import { takeState } from '../input/read-body';
import { stateConverterFor } from '../respond/json-settings';
import { checkIdentity } from './relations/identity';
import { statementsOf, type Statement } from './relations/sent';
import { setKeys, type Owner } from './relations/set-keys';
import { setAside } from './relations/unwritable';

/** A submission that has passed all the checks which need no other row. */
export interface Accepted extends Submitted {
  /** The relationships in it that the form cannot write, and which must therefore be as they are stored. */
  readonly unwritable: readonly Statement[];
}

/**
 * Gives fresh objects on each call, in a promise only for an asynchronous schema, or throws the problem. For a form of
 * the collection, `subject` has the parameters of the path in place of a row.
 */
export type Check = (subject: RowContext, owner: Owner) => Accepted | Promise<Accepted>;

type Checked = Submitted | Promise<Submitted>;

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
    unwritable: [],
  });
  if (inQuery) {
    return (req) =>
      settled<Check>((row) => (routed ? toAccepted(checkQuery(req, routed, row), []) : withoutSchema()));
  }

  const type = parseMediaType(bodyTypeOf(form.spec))?.essence;
  const consent = { urlencoded: type === FORM_ENCODED, multipart: type === MULTIPART };
  const receive = bodyReceiver('resourceRouter', { ...limits, ...consent });
  return function* (req, res) {
    const body = yield* settled(receive(req, res));
    return (subject, owner) => {
      if (routed) return checkBody(req, body, routed, subject, owner);
      takeState(req, body, undefined);
      const sent = body.readControls?.(undefined);
      if (sent) checkIdentity(req, sent, definition, operation, subject, undefined);
      return withoutSchema();
    };
  };
}

function checkBody(
  req: Request,
  body: Body,
  routed: RoutedForm,
  subject: RowContext,
  owner: Owner,
): ReturnType<Check> {
  const { definition, operation, shape } = routed;
  const isEdit = isEditMethod(operation.method);
  const shown = lazily(() => new Shown(routed, subject, stateConverterFor(req)));
  const rename = isEdit ? shown().rename : renameOf(routed);

  // 1. Take the state out of the document, and read what the document says beside it.
  let submission = bodySubmission(req, body, shape, rename);
  const expected = new ExpectedByShape(shape, rename);
  const sent = body.readControls?.(expected) ?? { relations: [] };
  if (sent.replacesObjects) submission = { ...submission, replacesObjects: true };

  // 2. Refuse a document that is about another resource.
  const id = checkIdentity(req, sent, definition, operation, subject, expected);
  if (id !== undefined) submission = { ...submission, value: { ...(submission.value as Members), id } };

  // 3. Set aside the relationships that the form cannot write, and turn the others into their keys.
  const relations = definition.embeds.length
    ? sent.relations
    : sent.relations.filter(({ isWrite }) => isWrite);
  const statements = statementsOf(req, relations, routed);
  const { submission: writable, unwritable } = setAside(req, submission, statements, shown, owner.row);
  submission = definition.embeds.length ? setKeys(req, writable, statements, routed, shown, owner) : writable;

  // 4. Check the state.
  const checked = isEdit
    ? refuseUnreadable('body', () => checkEdit(submission, shown()))
    : checkAction(req, fresh(submission), routed, subject, 422);
  return toAccepted(checked, unwritable);
}

function toAccepted(checked: Checked, unwritable: readonly Statement[]): ReturnType<Check> {
  const add = ({ input, changes }: Submitted) => ({ input, changes, unwritable });
  return checked instanceof Promise ? checked.then(add) : add(checked);
}

/** A form that creates takes the state's names, as one that edits does. */
function renameOf({ definition, operation, shape }: RoutedForm): Rename | undefined {
  if (!operation.ofCollection) return undefined;
  return (key) => (shape.properties.has(key) ? key : (aliasOf(definition.main.fields, shape, key) ?? key));
}

function checkQuery(req: Request, routed: RoutedForm, row: RowContext): Checked {
  return checkAction(req, querySubmission(req, routed.shape, EMBED_NAMES), routed, row, 400);
}

/** Any form that does not edit. */
function checkAction(
  req: Request,
  given: Submission,
  routed: RoutedForm,
  row: RowContext,
  status: 400 | 422,
): Checked {
  const { submission, checker } = routed.definition.access
    ? refuseUnreadable('body', () => guard(given, new Shown(routed, row, stateConverterFor(req))))
    : { submission: given, checker: routed.checker };
  const checked = accept(checker, submission, status);
  const toSubmitted = (input: unknown) => ({ input, changes: undefined });
  return checked instanceof Promise ? checked.then(toSubmitted) : toSubmitted(checked);
}

/** A transaction may run the handler again, and the first run may have changed its input in place. */
const fresh = (submission: Submission): Submission => ({ ...submission, value: copyOf(submission.value) });
