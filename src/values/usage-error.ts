import { types } from 'node:util';
import { isDictionary, isList, type Path } from './json';

/**
 * An error in how the programmer uses the library, on its way up the stack. Each level adds its own step to `place`
 * with `within`, so code that finds nothing wrong builds no path. `explain` turns it into the `TypeError` that the
 * programmer sees, such as `res.hal: links.next has no href`.
 */
export class UsageError extends Error {
  readonly place: (string | number)[] = [];

  constructor(
    message: string,
    readonly kind: TypeErrorConstructor | RangeErrorConstructor = TypeError,
  ) {
    super(message);
  }
}

export function within<E>(error: E, ...steps: Path): E {
  if (error instanceof UsageError) error.place.unshift(...steps);
  return error;
}

/**
 * Runs the work, and adds these steps to the place of a `UsageError` that it throws. Hot code uses `within` in a
 * `catch`, to save the closure.
 */
export function at<T>(steps: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw within(error, ...steps);
  }
}

/**
 * Turns a `UsageError` into the error for the programmer. `caller` is the public function, and `subject` names its
 * argument when the error has no place.
 */
export function explain(error: unknown, caller: string, subject: string): unknown {
  if (!(error instanceof UsageError)) return error;
  return new error.kind(`${caller}: ${formatPath(error.place) || subject} ${error.message}`);
}

/** Runs the work, and passes any error through `explain`. */
export function explained<T>(caller: string, subject: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explain(error, caller, subject);
  }
}

/** `['lines', 2, 'sku']` as `lines[2].sku`. */
export function formatPath(path: Path): string {
  return path
    .map((step, index) => (typeof step === 'number' ? `[${step}]` : index ? `.${step}` : step))
    .join('');
}

export function shorten(text: string, length = 80): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

/**
 * A value as an error message names it. Nothing will await a promise that is being refused, so this also keeps
 * its rejection from ending the process.
 */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (isList(value)) return 'an array';
  if (isDictionary(value)) return 'an object';
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind !== 'Promise') return `a ${kind}`;
  if (types.isPromise(value)) value.catch(() => undefined);
  return 'a Promise (is an await missing?)';
}

export function wrongValue(value: unknown, expected: string): UsageError {
  return new UsageError(`is ${show(value)}. Give ${expected}.`);
}

export function unknownKey(key: string, known: readonly string[], hint = ''): UsageError {
  return within(new UsageError(`is not a known key. ${hint}Use ${known.join(', ')}.`), key);
}
