import type { ErrorObject } from 'ajv';
import { isList, isRecord, parsePointer, valueAt, type Path } from '../values/json';
import { complaintFor } from './complaints';
import type { Shape } from './shape';
import type { Violation } from './violation';

/** Errors that only repeat what the errors before them say. */
const SUMMARIES = new Set(['if', 'propertyNames']);
/** Errors that come after those of the alternatives they tried. */
const TRIALS = new Set(['anyOf', 'oneOf', 'contains']);

export function* ajvViolations(
  errors: readonly ErrorObject[],
  input: unknown,
  root: Shape,
): Iterable<Violation> {
  for (const error of withoutAlternatives(errors)) {
    if (SUMMARIES.has(error.keyword)) continue;
    const path = pathOf(error, input);
    yield { path, complaint: complaintOf(error, root.at(path)) };
  }
}

function complaintOf({ keyword, schema, message, data }: ErrorObject, shape: Shape | undefined): string {
  const isUnion = keyword === 'anyOf' || keyword === 'oneOf';
  const choices = shape?.choices?.map(({ value }) => value);
  const type = isList(data) ? 'array' : data === null ? 'null' : typeof data;
  const isWrongType =
    shape?.types.length && !shape.types.some((one) => one.replace('integer', 'number') === type);
  const complaint =
    choices && (isUnion || keyword === 'type')
      ? complaintFor('enum', choices)
      : isUnion && isWrongType
        ? complaintFor('type', shape.types)
        : complaintFor(keyword, schema);
  return complaint ?? message?.replace('NOT', 'not') ?? 'is not valid';
}

/** A failed union is one error. Where its only alternative is `null`, the real branch's errors say more. */
function withoutAlternatives(errors: readonly ErrorObject[]): ErrorObject[] {
  const kept: ErrorObject[] = [];
  for (const error of errors) {
    if (TRIALS.has(error.keyword)) {
      const isInside = ({ instancePath }: ErrorObject) =>
        `${instancePath}/`.startsWith(`${error.instancePath}/`);
      const tried = kept.splice(kept.findLastIndex((one) => !isInside(one)) + 1);
      const real = tried.filter(({ keyword, schema }) => keyword !== 'type' || schema !== 'null');
      if (isNullable(error.schema) && real.length) {
        kept.push(...real);
        continue;
      }
    }
    kept.push(error);
  }
  return kept;
}

function isNullable(branches: unknown): boolean {
  return (
    isList(branches) && branches.length === 2 && branches.some((one) => isRecord(one) && one.type === 'null')
  );
}

function pathOf({ instancePath, params, propertyName }: ErrorObject, input: unknown): Path {
  const path: (string | number)[] = [];
  for (const step of parsePointer(instancePath))
    path.push(isList(valueAt(input, path)) ? Number(step) : step);
  const member: unknown =
    params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty ?? propertyName;
  return typeof member === 'string' ? [...path, member] : path;
}
