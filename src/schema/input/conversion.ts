import { valueAt, type Members, type Path } from '../../values/json';
import { fieldMessage, type ValidationError } from '../check/validation-error';
import { looksEmpty } from './blanks';
import { complaintAboutFile, isFile, type PlacedFile } from './files';
import type { Accepts } from './layout';
import type { FileRules } from '../shape/file';

/** More than any answer lists. */
const MAX_VALIDATION_ERRORS = 200;

/** In a patch, a control that was emptied. It does what `null` does, but makes no object to hold it. */
export const EMPTIED = Symbol('emptied');

export interface ConversionRules {
  /** Whether the input was form-encoded, where everything is text and nothing is a list by itself. */
  readonly fromText: boolean;
  /**
   * Absent for a Standard Schema, which adds its own defaults, and cannot be told to do without a required
   * read-only field.
   */
  readonly accepts: Accepts | undefined;
  /** Whether a file field must hold a file. Where files are not read, it is the string that its schema says. */
  readonly takesFiles: boolean;
  /** Whether the result will be merged into current values, where an empty control removes one. */
  readonly isPatch: boolean;
  /** The values that the form showed, where it edits a resource. Read-only members are then kept. */
  readonly shown?: Members | undefined;
}

/** A member that is a field's name in another case, while that field is absent. */
export interface Misspelling extends ValidationError {
  readonly field: Path;
  readonly value: unknown;
}

/** One walk over a submission: where it has got to, and what it found that no schema could see afterwards. */
export class Conversion {
  readonly path: (string | number)[] = [];
  readonly validationErrors: (ValidationError | Misspelling)[] = [];
  readonly files: PlacedFile[] = [];
  /** Whether any text may be over its `maxLength`. */
  hasLongText = false;

  constructor(readonly rules: ConversionRules) {}

  /** What the form showed for this member of the object where the walk is. */
  shownAt(name: string): unknown {
    return this.rules.shown && valueAt(this.rules.shown, [...this.path, name]);
  }

  /** Whether a form that edits showed a value for this member, so that an empty control clears it. */
  hadValue(name: string): boolean {
    return !looksEmpty(this.shownAt(name));
  }

  /** Whether a form that edits drew this member's control empty, so that an empty one is untouched. */
  wasEmpty(name: string): boolean {
    if (!this.rules.shown || this.path.some((step) => typeof step === 'number')) return false;
    // Inside an object that is new, an empty control is read as in a form that creates.
    return !this.hadValue(name) && (!this.path.length || this.shownAt(name) !== undefined);
  }

  /** The steps lead on from where the walk is. */
  givenTwice(...steps: Path): void {
    this.#add({ path: [...this.path, ...steps], message: fieldMessage('{field} was given twice') });
  }

  needsIndex(...steps: Path): void {
    this.#add({
      path: [...this.path, ...steps],
      message: fieldMessage('{field} needs an index for each item, such as [0]'),
    });
  }

  misspelt(name: string, field: string, value: unknown): void {
    const hint = fieldMessage('{field} is not a known field (did you mean {name}?)', { name: field });
    this.#add({ path: [...this.path, name], message: hint, field: [...this.path, field], value });
  }

  expectFile(value: unknown, rules: FileRules): unknown {
    const path = [...this.path];
    const fault = complaintAboutFile(value, rules);
    if (fault) this.#add({ path, message: fault });
    if (isFile(value)) this.files.push({ path, file: value, rules });
    else this.hasLongText = true;
    return value;
  }

  unwantedFile(): void {
    this.#add({ path: [...this.path], message: fieldMessage('{field} must not be a file') });
  }

  #add(validationError: ValidationError | Misspelling): void {
    if (this.validationErrors.length < MAX_VALIDATION_ERRORS) this.validationErrors.push(validationError);
  }
}
