import { wordedProblem } from '../../model/worded-problem';
import { toPointer } from '../../schema/check/validation-error';
import type { Checker } from '../../schema/input/checker';
import { Conversion } from '../../schema/input/conversion';
import { convert } from '../../schema/input/convert';
import { readSelections } from '../../schema/input/selections';
import { fold, headOf } from '../../schema/input/spelling';
import type { Submission } from '../../schema/input/submission';
import { isDictionary, ownMember, put, type Members } from '../../values/json';
import { show } from '../../values/usage-error';
import { phrase } from '../../words/phrase';
import type { ProtectedField } from '../access';
import { compareFields } from './compare';
import { applyPatch } from './merge';
import { withoutEchoes } from './read-values';
import type { Shown } from './shown';
import { withStandIns } from './stand-ins';

export interface Guarded {
  /** Without any field that the caller may not write. */
  readonly submission: Submission;
  /** Does not ask for those fields. */
  readonly checker: Checker;
}

/**
 * Takes the fields that the caller may not write out of a submission, under whatever name they came, and throws a
 * 403 if one of them was changed. A field that the caller may not read has no value to compare with, so a right
 * guess is refused as a wrong one is.
 */
export function guard(submission: Submission, shown: Shown): Guarded {
  const { protection } = shown;
  const { form, checker } = shown.routed;
  if (!protection) return { submission, checker };
  const lenient = withStandIns(checker, shown);
  if (!isDictionary(submission.value)) return { submission, checker: lenient };

  const allowed: Members = {};
  /** By the name that the client used. `address.city` and `address.zip` are one attempt. */
  const attempts = new Map<string, { readonly field: ProtectedField; readonly sent: Members }>();
  for (const [key, value] of Object.entries(submission.value)) {
    const name = submission.rename ? submission.rename(key) : key;
    const field = name === undefined ? undefined : protection.locked(form.spec, name);
    if (!field) {
      put(allowed, key, value);
      continue;
    }
    const head = checker.shape.properties.has(name ?? key) ? key : headOf(key);
    const attempt = attempts.get(head) ?? { field, sent: {} };
    put(attempt.sent, key.slice(head.length), value);
    attempts.set(head, attempt);
  }
  for (const [head, { field, sent }] of attempts) {
    if (!isUnchanged(head, sent, field, submission, shown)) throw forbidden(head);
  }
  return { submission: { ...submission, value: allowed }, checker: lenient };
}

/** `parts` has the value under `""`, or its members under such names as `".city"`. */
function isUnchanged(
  head: string,
  parts: Members,
  field: ProtectedField,
  submission: Submission,
  shown: Shown,
): boolean {
  const { checker, shape, operation } = shown.routed;
  const { fromText, partial, rename } = submission;
  const renamed = rename?.(head) ?? head;
  const name =
    [renamed, ...field.names].flatMap(
      (one) => [...shape.properties.keys()].find((own) => fold(own) === fold(one)) ?? [],
    )[0] ?? renamed;
  const sent = Object.fromEntries(Object.entries(parts).map(([rest, value]) => [name + rest, value]));
  const inState = ownMember(shown.state, field.key);
  const inForm = ownMember(shown.values, name);
  const baselines = operation.ofCollection
    ? [inForm ?? shape.member(name)?.default]
    : [inForm ?? inState, inState];

  return baselines.some((baseline) => {
    const before = baseline === undefined ? {} : { [name]: baseline };
    const walk = new Conversion({
      fromText,
      takesFiles: false,
      accepts: undefined,
      isPatch: partial,
      shown: before,
    });
    const plain = withoutEchoes(readSelections(sent, checker.chosen), shape, before, before);
    const value = convert(plain, shape, partial, walk) as Members;
    const proposed = partial
      ? applyPatch(before, value, shape, submission)
      : Object.keys(plain as Members).length
        ? value
        : before;
    return !compareFields(proposed, before, shape, { fromText, isForm: true }).isChanged;
  });
}

export function forbidden(name: string): Error {
  const detail = phrase('You are not permitted to set {name}.', { name: show(name) });
  return wordedProblem({ status: 403, detail, errors: [{ pointer: toPointer([name]), detail }] });
}
