import { isList, valueAt, type Path } from '../../values/json';
import { shorten } from '../../values/mistake';
import type { StandardIssue } from '../schema';
import { complaintFor } from './complaints';
import type { Shape } from '../shape/shape';
import type { Violation } from './violation';

const MAX_MESSAGE_LENGTH = 300;
const ZOD_DEFAULT_MESSAGE =
  /^(?:Too (?:small|big): |Invalid (?:input|option|number|string)\b|Invalid (?:email address|URL|UUID|ISO \w+)$)/;

export function* standardViolations(
  issues: readonly StandardIssue[],
  input: unknown,
  root: Shape,
): Iterable<Violation> {
  for (const issue of issues) {
    const path = pathOf(issue);
    if ('keys' in issue && isList(issue.keys)) {
      for (const key of issue.keys) yield { path: [...path, String(key)], complaint: 'is not allowed' };
    } else {
      yield { path, complaint: complaintOf(issue, valueAt(input, path), root.along(path)) };
    }
  }
}

export function pathOf({ path = [] }: StandardIssue): Path {
  return path
    .map((step) => (typeof step === 'object' ? step.key : step))
    .map((key) => (typeof key === 'number' ? key : String(key)));
}

/** A message that the schema's author wrote is kept. Zod's own are put in the words we use for JSON Schema. */
function complaintOf(issue: StandardIssue, value: unknown, shapes: readonly Shape[]): string {
  const { message } = issue;
  if (ZOD_DEFAULT_MESSAGE.test(message)) {
    const complaint = value === undefined ? 'is required' : fromZod({ ...issue });
    if (complaint) return complaint;
  }
  // Some libraries quote the value they refused.
  const isQuoted =
    (typeof value === 'string' || typeof value === 'number') && message.includes(String(value));
  if (isQuoted && value !== '' && shapes.some((shape) => shape.secret)) return 'is not valid';
  return `: ${shorten(message, MAX_MESSAGE_LENGTH)}`;
}

function fromZod(issue: Readonly<Record<string, unknown>>): string | undefined {
  const bound = (side: 'min' | 'max', exclusive: string) => {
    const limit = issue[`${side}imum`];
    if (issue.origin === 'string') return complaintFor(`${side}Length`, limit);
    if (issue.origin === 'array') return complaintFor(`${side}Items`, limit);
    if (issue.origin !== 'number' && issue.origin !== 'int') return undefined;
    return complaintFor(issue.inclusive ? `${side}imum` : exclusive, limit);
  };
  switch (issue.code) {
    case 'too_small':
      return bound('min', 'exclusiveMinimum');
    case 'too_big':
      return bound('max', 'exclusiveMaximum');
    case 'invalid_type':
      return complaintFor('type', issue.expected === 'int' ? 'integer' : issue.expected);
    case 'invalid_value':
      return complaintFor('enum', issue.values);
    case 'not_multiple_of':
      return complaintFor('multipleOf', issue.divisor);
    case 'invalid_union':
      return complaintFor('anyOf', undefined);
    case 'invalid_format':
      if (issue.format === 'regex') return complaintFor('pattern', issue.pattern);
      if (String(issue.message).startsWith('Invalid string')) return undefined;
      return complaintFor('format', issue.format === 'datetime' ? 'date-time' : issue.format);
    default:
      return undefined;
  }
}
