import { isDeepStrictEqual } from 'node:util';
import { Conversion } from '../../schema/input/conversion';
import { convert } from '../../schema/input/convert';
import { toSchemaNames, type Submission } from '../../schema/input/submission';
import type { Shape } from '../../schema/shape/shape';
import { copyOf } from '../../values/copy';
import { isDictionary, isList, ownMember, put, valueAt, type Members } from '../../values/json';
import type { Origin } from './compare';
import type { Shown } from './shown';

export interface SentValues extends Origin {
  /** Without defaults. Read-only members are still there, since they tell which item of a list is which. */
  readonly value: unknown;
  readonly errors: Conversion['validationErrors'];
  /** The fields that were sent as the state has them, where the form's `values` has something else. */
  readonly restated: readonly string[];
}

/** Undoes what a form or a fetched document does to values, such as `"3"` for 3 or a URL for a stored file. */
export function readValues(submission: Submission, shown: Shown): SentValues {
  const { fromText, partial, takesFiles = false } = submission;
  const { shape, checker } = shown.routed;
  const walk = new Conversion({
    fromText,
    takesFiles,
    accepts: undefined,
    isPatch: partial,
    shown: shown.values,
  });
  const named = toSchemaNames(submission, checker, walk);
  const restated = isDictionary(named) ? restatedFields(named, shown, submission) : [];
  const inFormTerms = restated.length ? withFormValues(named as Members, restated, shown) : named;
  const value = convert(
    withoutEchoes(inFormTerms, shape, shown.values, shown.stateOfFields),
    shape,
    partial,
    walk,
  );
  // A stored member whose name looks like a misspelt field is not the client's mistake.
  const errors = walk.validationErrors.filter(
    (error) => !('field' in error) || !isDeepStrictEqual(error.value, valueAt(shown.values, error.path)),
  );
  const isForm = !partial || isWholePatchForm(named, shown, fromText);
  return { value: isForm ? withoutUntouchedNulls(value, shown) : value, errors, restated, isForm, fromText };
}

/** Some clients send `null` for an empty control. That must not erase a value that the form did not show. */
function withoutUntouchedNulls(sent: unknown, shown: Shown): unknown {
  if (!isDictionary(sent)) return sent;
  let result = sent;
  for (const name of Object.keys(sent)) {
    if (sent[name] !== null || Object.hasOwn(shown.values, name) || shown.isArgument(name)) continue;
    const field = shown.routed.shape.properties.get(name);
    // For a secret or a file, `null` is the only way to remove it.
    if (!field?.nullable || field.secret || field.takesFiles || shown.protection?.hides(name)) continue;
    result = { ...result };
    Reflect.deleteProperty(result, name);
  }
  return result;
}

/** In any other PATCH, `""` is what the client means. */
function isWholePatchForm(sent: unknown, { routed, locked }: Shown, fromText: boolean): boolean {
  if (routed.operation.isImplied || !isDictionary(sent)) return false;
  const heads = new Set(Object.keys(sent).map((name) => name.split('.', 1)[0]));
  const isSent = ([name, field]: [string, Shape]) =>
    heads.has(name) ||
    locked.includes(name) ||
    field.readOnly ||
    field.secret ||
    field.takesFiles ||
    field.types[0] !== 'string';
  return fromText || [...routed.shape.properties].every(isSent);
}

/**
 * The state may have a price of 1250 where the form has 12.5. In a fetched document 1250 is no change, while from
 * the form it is one. A document is known by its format's wrapping, or by state that the form lacks, such as an id.
 */
function restatedFields(sent: Members, shown: Shown, submission: Submission): string[] {
  const { stateOfFields, values, routed } = shown;
  const names = Object.keys(sent).filter((name) => {
    if (!shown.hasOwnValues && !routed.shape.member(name)?.secret) return false;
    const inState = ownMember(stateOfFields, name);
    return isDeepStrictEqual(sent[name], inState) && !isDeepStrictEqual(inState, ownMember(values, name));
  });
  if (!names.length || submission.fromText) return [];
  const isDocument =
    submission.isUnwrapped === true ||
    Object.keys(submission.value as Members).some((key) => shown.rename(key) === undefined);
  const suitsForm = (name: string) => typeof sent[name] === typeof (ownMember(values, name) ?? sent[name]);
  return isDocument ? names : names.filter((name) => !suitsForm(name));
}

function withFormValues(sent: Members, names: readonly string[], { values }: Shown): Members {
  const result = { ...sent };
  for (const name of names) {
    if (Object.hasOwn(values, name)) put(result, name, values[name]);
  }
  return result;
}

/**
 * Deals with two things that come back from a client and cannot pass as input. The name or URL that the state has
 * for a stored file is dropped. The JSON text that a form made of a free-form value becomes that value again.
 * The result shares nothing with `sent`, which a transaction that retries will read again.
 */
export function withoutEchoes(
  sent: unknown,
  shape: Shape | undefined,
  inForm: unknown,
  inState: unknown,
): unknown {
  if (!shape) return copyOf(sent);
  if (typeof sent === 'string') {
    return typeof inForm === 'object' && inForm && /^[[{]/.test(sent) && sent === JSON.stringify(inForm)
      ? inForm
      : sent;
  }
  const inside = (member: unknown, step: string | number) =>
    withoutEchoes(member, shape.member(step), memberOf(inForm, step), memberOf(inState, step));
  if (isList(sent)) return sent.map(inside);
  if (!isDictionary(sent)) return sent;
  const result: Members = {};
  for (const name of Object.keys(sent)) {
    const isStoredFile =
      shape.member(name)?.takesFiles && isDeepStrictEqual(sent[name], memberOf(inState, name));
    if (!isStoredFile) put(result, name, inside(sent[name], name));
  }
  return result;
}

const memberOf = (holder: unknown, step: string | number) =>
  typeof holder === 'object' && holder !== null ? ownMember(holder as Members, step as string) : undefined;
