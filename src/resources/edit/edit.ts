import { invalid } from '../../model/invalid';
import type { Checked } from '../../schema/input/checker';
import type { Submission } from '../../schema/input/submission';
import { isDictionary, ownMember, type Members } from '../../values/json';
import { compareFields } from './compare';
import { guard } from './guard';
import { applyPatch } from './merge';
import { refuseMistypedRow } from './mistyped';
import { readValues } from './read-values';
import { toInputAndChanges, type Submitted } from './result';
import type { Shown } from './shown';

/*
 * A PUT or PATCH, from the submitted state to what the handler gets. Three laws hold:
 *
 * 1. What the client did not change stays as it is stored.
 * 2. What this caller was not shown is not their input, and no answer depends on it.
 * 3. Submitting a form untouched, or sending back a fetched document, changes nothing.
 *
 * A relation that was set by a link has become its key before these steps: see `setKeys` in the router.
 *
 * The steps up to validation see only `shown`. Stored values come in afterwards, and never meet the schema.
 */

/** Throws the problem for a wrong submission. Gives a promise only if the schema is asynchronous. */
export function checkEdit(given: Submission, shown: Shown): Submitted | Promise<Submitted> {
  const { shape } = shown.routed;

  // 1. Refuse a change to a field that the caller may not write, and set such fields aside.
  const { submission, checker } = guard(given, shown);

  // 2. Read the values that the client means, under the schema's names.
  const sent = readValues(submission, shown);

  // 3. Complete them to the whole that the client proposes.
  const proposed = submission.partial
    ? applyPatch(shown.values, sent.value, shape, submission)
    : withFieldsOutOfReach(sent.value, shown, submission);

  // 4. Compare the whole with what was shown.
  const comparison = compareFields(
    proposed,
    sent.isForm ? asDrawn(proposed, shown) : shown.values,
    shape,
    sent,
  );

  // 5. Validate the whole, so that a rule about two fields sees both.
  const checked = checker.check({ ...submission, value: comparison.value, converted: sent.errors });

  // 6. Take what changed from the schema's result, and the rest from the row.
  const finish = ({ value, errors }: Checked): Submitted => {
    if (!errors.length) return toInputAndChanges(comparison, value, shown, sent.restated);
    if (checker.mayTransform) refuseMistypedRow(errors, comparison, shown);
    throw invalid(422, errors);
  };
  return 'then' in checked ? checked.then(finish) : finish(checked);
}

/**
 * A PUT replaces every field, apart from those that its client could not have sent: one that the caller may not
 * write, and one that only the form's `values` show, which a fetched document lacks.
 */
function withFieldsOutOfReach(sent: unknown, shown: Shown, { fromText }: Submission): unknown {
  const { values, stateOfFields, locked } = shown;
  // A form-encoded body comes from the form, which has every field and leaves out only an unticked box.
  const mayBeDocument = shown.hasOwnValues && !fromText;
  if (!isDictionary(sent) || (!mayBeDocument && !locked.length)) return sent;
  const kept = Object.entries(values).filter(
    ([name]) => locked.includes(name) || (mayBeDocument && ownMember(stateOfFields, name) === undefined),
  );
  return { ...Object.fromEntries(kept), ...sent };
}

/** A form draws a boolean that is withheld as a box that is not ticked, and some clients send that as `false`. */
function asDrawn(proposed: unknown, shown: Shown): Members {
  let { values } = shown;
  if (!isDictionary(proposed)) return values;
  for (const name in proposed) {
    if (proposed[name] === false && shown.mayWithhold(name)) values = { ...values, [name]: false };
  }
  return values;
}
