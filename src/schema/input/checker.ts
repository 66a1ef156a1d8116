import { isDeepStrictEqual } from 'node:util';
import { valueAt } from '../../values/json';
import { ajvViolations } from '../check/ajv-violations';
import { compile } from '../check/compile';
import type { Misspelling } from './conversion';
import { fieldsOf } from '../fields/fields';
import { jsonSchemaOf } from '../shape/json-schema';
import { checkIsSchema, isStandard, type JsonSchema, type StandardSchema } from '../schema';
import { shapeOf, type Shape } from '../shape/shape';
import { hasDefault, prune, validateFilledIn } from './standard';
import { standardViolations } from '../check/standard-violations';
import { prepare, type Submission } from './submission';
import { toFieldErrors, type FieldError, type Violation } from '../check/violation';

/** The value is of use only when there are no errors. */
export interface Checked {
  readonly value: unknown;
  readonly errors: readonly FieldError[];
}

export interface Checker {
  readonly shape: Shape;
  /** Answers with a promise only when a Standard Schema does. */
  readonly check: (submission: Submission) => Checked | Promise<Checked>;
}

/** Does all the work that depends on the schema alone, so that a broken one fails here. */
export function createChecker(given: unknown, subject: string): Checker {
  const schema = checkIsSchema(given);
  const shape = shapeOf(schema);
  const check = isStandard(schema)
    ? standardCheck(schema, shape, subject)
    : jsonSchemaCheck(jsonSchemaOf(schema), shape, subject);
  fieldsOf(schema);
  return { shape, check };
}

function jsonSchemaCheck(schema: JsonSchema, shape: Shape, subject: string): Checker['check'] {
  const findErrors = compile(schema);
  return (submission) => {
    const { value, violations: early } = prepare(submission, shape, false);
    const errors = findErrors(value);
    const violations: Violation[] = errors ? [...early, ...ajvViolations(errors, value, shape)] : [...early];
    if (errors && !violations.length) violations.push({ path: [], complaint: 'is not valid' });
    return { value, errors: toFieldErrors(violations, subject) };
  };
}

function standardCheck(schema: StandardSchema, shape: Shape, subject: string): Checker['check'] {
  return (submission) => {
    const { value, isIncomplete, violations } = prepare(submission, shape, true);
    return validateFilledIn(schema, value, shape, submission, (result): Checked => {
      if (!result.issues) {
        const standing = violations.filter((violation) => !wasRenamed(violation, result.value, shape));
        return {
          value: prune(result.value, value, shape, isIncomplete),
          errors: toFieldErrors(standing, subject),
        };
      }
      const errors = toFieldErrors(
        chain(violations, standardViolations(result.issues, value, shape)),
        subject,
      );
      return {
        value,
        errors: errors.length ? errors : [{ pointer: '#', detail: `${subject} is not valid` }],
      };
    });
  };
}

function* chain(...lists: Iterable<Violation>[]): Iterable<Violation> {
  for (const list of lists) yield* list;
}

/** A schema may change the case of names itself, in a step that its JSON Schema does not show. */
function wasRenamed(violation: Violation | Misspelling, output: unknown, root: Shape): boolean {
  if (!('field' in violation)) return false;
  const value = valueAt(output, violation.field);
  const field = root.at(violation.field);
  if (!field || !hasDefault(field)) return value !== undefined;
  return isDeepStrictEqual(value, violation.value) && !isDeepStrictEqual(value, field.default);
}
