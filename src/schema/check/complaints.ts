import { toList } from '../../values/json';

const MAX_LISTED_CHOICES = 20;

const TYPE_NAMES = new Map([
  ['string', 'a string'],
  ['number', 'a number'],
  ['integer', 'a whole number'],
  ['boolean', 'true or false'],
  ['array', 'a list'],
  ['date', 'a date'],
  ['object', 'an object'],
]);

const FORMAT_NAMES = new Map([
  ['email', 'an email address'],
  ['date', 'a date such as 2030-01-31'],
  ['date-time', 'a date and time such as 2030-01-31T09:30:00Z'],
  ['time', 'a time such as 09:30:00Z'],
  ['uri', 'a URL'],
  ['url', 'a URL'],
  ['uuid', 'a UUID'],
]);

const count = (limit: unknown, noun: string) => `${String(limit)} ${noun}${limit === 1 ? '' : 's'}`;

/** The words for a JSON Schema keyword that failed, given that keyword's value. Never the submitted value. */
export function complaintFor(keyword: string, expected: unknown): string | undefined {
  const text = typeof expected === 'string' || typeof expected === 'number' ? String(expected) : '';
  switch (keyword) {
    case 'required':
    case 'dependentRequired':
    case 'dependencies':
      return 'is required';
    case 'additionalProperties':
    case 'unevaluatedProperties':
    case 'false schema':
      return 'is not allowed';
    case 'type':
      return `must be ${toList(expected)
        .map((type) => TYPE_NAMES.get(String(type)) ?? String(type))
        .join(' or ')}`;
    case 'const':
      return `must be ${listChoices([expected])}`;
    case 'enum':
      return `must be one of ${listChoices(toList(expected))}`;
    case 'minimum':
      return `must be at least ${text}`;
    case 'maximum':
      return `must be at most ${text}`;
    case 'exclusiveMinimum':
      return `must be greater than ${text}`;
    case 'exclusiveMaximum':
      return `must be less than ${text}`;
    case 'multipleOf':
      return `must be a multiple of ${text}`;
    case 'minLength':
      return expected === 1 ? 'must not be empty' : `must be at least ${count(expected, 'character')} long`;
    case 'maxLength':
      return `must be at most ${count(expected, 'character')} long`;
    case 'minItems':
      return `must have at least ${count(expected, 'item')}`;
    case 'maxItems':
      return `must have at most ${count(expected, 'item')}`;
    case 'uniqueItems':
      return 'must not have the same item twice';
    case 'pattern':
      return `must match the pattern ${text}`;
    case 'format':
      return `must be ${FORMAT_NAMES.get(text) ?? `a valid ${text}`}`;
    case 'anyOf':
      return 'must match one of the allowed alternatives';
    default:
      return undefined;
  }
}

function listChoices(values: readonly unknown[]): string {
  const listed = values
    .slice(0, MAX_LISTED_CHOICES)
    .map((value) => (typeof value === 'string' && value ? value : JSON.stringify(value)));
  return (
    listed.join(', ') + (values.length > listed.length ? ` or ${values.length - listed.length} more` : '')
  );
}
