import { ajvViolations } from '../check/ajv-violations';
import { compile } from '../check/compile';
import { convert } from './convert';
import { fieldsOf } from '../fields/fields';
import { jsonSchemaOf } from '../shape/json-schema';
import { checkIsSchema, isStandard, type JsonSchema, type StandardSchema } from '../schema';
import { shapeOf, type Shape } from '../shape/shape';
import { prune, validateFilledIn } from './standard';
import { standardViolations } from '../check/standard-violations';
import { toFieldErrors, type FieldError, type Violation } from '../check/violation';

export interface Submission {
  readonly value: unknown;
  /** Whether it was form-encoded or came in a query string. */
  readonly fromText: boolean;
  /** Whether it changes only the fields it names, so that no default may be added. */
  readonly partial: boolean;
}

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
  return ({ value: input, fromText, partial }) => {
    const violations: Violation[] = [];
    const value = convert(input, shape, { fromText, partial, isStandard: false, violations });
    const errors = findErrors(value);
    if (errors) violations.push(...ajvViolations(errors, value, shape));
    if (errors && !violations.length) violations.push({ path: [], complaint: 'is not valid' });
    return { value, errors: toFieldErrors(violations, subject) };
  };
}

function standardCheck(schema: StandardSchema, shape: Shape, subject: string): Checker['check'] {
  return ({ value: input, fromText, partial }) => {
    const violations: Violation[] = [];
    const converted = convert(input, shape, { fromText, partial, isStandard: true, violations });
    return validateFilledIn(schema, converted, shape, fromText, (result, value): Checked => {
      const found = result.issues ? standardViolations(result.issues, value, shape) : violations;
      const errors = toFieldErrors(found, subject);
      if (!result.issues) return { value: prune(result.value, value, shape, partial), errors };
      return {
        value,
        errors: errors.length ? errors : [{ pointer: '#', detail: `${subject} is not valid` }],
      };
    });
  };
}
