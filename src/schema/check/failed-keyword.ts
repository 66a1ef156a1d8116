import { jsonType } from '../../values/json';
import type { Shape } from '../shape/shape';
import { messageFor } from './messages';
import type { FieldMessage } from './validation-error';

/** A check that failed, named as JSON Schema names it, with the value that the keyword has or would have. */
export interface FailedKeyword {
  readonly keyword: string;
  readonly expected?: unknown;
}

/** The message for a failed keyword. For `type` and `anyOf`, the field's shape tells better what would pass. */
export function messageAbout(
  { keyword, expected }: FailedKeyword,
  value: unknown,
  shape?: Shape,
): FieldMessage {
  if (shape?.native === 'bigint' && keyword === 'pattern') return messageFor('type', 'bigint');
  if (keyword !== 'type' && keyword !== 'anyOf') return messageFor(keyword, expected);
  const choices = shape?.choices?.map((choice) => choice.value);
  if (choices) return messageFor('enum', choices);
  if (shape?.native === 'date') return messageFor('format', shape.text('format') ?? 'date-time');
  if (shape?.native === 'bigint') return messageFor('type', 'bigint');
  if (keyword === 'type') return messageFor(keyword, expected);
  const types = shape?.types ?? [];
  const isOfType = (type: string) => type.replace('integer', 'number') === jsonType(value);
  return messageFor(types.length && !types.some(isOfType) ? 'type' : 'anyOf', types);
}
