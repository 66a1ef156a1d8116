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
    const details = readIssue(issue, vendor);
    const words = messageOf(issue, details, valueAt(input, path), root.along(path), path.length);
    yield { path, message: words, keyword: details.failed?.keyword };
  }
}

export function pathOf({ path = [] }: StandardIssue): Path {
  // Not `map`: ArkType's path is a kind of array whose constructor turns an empty one into [0].
  return Array.from(path, (step) => {
    const key = typeof step === 'object' ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
}

/** Keeps a message that the schema's author wrote, and replaces a library's default message with ours. */
function messageOf(
  { message }: StandardIssue,
  { failed, isDefault, wanted }: IssueDetails,
  value: unknown,
  shapes: readonly Shape[],
  depth: number,
): FieldMessage {
  const shape = shapes[depth];
  if (isDefault && value === undefined) return messageFor('required');
  if (isDefault && failed) return messageAbout(failed, value, shape);
  const text = wanted ?? message;
  const isSecret = shapes.some(({ secret }) => secret);
  const secrets = secretsIn(value, shape, isSecret);
  const mayQuote = isDefault && wanted === undefined && /\breceived\b/i.test(text);
  if (secrets.length && (mayQuote || quotesAny(text, secrets))) return NOT_VALID;
  // A message that quotes the value differs for each request, so it is not given to `translate`.
  const isComputed =
    text.length > MAX_MESSAGE_LENGTH || (typeof value === 'string' && text.includes(`"${value}"`));
  const words: Value = isComputed ? shorten(text, MAX_MESSAGE_LENGTH) : authored(text);
  if (wanted !== undefined) return fieldMessage('{field} must be {expected}', { expected: words });
  return fieldMessage('{field}: {message}', { message: words });
}
