import { isDeepStrictEqual } from 'node:util';
import { valueAt } from '../../values/json';
import type { Phrase } from '../../words/phrase';
import { NOT_VALID } from '../check/messages';
import { guarded, jsonSchemaValidator } from '../check/validators';
import type { Misspelling } from './conversion';
import { fieldsOf, type Field } from '../fields/fields';
import { replaceFiles, toPlaceholder } from './files';
import { checkIsSchema, isStandard, type StandardSchema } from '../schema';
import { jsonSchemaOf } from '../shape/json-schema';
import { usesKeyword } from '../shape/subschemas';
import { shapeOf, type Shape } from '../shape/shape';
import { hasDefault, prune, validateFilledIn } from './standard';
import { standardErrors } from '../check/standard-errors';
import { prepare, type FormShape, type Submission } from './submission';
import { toFieldErrors, type FieldError, type ValidationError } from '../check/validation-error';

/** The value is of use only when there are no errors. */
export interface Checked {
  readonly value: unknown;
  readonly errors: readonly FieldError[];
}

export interface Checker extends FormShape {
  /** True for a Standard Schema, whose result may differ from its input in any way. */
  readonly mayTransform: boolean;
  /** Answers with a promise only when a Standard Schema does. */
  readonly check: (submission: Submission) => Checked | Promise<Checked>;
}

/** Does all the work that depends on the schema alone, so that a broken one fails here. */
export function createChecker(given: unknown, subject: Phrase, chosen: readonly Field[] = []): Checker {
  const schema = checkIsSchema(given);
  const form = { shape: shapeOf(schema), chosen };
  const check = isStandard(schema)
    ? standardCheck(schema, form, subject)
    : jsonSchemaCheck(schema, form, subject);
  fieldsOf(schema);
  return { ...form, mayTransform: isStandard(schema), check };
}

function jsonSchemaCheck(schema: object, form: FormShape, subject: Phrase): Checker['check'] {
  const { validate, accepts } = jsonSchemaValidator(schema);
  return (submission) => {
    const {
      value: prepared,
      validationErrors: early,
      files,
      hasLongText,
    } = prepare(submission, form, accepts);
    replaceFiles(prepared, files, toPlaceholder);
    const { value, validationErrors } = validate(prepared, hasLongText);
    const errors =
      validationErrors || early.length ? toFieldErrors(chain(early, validationErrors ?? []), subject) : [];
    replaceFiles(value, files, ({ file }) => file);
    return { value, errors };
  };
}

function standardCheck(schema: StandardSchema, form: FormShape, subject: Phrase): Checker['check'] {
  const { shape } = form;
  const guard = guarded(schema);
  const hasReadOnly = usesKeyword(jsonSchemaOf(schema), 'readOnly');
  return (submission) => {
    const { value, isIncomplete, validationErrors, hasLongText } = prepare(submission, form);
    return validateFilledIn(
      () => guard(value, hasLongText),
      value,
      shape,
      submission,
      (result): Checked => {
        if (!result.issues) {
          const standing = validationErrors.filter(
            (validationError) => !wasRenamed(validationError, result.value, shape),
          );
          return {
            value:
              isIncomplete || hasReadOnly ? prune(result.value, value, shape, isIncomplete) : result.value,
            errors: toFieldErrors(standing, subject),
          };
        }
        const errors = toFieldErrors(
          chain(validationErrors, standardErrors(result.issues, value, shape, schema['~standard'].vendor)),
          subject,
        );
        return {
          value,
          errors: errors.length ? errors : [{ pointer: '#', detail: NOT_VALID(subject) }],
        };
      },
    );
  };
}

function* chain(...lists: Iterable<ValidationError>[]): Iterable<ValidationError> {
  for (const list of lists) yield* list;
}

/** A schema may change the case of names itself, in a step that its JSON Schema does not show. */
function wasRenamed(validationError: ValidationError | Misspelling, output: unknown, root: Shape): boolean {
  if (!('field' in validationError)) return false;
  const value = valueAt(output, validationError.field);
  const field = root.at(validationError.field);
  const isSame = isDeepStrictEqual(value, validationError.value);
  if (field && hasDefault(field)) return isSame && !isDeepStrictEqual(value, field.default);
  // It may have converted the value too. But a `null`, or the old name left beside it, tells of a hidden default.
  return isSame || ((value ?? null) !== null && valueAt(output, validationError.path) === undefined);
}
