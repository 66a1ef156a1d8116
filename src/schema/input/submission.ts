import { isDeepStrictEqual } from 'node:util';
import { isRecord, ownMember, put } from '../../values/json';
import type { ValidationError } from '../check/validation-error';
import type { Field } from '../fields/fields';
import type { Shape } from '../shape/shape';
import { Conversion, type Misspelling } from './conversion';
import { convert } from './convert';
import type { Rename } from './expected';
import type { PlacedFile } from './files';
import type { Accepts } from './layout';
import { readSelections } from './selections';

/** The state that a client sent, and how it came. */
export interface Submission {
  readonly value: unknown;
  /** Whether it was form-encoded or came in a query string. */
  readonly fromText: boolean;
  /** Whether it changes only the fields that it names, as a PATCH does. */
  readonly partial: boolean;
  /** With `partial`: whether a field that is an object is replaced whole, and not merged into. */
  readonly replacesObjects?: boolean | undefined;
  /** Whether a format took the state out of a document, as it does with one that was fetched. */
  readonly isUnwrapped?: boolean | undefined;
  readonly rename?: Rename | undefined;
  /** Whether the route reads files. */
  readonly takesFiles?: boolean | undefined;
  /** Present when `value` has been converted already, and made whole: what that conversion found wrong. */
  readonly converted?: readonly (ValidationError | Misspelling)[] | undefined;
}

/** A submission as its schema is to see it. */
export interface Converted {
  readonly value: unknown;
  /** Whether the result must have no member that the value lacks. */
  readonly isIncomplete: boolean;
  readonly validationErrors: readonly (ValidationError | Misspelling)[];
  readonly files: readonly PlacedFile[];
  readonly hasLongText: boolean;
}

/** A form's schema, and those of its fields that have choices from data. */
export interface FormShape {
  readonly shape: Shape;
  readonly chosen: readonly Field[];
}

export function prepare(submission: Submission, form: FormShape, accepts?: Accepts): Converted {
  const { converted, takesFiles = false } = submission;
  // A converted value is walked again only to drop read-only members, add defaults and find the files.
  const [fromText, partial] = converted ? [false, false] : [submission.fromText, submission.partial];
  const walk = new Conversion({ fromText, accepts, takesFiles, isPatch: false });
  const named = converted ? submission.value : toSchemaNames(submission, form, walk);
  const value = convert(named, form.shape, partial, walk);
  const { files, hasLongText } = walk;
  return {
    value,
    isIncomplete: partial,
    validationErrors: converted ?? walk.validationErrors,
    files,
    hasLongText,
  };
}

/** The submitted state under the schema's names, with each choice as its plain value. */
export function toSchemaNames(
  { value, rename }: Submission,
  { chosen }: FormShape,
  walk: Conversion,
): unknown {
  return readSelections(rename ? renamed(value, rename, walk) : value, chosen);
}

function renamed(value: unknown, rename: Rename, walk: Conversion): unknown {
  if (!isRecord(value) || Object.keys(value).every((name) => rename(name) === name)) return value;
  const result: Record<string, unknown> = {};
  for (const [given, member] of Object.entries(value)) {
    const name = rename(given);
    if (name === undefined) continue;
    const earlier = ownMember(result, name);
    if (earlier !== undefined && !isDeepStrictEqual(earlier, member)) walk.givenTwice(name);
    put(result, name, member);
  }
  return result;
}
