import type { JsonSchema } from '../schema';

const BY_FORMAT = new Map<unknown, string>([
  ['date-time', '2030-01-31T09:30:00Z'],
  ['date', '2030-01-31'],
  ['email', 'name@example.com'],
  ['uuid', '3fa85f64-5717-4562-b3fc-2c963f66afa6'],
]);

/** Whether the format says what the text looks like, so that a reader needs no pattern beside it. */
export const hasTellingFormat = ({ format }: JsonSchema): boolean => BY_FORMAT.has(format);

/** Libraries restate a format as a pattern, from which Swagger UI would make up an example of random characters. */
export function examplesFor({ format, pattern, examples, example }: JsonSchema): unknown {
  const text = BY_FORMAT.get(format);
  if (examples !== undefined || example !== undefined || text === undefined || typeof pattern !== 'string') {
    return examples;
  }
  return new RegExp(pattern, 'u').test(text) ? [text] : undefined;
}
