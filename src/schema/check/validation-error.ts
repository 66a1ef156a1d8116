import { encodeHref } from '../../urls/encode';
import { type Path } from '../../values/json';
import { formatPath } from '../../values/usage-error';
import type { Message } from '../../words/messages';
import { phrase, type Phrase, type Value, type ValuesFor } from '../../words/phrase';

/** Makes a message from a field's name, such as "qty must be at least 1". */
export type FieldMessage = (field: Value) => Phrase;

export function fieldMessage<Template extends Message & `{field}${string}`>(
  template: Template,
  ...[values]: ValuesFor<Template, 'field'>
): FieldMessage {
  return (field) => phrase(template, ...([{ ...values, field }] as unknown as ValuesFor<Template>));
}

/** One thing wrong with the input. */
export interface ValidationError {
  readonly path: Path;
  readonly message: FieldMessage;
  /** The JSON Schema keyword for the check that failed, where that is known. */
  readonly keyword?: string | undefined;
}

/** One entry of a problem's `errors`. */
export interface FieldError {
  /** A JSON Pointer into the submitted state, as a URI fragment. */
  readonly pointer: string;
  readonly detail: Phrase;
}

export const MAX_ERRORS = 100;
const MAX_POINTER_LENGTH = 300;
/** How many errors are looked at to find `MAX_ERRORS` wrong fields. Many may be about one field. */
const MAX_VALIDATION_ERRORS = 2000;

/** One error for each wrong field. `subject` names the input as a whole. */
export function toFieldErrors(validationErrors: Iterable<ValidationError>, subject: Phrase): FieldError[] {
  if (Array.isArray(validationErrors) && !validationErrors.length) return [];
  const errors = new Map<string, FieldError>();
  for (const validationError of firstOf(validationErrors)) {
    const path = shortened(validationError.path);
    const pointer = toPointer(path);
    if (errors.has(pointer)) continue;
    const name = formatPath(path) || subject;
    const field = path === validationError.path ? name : phrase('{field} has a member that', { field: name });
    errors.set(pointer, { pointer, detail: validationError.message(field) });
    if (errors.size === MAX_ERRORS) break;
  }
  return [...errors.values()];
}

export function* firstOf(validationErrors: Iterable<ValidationError>): Iterable<ValidationError> {
  let count = 0;
  for (const validationError of validationErrors) {
    yield validationError;
    if (++count === MAX_VALIDATION_ERRORS) return;
  }
}

/** Cuts a very long path to that of an ancestor, since the client chooses the names in it. */
function shortened(path: Path): Path {
  let length = 0;
  const end = path.findIndex((step) => (length += pointerStep(step).length) > MAX_POINTER_LENGTH);
  return end < 0 ? path : path.slice(0, end);
}

export function toPointer(path: Path): string {
  return `#${path.map(pointerStep).join('')}`;
}

function pointerStep(step: string | number): string {
  const escaped = String(step).replaceAll('~', '~0').replaceAll('/', '~1');
  return encodeHref(`/${escaped.replaceAll('%', '%25').replaceAll('#', '%23')}`);
}
