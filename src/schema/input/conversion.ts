import { valueAt, type Path } from '../../values/json';
import { fieldMessage, type ValidationError } from '../check/validation-error';
import { complaintAboutFile, isFile, type PlacedFile } from './files';
import type { Accepts } from './layout';
import type { FileRules } from '../shape/file';

/** More than any answer lists. */
const MAX_VALIDATION_ERRORS = 200;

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
  /** The values that the form showed, where it edits a resource. */
  readonly current?: (() => unknown) | undefined;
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

  /** Whether the form showed a value for this member of the object where the walk is. */
  hadValue(name: string): boolean {
    const { current } = this.rules;
    return current !== undefined && (valueAt(current(), [...this.path, name]) ?? null) !== null;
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
