import { isDictionary, isList, type Path } from '../../values/json';
import type { JsonSchema, StandardIssue, StandardResult, StandardSchema } from '../schema';
import { jsonSchemaOf } from '../shape/json-schema';
import { NATIVE } from '../shape/native';
import { shapeOf, type Shape } from '../shape/shape';
import { usesKeyword } from '../shape/subschemas';
import { Inspector } from './inspector';
import { readIssue, type OwnIssue } from './library-issues';
import { revive } from './revive';
import { confirmed, upTo, withTextCut } from './stand-in';
import { pathOf } from './standard-errors';
import { firstOf, MAX_ERRORS, type ValidationError } from './validation-error';
import { zodValidator } from './zod';

/** With fewer values than this, input cannot have enough errors to matter. */
const MANY_VALUES = 5000;

export interface ValidationResult {
  readonly value: unknown;
  /** `undefined` for a valid value. */
  readonly validationErrors: Iterable<ValidationError> | undefined;
}

/** `hasLongText` says whether any text in the value may be over its `maxLength`. */
type Validator<Result> = (value: unknown, hasLongText: boolean) => Result;

export interface JsonSchemaValidator {
  readonly validate: Validator<ValidationResult>;
  readonly accepts: (shape: Shape, value: unknown) => boolean;
}

/** Compiles a JSON Schema, so that a broken one fails here. */
export function jsonSchemaValidator(schema: object): JsonSchemaValidator {
  const document = jsonSchemaOf(schema);
  const shape = shapeOf(schema);
  const inspector = new Inspector(document, shape);
  const isGuarded = usesKeyword(document, 'maxLength') && usesKeyword(document, 'pattern', 'format');
  const hasNatives = usesKeyword(document, NATIVE);
  const validate: Validator<ValidationResult> = (value, hasLongText) => {
    const standIn = isGuarded && hasLongText ? withTextCut(value, shape) : value;
    const refusal =
      standIn === value ? undefined : confirmed(inspector.inspect(standIn) ?? [], standIn, value);
    const validationErrors = refusal ?? inspector.inspect(value);
    return { value: hasNatives && !validationErrors ? revive(value, shape) : value, validationErrors };
  };
  return {
    validate,
    accepts: ({ nodes }, value) => nodes.every((node) => inspector.partAccepts(node, value)),
  };
}

/**
 * A Standard Schema's validator, with two additions. Text is turned into the Dates and bigints that the
 * schema asks for, and input that would be slow to check is first tried in a shortened copy (see stand-
 * in.ts).
 */
export function guarded(schema: StandardSchema): Validator<StandardResult | Promise<StandardResult>> {
  const standard = schema['~standard'];
  const document = jsonSchemaOf(schema);
  const shape = shapeOf(schema);
  const [hasBounds, hasNames, hasNatives] = ['maxLength', 'propertyNames', NATIVE].map((keyword) =>
    usesKeyword(document, keyword),
  );
  const validate = zodValidator(schema) ?? ((value: unknown) => standard.validate(value));
  const run = (value: unknown) => validate(hasNatives ? revive(value, shape) : value);
  const abridge = abridger(document, shape);
  const place = (issue: StandardIssue) => ({
    issue,
    path: pathOf(issue),
    keyword: readIssue(issue, standard.vendor).failed?.keyword,
  });

  return (value, hasLongText) => {
    const longNames = hasBounds && hasNames ? findLongNames(value, shape, [], []) : [];
    if (longNames.length) return { issues: longNames };
    const standIn = abridge(hasLongText ? withTextCut(value, shape) : value);
    if (standIn === value) return run(value);
    const settle = ({ issues = [] }: StandardResult) => {
      const held = confirmed(Array.from(issues, place), standIn, value);
      return held ? { issues: held.map(({ issue }) => issue) } : run(value);
    };
    const result = run(standIn);
    return 'then' in result ? result.then(settle) : settle(result);
  };
}

/**
 * Gives a function that cuts a large value short after its first thousand errors, found with its JSON Schema.
 */
function abridger(document: JsonSchema, shape: Shape): (value: unknown) => unknown {
  let inspector: Inspector | null | undefined;
  return (value) => {
    if (room(value, MANY_VALUES) >= 0) return value;
    try {
      if (inspector === undefined) inspector = new Inspector(document, shape);
    } catch {
      // ajv cannot compile this description. The library's own check still decides, on the whole value.
      inspector = null;
    }
    const paths = Array.from(firstOf(inspector?.inspect(value) ?? []), ({ path }) => path);
    return paths.length < 10 * MAX_ERRORS ? value : upTo(value, paths);
  };
}

/** `budget` minus the number of values nested in this one. It stops counting below zero. */
function room(value: unknown, budget: number): number {
  let left = budget - 1;
  if (typeof value !== 'object' || value === null) return left;
  if (isList(value)) {
    for (const item of value) if ((left = room(item, left)) < 0) break;
  } else {
    for (const name in value) if ((left = room((value as Record<string, unknown>)[name], left)) < 0) break;
  }
  return left;
}

function findLongNames(value: unknown, shape: Shape | undefined, path: Path, found: OwnIssue[]): OwnIssue[] {
  if (!shape || (!isList(value) && !isDictionary(value))) return found;
  for (const [step, member] of isList(value) ? value.entries() : Object.entries(value)) {
    if (found.length === MAX_ERRORS) break;
    if (typeof step === 'string' && shape.isTooLongName(step)) {
      const ownKeyword = { keyword: 'maxLength', expected: shape.longestName };
      found.push({ path: [...path, step], message: '', ownKeyword });
    } else if (typeof member === 'object') {
      findLongNames(member, shape.member(step), [...path, step], found);
    }
  }
  return found;
}
