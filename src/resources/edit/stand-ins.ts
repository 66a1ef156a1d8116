import { NOT_VALID } from '../../schema/check/messages';
import { revive } from '../../schema/check/revive';
import { toPointer, type FieldError } from '../../schema/check/validation-error';
import { createChecker, type Checked, type Checker } from '../../schema/input/checker';
import { fold } from '../../schema/input/spelling';
import type { Submission } from '../../schema/input/submission';
import { sampleOf } from '../../schema/shape/sample';
import { copyOf, isPlainObject } from '../../values/copy';
import { isDictionary, isRecord, ownMember, parsePointer, put, type Members } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { run, settled, type Steps } from '../../values/steps';
import { formatPath, show } from '../../values/usage-error';
import { phrase } from '../../words/phrase';
import { isEditMethod } from '../compiled-form';
import type { Protection } from '../protection';
import type { Shown } from './shown';

/*
 * A schema may require a field that this caller may not write, and a Standard Schema cannot be told to do without
 * one. So validation gets a stand-in, which never reaches the handler. For a field that the caller may not read it
 * is made from the schema alone: with the stored value, a rule such as `bonus <= salary` would give that value away.
 */

/** A checker that does not ask for the fields that the caller may not write, nor name those they may not read. */
export function withStandIns(checker: Checker, shown: Shown): Checker {
  return shown.locked.length
    ? { ...checker, check: (submission) => run(check(submission, checker, shown)) }
    : checker;
}

function* check(submission: Submission, checker: Checker, shown: Shown): Steps<Checked> {
  const { shape, operation } = shown.routed;
  const given = submission.value;
  if (!isDictionary(given)) return yield* settled(checker.check(submission));
  const standIns: Members = {};
  for (const name of shown.locked) {
    const field = shape.properties.get(name);
    if (!field || !shape.requires(name) || Object.hasOwn(given, name)) continue;
    const inState = field.takesFiles ? undefined : ownMember(shown.state, name);
    // The default of a JSON Schema's required field is added before validation, and needs no stand-in.
    if (field.default === undefined || checker.mayTransform) {
      put(standIns, name, copyOf(inState ?? sampleOf(field)));
    }
  }
  let { value, errors } = yield* settled(checker.check({ ...submission, value: { ...given, ...standIns } }));

  const refused = Object.keys(standIns).filter((name) => errors.some((error) => isAt(error, name)));
  if (refused.length && !checker.mayTransform) {
    errors = errors.filter((error) => !refused.some((name) => isAt(error, name)));
    value = revive(value, shape);
  } else if (refused.length) {
    ({ value, errors } = (yield* checkWithout(standIns, submission, checker, shown)) ?? { value, errors });
  }
  if (errors.length) return { value, errors: concealed(errors, shown) };

  // An edit sorts the result out by itself. A default is right for a new row, and would overwrite a stored value.
  const keepsDefaults = operation.ofCollection || isEditMethod(operation.method);
  const dropped = keepsDefaults ? Object.keys(standIns) : shown.locked;
  if (!isRecord(value)) return { value, errors };
  const result = isPlainObject(value) ? { ...value } : value;
  for (const name of dropped) Reflect.deleteProperty(result, name);
  return { value: result, errors };
}

const isAt = ({ pointer }: FieldError, name: string) => `${pointer}/`.startsWith(`${toPointer([name])}/`);

/**
 * For a Standard Schema that has refused a stand-in. Gives `undefined` if it takes the stand-ins by themselves, since
 * the error is then that of a rule about several fields.
 */
function* checkWithout(
  standIns: Members,
  submission: Submission,
  checker: Checker,
  shown: Shown,
): Steps<Checked | undefined> {
  const { form } = shown.routed;
  const alone = yield* settled(checker.check({ ...submission, value: copyOf(standIns), converted: [] }));
  const name = Object.keys(standIns).find((one) => alone.errors.some((error) => isAt(error, one)));
  if (name === undefined) return undefined;
  const lenient = shown.protection && optionalCheckers(checker)(shown.protection)(shown);
  if (lenient) return yield* settled(lenient.check(submission));
  throw new TypeError(
    `resourceRouter: forms.${form.name} requires ${show(name)}, which this caller may not write, and refuses the value that stands in for it. Make the field optional, or give it examples with a value that passes.`,
  );
}

/** The part of a Zod object that makes a field optional and keeps the object's refinements. */
interface ZodObject {
  readonly shape?: Readonly<Record<string, { optional?: () => unknown }>>;
  readonly safeExtend?: (fields: Members) => unknown;
}

const optionalCheckers = memoByObject((checker: Checker) =>
  memoByObject<Protection, (shown: Shown) => Checker | undefined>(() => {
    let made: Checker | undefined;
    return ({ routed, locked }) => {
      const schema = routed.form.spec.schema as ZodObject;
      if (made || !schema.safeExtend) return made;
      const required = locked.filter((name) => checker.shape.requires(name));
      const optional = Object.fromEntries(required.map((name) => [name, schema.shape?.[name]?.optional?.()]));
      return (made = createChecker(schema.safeExtend(optional), phrase('the body'), checker.chosen));
    };
  }),
);

/** A refinement may point at a hidden field, or name one in its message. */
function concealed(errors: readonly FieldError[], { locked, protection }: Shown): FieldError[] {
  const hidden = locked.filter((name) => protection?.hides(name));
  const byPointer = new Map<string, FieldError>();
  for (const error of errors) {
    const pointer = hidden.some((name) => isAt(error, name)) ? '#' : error.pointer;
    const field = formatPath(parsePointer(decodeURIComponent(pointer.slice(1))));
    const isPlain = pointer === error.pointer && !mentions(String(error.detail).replace(field, ''), hidden);
    byPointer.set(pointer, isPlain ? error : { pointer, detail: NOT_VALID(field || phrase('the body')) });
  }
  return [...byPointer.values()];
}

/** Whether the text has one of these names, as one word or as several: `hourlyRate`, or "hourly rate". */
function mentions(text: string, names: readonly string[]): boolean {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const startsAt = (index: number, rest: string): boolean => {
    const word = words[index];
    return (
      !rest || (word !== undefined && rest.startsWith(word) && startsAt(index + 1, rest.slice(word.length)))
    );
  };
  return names.some((name) => words.some((_, index) => startsAt(index, fold(name).replace(/^_+/, ''))));
}
