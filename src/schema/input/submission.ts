import { isDeepStrictEqual } from 'node:util';
import { isRecord, ownMember, put } from '../../values/json';
import { Conversion, type Misspelling } from './conversion';
import { convert } from './convert';
import type { Rename } from './expected';
import type { PlacedFile } from './files';
import type { Accepts } from './layout';
import { merge, withoutRestated } from './merge';
import { headOf } from './spelling';
import type { Shape } from '../shape/shape';
import type { ValidationError } from '../check/validation-error';

export interface Submission {
  readonly value: unknown;
  /** Whether it was form-encoded or came in a query string. */
  readonly fromText: boolean;
  /** Whether it changes only the fields it names. It then gets no defaults, unless there is a `current`. */
  readonly partial: boolean;
  /**
   * Gives the form's current values, as JSON. A partial submission is merged into them, and the whole is checked.
   * Any submission may repeat one of them that the schema has no place for.
   */
  readonly current?: (() => unknown) | undefined;
  readonly rename?: Rename | undefined;
  /** Fields that a fetched document does not have. One that is sent back without them leaves them as they are. */
  readonly unshown?: readonly string[] | undefined;
  /** Whether the route reads files. */
  readonly takesFiles?: boolean | undefined;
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

export function prepare(submission: Submission, shape: Shape, accepts?: Accepts): Converted {
  const { fromText, partial, current, rename, takesFiles = false } = submission;
  const isPatch = partial && current !== undefined;
  const walk = new Conversion({ fromText, accepts, takesFiles, isPatch, current });
  const { validationErrors } = walk;
  const named = rename ? renamed(submission.value, rename, walk) : submission.value;
  const given =
    current === undefined ? named : withoutRestated(withUnshown(named, submission), current, shape);
  const value = convert(given, shape, partial, walk);
  if (!isPatch) {
    return {
      value,
      isIncomplete: partial,
      validationErrors,
      files: walk.files,
      hasLongText: walk.hasLongText,
    };
  }
  const merged = merge(withoutRestated(current(), current, shape), value, shape);
  // The violations of this second walk were found by the first, or are not the client's doing.
  const again = new Conversion({ fromText: false, accepts, takesFiles, isPatch: false });
  const whole = convert(merged, shape, false, again);
  return {
    value: whole,
    isIncomplete: false,
    validationErrors,
    files: again.files,
    hasLongText: again.hasLongText,
  };
}

function withUnshown(value: unknown, { current, unshown, fromText }: Submission): unknown {
  // A form-encoded submission comes from the form, which has every field, and leaves out an unticked one.
  if (!unshown?.length || fromText || !isRecord(value)) return value;
  const named = new Set(Object.keys(value).flatMap((name) => [name, headOf(name)]));
  const kept = Object.entries(current?.() ?? {}).filter(
    ([name]) => unshown.includes(name) && !named.has(name),
  );
  return { ...Object.fromEntries(kept), ...value };
}

function renamed(value: unknown, rename: Rename, walk: Conversion): unknown {
  if (!isRecord(value)) return value;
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
