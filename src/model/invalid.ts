import { Unreadable } from '../schema/input/parse-json';
import type { FieldError } from '../schema/check/violation';
import { Problem } from './problem';

/** The problem for input that its schema refuses: 422 for a body, 400 for a query. */
export function invalid(status: 400 | 422, errors: readonly FieldError[]): Problem {
  const more = errors.length > 1 ? `, and ${errors.length - 1} more` : '';
  return new Problem({ status, detail: `${errors[0]?.detail ?? ''}${more}`, errors });
}

/** Runs a reader, and turns its refusal into a 400 problem about the `subject`. */
export function refuseUnreadable<T>(subject: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw new Problem({ status: 400, detail: `The ${subject} cannot be read. ${error.message}` });
  }
}
