import { encodeHref } from '../../urls/encode';
import { type Path } from '../../values/json';
import { formatPath } from '../../values/mistake';

/** One thing wrong with the input. The complaint completes a sentence that starts with the field's name. */
export interface Violation {
  readonly path: Path;
  readonly complaint: string;
}

/** One entry of a problem's `errors`. */
export interface FieldError {
  /** A JSON Pointer into the submitted state, as a URI fragment. */
  readonly pointer: string;
  readonly detail: string;
}

const MAX_ERRORS = 100;
const MAX_POINTER_LENGTH = 300;

/** One error for each wrong field. `subject` names the input as a whole. */
export function toFieldErrors(violations: Iterable<Violation>, subject: string): FieldError[] {
  const errors = new Map<string, FieldError>();
  for (const violation of violations) {
    const path = shortened(violation.path);
    const pointer = toPointer(path);
    const space = violation.complaint.startsWith(':') ? '' : ' ';
    const name = (formatPath(path) || subject) + (path === violation.path ? '' : ' has a member that');
    const detail = `${name}${space}${violation.complaint}`;
    if (!errors.has(pointer)) errors.set(pointer, { pointer, detail });
    if (errors.size === MAX_ERRORS) break;
  }
  return [...errors.values()];
}

/** The client chooses the names, so a very long path gives way to that of an ancestor. */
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
