import { toList } from '../../values/json';
import { phrase, type Phrase, type Value } from '../../words/phrase';
import { fieldMessage, type FieldMessage } from './validation-error';

const MAX_LISTED_CHOICES = 20;

const TYPE_NAMES = new Map([
  ['string', phrase('a string')],
  ['number', phrase('a number')],
  ['integer', phrase('a whole number')],
  ['bigint', phrase('a whole number')],
  ['boolean', phrase('true or false')],
  ['array', phrase('a list')],
  ['date', phrase('a date')],
  ['file', phrase('a file')],
  ['object', phrase('an object')],
]);

const FORMAT_NAMES = new Map([
  ['email', phrase('an email address')],
  ['date', phrase('a date such as 2030-01-31')],
  ['date-time', phrase('a date and time such as 2030-01-31T09:30:00Z')],
  ['time', phrase('a time such as 09:30:00Z')],
  ['uri', phrase('a URL')],
  ['url', phrase('a URL')],
  ['uuid', phrase('a UUID')],
]);

export const NOT_VALID = fieldMessage('{field} is not valid');

/** The words for a JSON Schema keyword that failed, given that keyword's value. Never the submitted value. */
export function messageFor(keyword: string, expected?: unknown): FieldMessage {
  const text = ['string', 'number', 'bigint'].includes(typeof expected) ? String(expected) : '';
  switch (keyword) {
    case 'required':
      return fieldMessage('{field} is required');
    case 'additionalProperties':
      return fieldMessage('{field} is not allowed');
    case 'type':
      return fieldMessage('{field} must be {expected}', { expected: nameTypes(toList(expected)) });
    case 'const':
      return fieldMessage('{field} must be {expected}', { expected: listChoices([expected]) });
    case 'enum':
      return fieldMessage('{field} must be one of {choices}', { choices: listChoices(toList(expected)) });
    case 'minimum':
    case 'formatMinimum':
      return fieldMessage('{field} must be at least {min}', { min: text });
    case 'maximum':
    case 'formatMaximum':
      return fieldMessage('{field} must be at most {max}', { max: text });
    case 'exclusiveMinimum':
    case 'formatExclusiveMinimum':
      return fieldMessage('{field} must be greater than {min}', { min: text });
    case 'exclusiveMaximum':
    case 'formatExclusiveMaximum':
      return fieldMessage('{field} must be less than {max}', { max: text });
    case 'multipleOf':
      return fieldMessage('{field} must be a multiple of {step}', { step: text });
    case 'minLength':
      if (expected === 1) return fieldMessage('{field} must not be empty');
      return fieldMessage('{field} must be at least {min} characters long', { min: text });
    case 'maxLength':
      if (expected === 1) return fieldMessage('{field} must be at most 1 character long');
      return fieldMessage('{field} must be at most {max} characters long', { max: text });
    case 'minItems':
      if (expected === 1) return fieldMessage('{field} must have at least 1 item');
      return fieldMessage('{field} must have at least {min} items', { min: text });
    case 'maxItems':
      if (expected === 1) return fieldMessage('{field} must have at most 1 item');
      return fieldMessage('{field} must have at most {max} items', { max: text });
    case 'uniqueItems':
      return fieldMessage('{field} must not have the same item twice');
    case 'minProperties':
      return fieldMessage('{field} must not have fewer than {min} properties', { min: text });
    case 'maxProperties':
      return fieldMessage('{field} must not have more than {max} properties', { max: text });
    case 'pattern':
      return fieldMessage('{field} must match the pattern {pattern}', { pattern: text });
    case 'format':
      return fieldMessage('{field} must be {expected}', {
        expected: FORMAT_NAMES.get(text) ?? phrase('a valid {format}', { format: text }),
      });
    case 'anyOf':
      return fieldMessage('{field} must match one of the allowed alternatives');
    default:
      return NOT_VALID;
  }
}

function nameTypes(types: readonly unknown[]): Value {
  return types
    .map((type): Value => TYPE_NAMES.get(String(type)) ?? String(type))
    .reduce((one, other) => phrase('{one} or {other}', { one, other }));
}

function listChoices(values: readonly unknown[]): string | Phrase {
  const show = (value: unknown) =>
    (typeof value === 'string' && value) || typeof value === 'bigint' ? String(value) : JSON.stringify(value);
  const choices = values.slice(0, MAX_LISTED_CHOICES).map(show).join(', ');
  const count = values.length - MAX_LISTED_CHOICES;
  return count > 0 ? phrase('{choices} or {count} more', { choices, count }) : choices;
}
