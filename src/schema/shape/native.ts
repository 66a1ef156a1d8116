import type { JsonSchema } from '../schema';

/** Our keyword for a string that stands for a Date or a bigint, which JSON does not have. */
export const NATIVE = 'x-native';

export type Native = 'date' | 'bigint';

/** `input` is what a client may send, and `output` what it reads. */
export type Side = 'input' | 'output';

export function describeNative(native: Native, side: Side): JsonSchema {
  if (native === 'date') return { type: 'string', format: 'date-time', [NATIVE]: native };
  const type = side === 'input' ? ['string', 'integer'] : 'string';
  return { type, pattern: '^-?[0-9]+$', [NATIVE]: native };
}
