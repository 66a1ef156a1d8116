import { types } from 'node:util';
import { isDictionary, isList, type Path } from './json';

/**
 * A programmer's mistake on its way up the stack. Each level adds its own step with `within`, so code that
 * finds no mistake never builds a path. `explain` turns it into the error that the programmer sees.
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

/** `within` for code that does not run for every resource, and can afford a closure. */
export function at<T>(steps: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw within(error, ...steps);
  }
}

/** `subject` stands in for the place when the mistake is at the top. */
export function explain(error: unknown, caller: string, subject: string): unknown {
  if (!(error instanceof UsageError)) return error;
  return new error.kind(`${caller}: ${formatPath(error.place) || subject} ${error.message}`);
}

/** `explain` for code that can afford a closure. */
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
