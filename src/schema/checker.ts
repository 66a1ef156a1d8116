import { isDictionary, isList, isRecord, own } from '../values/json';
import { ajvViolations } from './ajv-violations';
import { compile } from './compile';
import { convert } from './convert';
import { fieldsOf } from './fields';
import {
  checkIsSchema,
  isStandard,
  jsonSchemaOf,
  type JsonSchema,
  type StandardResult,
  type StandardSchema,
} from './schema';
import { shapeOf, type Shape } from './shape';
import { standardViolations } from './standard-violations';
import { toFieldErrors, type FieldError, type Violation } from './violation';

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
    const value = convert(input, shape, { fromText, partial, isStandard: true, violations });
    const finish = (result: StandardResult): Checked => {
      const found = result.issues ? standardViolations(result.issues, value, shape) : violations;
      const errors = toFieldErrors(found, subject);
      if (!result.issues) return { value: prune(result.value, value, shape, partial), errors };
      return {
        value,
        errors: errors.length ? errors : [{ pointer: '#', detail: `${subject} is not valid` }],
      };
    };
    const result = schema['~standard'].validate(value);
    return 'then' in result ? result.then(finish) : finish(result);
  };
}

/** Drops read-only members and, from a partial submission, the defaults that the client did not send. */
function prune(output: unknown, input: unknown, shape: Shape | undefined, partial: boolean): unknown {
  if (!shape) return output;
  if (isList(output) && isList(input)) {
    return output.map((item, index) => prune(item, input[index], shape.member(index), partial));
  }
  if (!isRecord(input) || !isDictionary(output)) return output;
  const members = Object.entries(output).flatMap(([name, value]): [string, unknown][] => {
    const member = shape.member(name);
    if (!member) return [[name, value]];
    if (member.readOnly || (partial && member.default !== undefined && !Object.hasOwn(input, name))) {
      return [];
    }
    return [[name, prune(value, own(input, name), member, partial)]];
  });
  const isChanged =
    members.length < Object.keys(output).length || members.some(([name, value]) => value !== output[name]);
  // A transform may have made an instance, whose private fields no copy would have.
  if (!isChanged) return output;
  return Object.setPrototypeOf(Object.fromEntries(members), Object.getPrototypeOf(output) as object | null);
}
