import { isList, valueAt, type Path } from '../../values/json';
import { shorten } from '../../values/usage-error';
import { authored, type Value } from '../../words/phrase';
import type { StandardIssue } from '../schema';
import type { Shape } from '../shape/shape';
import { messageFor, NOT_VALID } from './messages';
import { messageAbout } from './failed-keyword';
import { readIssue, type IssueDetails } from './library-issues';
import { quotesAny, secretsIn } from './secrets';
import { fieldMessage, type FieldMessage, type ValidationError } from './validation-error';

const MAX_MESSAGE_LENGTH = 300;

export function* standardErrors(
  issues: readonly StandardIssue[],
  input: unknown,
  root: Shape,
  vendor: string | undefined,
): Iterable<ValidationError> {
  for (const issue of issues) {
    const path = pathOf(issue);
    if ('keys' in issue && isList(issue.keys)) {
      const refusal = messageFor('additionalProperties');
      for (const key of issue.keys) yield { path: [...path, String(key)], message: refusal };
      continue;
    }
    const reading = readIssue(issue, vendor);
    const words = complaintOf(issue, reading, valueAt(input, path), root.along(path), path.length);
    yield { path, message: words, keyword: reading.failure?.keyword };
  }
}

export function pathOf({ path = [] }: StandardIssue): Path {
  // Not `map`: ArkType's path is a kind of array whose constructor turns an empty one into [0].
  return Array.from(path, (step) => {
    const key = typeof step === 'object' ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
}

/** A message that the schema's author wrote is kept. A library's own is put in the words we use for JSON Schema. */
function complaintOf(
  { message }: StandardIssue,
  { failure, isDefault, wanted }: IssueDetails,
  value: unknown,
  shapes: readonly Shape[],
  depth: number,
): FieldMessage {
  const shape = shapes[depth];
  if (isDefault && value === undefined) return messageFor('required');
  if (isDefault && failure) return messageAbout(failure, value, shape);
  const text = wanted ?? message;
  const isSecret = shapes.some(({ secret }) => secret);
  const secrets = secretsIn(value, shape, isSecret);
  const mayQuote = isDefault && wanted === undefined && /\breceived\b/i.test(text);
  if (secrets.length && (mayQuote || quotesAny(text, secrets))) return NOT_VALID;
  // A message that has the value in it was computed, so no catalogue has it.
  const isComputed =
    text.length > MAX_MESSAGE_LENGTH || (typeof value === 'string' && text.includes(`"${value}"`));
  const words: Value = isComputed ? shorten(text, MAX_MESSAGE_LENGTH) : authored(text);
  if (wanted !== undefined) return fieldMessage('{field} must be {expected}', { expected: words });
  return fieldMessage('{field}: {message}', { message: words });
}
