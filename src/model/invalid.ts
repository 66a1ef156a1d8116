import { Unreadable } from '../schema/input/parse-json';
import { toPointer, type FieldError } from '../schema/check/validation-error';
import { isList, type Path } from '../values/json';
import { checkOptions, either, NAME, required, rule } from '../values/options';
import { phrase, verbatim } from '../words/phrase';
import type { Problem } from './problem';
import { wordedProblem } from './worded-problem';

/** A problem that points at fields. For input that its schema refuses, 422 is for a body and 400 for a query. */
export function invalid(status: 400 | 403 | 404 | 409 | 422, errors: readonly FieldError[]): Problem {
  const first = errors[0]?.detail;
  const count = errors.length - 1;
  const detail = first && count ? phrase('{first}, and {count} more', { first, count }) : first;
  return wordedProblem({ status, detail, errors });
}

const isStep = (step: unknown) => typeof step === 'string' || Number.isSafeInteger(step);
const FIELD_RULES = {
  name: required(
    either(
      NAME,
      rule('an array of names and indexes', (path) => isList(path) && path.every(isStep)),
    ),
  ),
  detail: required(NAME),
};

/**
 * The 422 problem for a rule that only the handler can check, in the shape that `validate` gives. The name
 * may reach inside, as `'lines.0.sku'`, `'lines[0].sku'` or `['lines', 0, 'sku']`.
 *
 * @example throw invalidField('email', 'This address is taken');
 */
export function invalidField(name: string | Path, detail: string): Problem {
  checkOptions('invalidField', { name, detail }, FIELD_RULES);
  const path = isList(name)
    ? name
    : name
        .replace(/\[(\d+)\]/g, '.$1')
        .replace(/^\./, '')
        .split('.');
  return invalid(422, [{ pointer: toPointer(path), detail: verbatim(detail) }]);
}

/** Runs a reader, and turns its refusal into a 400 problem about the `subject`. */
export function refuseUnreadable<T>(subject: 'body' | 'query' | 'document', read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw wordedProblem({
      status: 400,
      detail: phrase(`The ${subject} cannot be read. {reason}`, { reason: error.reason }),
    });
  }
}
