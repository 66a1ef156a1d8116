import { jsonType } from '../../values/json';
import type { Shape } from '../shape/shape';
import { complaintFor } from './complaints';
import type { Complaint } from './violation';

/** A check that failed, named as JSON Schema names it, with the value that the keyword has or would have. */
export interface Failure {
  readonly keyword: string;
  readonly expected?: unknown;
}

/** The words for a failure. Where the type was wrong or no alternative fitted, the field's shape says more. */
export function complaintAbout({ keyword, expected }: Failure, value: unknown, shape?: Shape): Complaint {
  if (shape?.native === 'bigint' && keyword === 'pattern') return complaintFor('type', 'bigint');
  if (keyword !== 'type' && keyword !== 'anyOf') return complaintFor(keyword, expected);
  const choices = shape?.choices?.map((choice) => choice.value);
  if (choices) return complaintFor('enum', choices);
  if (shape?.native === 'date') return complaintFor('format', shape.text('format') ?? 'date-time');
  if (shape?.native === 'bigint') return complaintFor('type', 'bigint');
  if (keyword === 'type') return complaintFor(keyword, expected);
  const types = shape?.types ?? [];
  const isOfType = (type: string) => type.replace('integer', 'number') === jsonType(value);
  return complaintFor(types.length && !types.some(isOfType) ? 'type' : 'anyOf', types);
}
