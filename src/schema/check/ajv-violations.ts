import type { ErrorObject } from 'ajv';
import { isList, jsonType, parsePointer, valueAt, type Path } from '../../values/json';
import { complaintFor } from './complaints';
import type { Shape } from '../shape/shape';
import { UNION_KEYWORD } from './unions';
import type { Violation } from './violation';

/** Errors that only repeat what the errors before them say. */
const SUMMARIES = new Set(['if', 'propertyNames', 'anyOf', 'oneOf']);

export function* ajvViolations(
  errors: readonly ErrorObject[],
  input: unknown,
  root: Shape,
): Iterable<Violation> {
  for (const error of errors) {
    if (SUMMARIES.has(error.keyword) || /\/contains\/[^/]+$/.test(error.schemaPath)) continue;
    const path = pathOf(error, input);
    const shape = root.at(path);
    // The describing validator does not see which members a union's branches have evaluated.
    if (error.keyword === 'unevaluatedProperties' && shape) continue;
    yield { path, complaint: complaintOf(error, shape) };
  }
}

function complaintOf({ keyword, schema, message, data }: ErrorObject, shape: Shape | undefined): string {
  const choices = shape?.choices?.map(({ value }) => value);
  if (choices && (keyword === UNION_KEYWORD || keyword === 'type')) {
    return complaintFor('enum', choices) ?? '';
  }
  if (keyword !== UNION_KEYWORD) {
    return complaintFor(keyword, schema) ?? message?.replace('NOT', 'not') ?? 'is not valid';
  }
  const type = jsonType(data);
  const types = shape?.types ?? [];
  const isWrongType = types.length > 0 && !types.some((one) => one.replace('integer', 'number') === type);
  return complaintFor(isWrongType ? 'type' : 'anyOf', types) ?? '';
}

function pathOf({ instancePath, params, propertyName }: ErrorObject, input: unknown): Path {
  const path: (string | number)[] = [];
  let value = input;
  for (const step of parsePointer(instancePath)) {
    path.push(isList(value) ? Number(step) : step);
    value = valueAt(value, [step]);
  }
  const member: unknown =
    params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty ?? propertyName;
  return typeof member === 'string' ? [...path, member] : path;
}
