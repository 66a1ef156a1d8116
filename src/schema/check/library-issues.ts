import { types } from 'node:util';
import { isList, isRecord } from '../../values/json';
import type { StandardIssue } from '../schema';
import type { FailedKeyword } from './failed-keyword';

/** What can be told from the members that a library adds to a Standard Schema issue. */
export interface IssueDetails {
  readonly failure?: FailedKeyword | undefined;
  /** Whether the library wrote the message, and not the schema's author. */
  readonly isDefault: boolean;
  /** ArkType's words for what it wanted, which unlike its message never quote the value. */
  readonly wanted?: string | undefined;
}

/** An issue that was found before the library saw the value. */
export interface OwnIssue extends StandardIssue {
  readonly ownFailure: FailedKeyword;
}

type Issue = StandardIssue & Readonly<Record<string, unknown>>;

export function readIssue(issue: StandardIssue, vendor: string | undefined): IssueDetails {
  if ('ownFailure' in issue) return { failure: (issue as OwnIssue).ownFailure, isDefault: true };
  const read = vendor === 'valibot' ? fromValibot : vendor === 'arktype' ? fromArkType : fromZod;
  return read(issue as Issue);
}

const failure = (keyword: string, expected?: unknown): FailedKeyword => ({
  keyword,
  expected: types.isDate(expected) ? expected.toISOString() : expected,
});

const size = (side: 'min' | 'max', value: unknown, limit: unknown) =>
  failure(side + (typeof value === 'string' ? 'Length' : 'Items'), limit);

const exactSize = (value: unknown, limit: unknown) =>
  size((value as { length: number }).length < Number(limit) ? 'min' : 'max', value, limit);

const ZOD_DEFAULT =
  /^(?:Too (?:small|big): |Invalid (?:input|option|number|string)\b|Invalid (?:email address|URL|UUID|ISO \w+)$)/;

function fromZod(issue: Issue): IssueDetails {
  return { failure: zodFailure(issue), isDefault: ZOD_DEFAULT.test(issue.message) };
}

function zodFailure(issue: Issue): FailedKeyword | undefined {
  const bound = (side: 'min' | 'max', exclusive: string) => {
    const limit = issue[`${side}imum`];
    if (issue.origin === 'string') return failure(`${side}Length`, limit);
    if (issue.origin === 'array') return failure(`${side}Items`, limit);
    if (!['number', 'int', 'bigint', 'date'].includes(String(issue.origin))) return undefined;
    const expected = issue.origin === 'date' ? new Date(Number(limit)) : limit;
    return failure(issue.inclusive ? `${side}imum` : exclusive, expected);
  };
  switch (issue.code) {
    case 'too_small':
      return bound('min', 'exclusiveMinimum');
    case 'too_big':
      return bound('max', 'exclusiveMaximum');
    case 'invalid_type':
      return failure('type', issue.expected === 'int' ? 'integer' : issue.expected);
    case 'invalid_value':
      return failure('enum', issue.values);
    case 'not_multiple_of':
      return failure('multipleOf', issue.divisor);
    case 'invalid_union':
      return failure('anyOf');
    case 'invalid_format':
      if (issue.format === 'regex') return failure('pattern', issue.pattern);
      if (issue.message.startsWith('Invalid string')) return undefined;
      return failure('format', issue.format === 'datetime' ? 'date-time' : issue.format);
    default:
      return undefined;
  }
}

const VALIBOT_KEYWORDS = new Map([
  ['min_value', 'minimum'],
  ['max_value', 'maximum'],
  ['gt_value', 'exclusiveMinimum'],
  ['lt_value', 'exclusiveMaximum'],
  ['multiple_of', 'multipleOf'],
  ['values', 'enum'],
  ['value', 'const'],
  ['check', 'not'],
  ['partial_check', 'not'],
  ['union', 'anyOf'],
  ['variant', 'anyOf'],
  ['picklist', 'anyOf'],
  ['enum', 'anyOf'],
  ['literal', 'anyOf'],
]);

const VALIBOT_FORMATS = new Map([
  ['email', 'email'],
  ['url', 'url'],
  ['uuid', 'uuid'],
  ['iso_date', 'date'],
  ['iso_timestamp', 'date-time'],
]);

function fromValibot(issue: Issue): IssueDetails {
  const isDefault = /^Invalid [\w -]+: (?:Received|Expected .* but received) /s.test(issue.message);
  return { failure: valibotFailure(issue), isDefault };
}

function valibotFailure({ kind, type, expected, requirement, input }: Issue): FailedKeyword | undefined {
  const name = String(type);
  const keyword = VALIBOT_KEYWORDS.get(name);
  if (keyword) return failure(keyword, requirement);
  if (VALIBOT_FORMATS.has(name)) return failure('format', VALIBOT_FORMATS.get(name));
  switch (name) {
    case 'min_length':
    case 'non_empty':
      return size('min', input, requirement ?? 1);
    case 'max_length':
      return size('max', input, requirement);
    case 'length':
      return exactSize(input, requirement);
    case 'regex':
      return failure('pattern', String(requirement));
    case 'integer':
    case 'safe_integer':
      return failure('type', 'integer');
    default:
      if (kind !== 'schema') return undefined;
      if (expected === 'never') return failure('additionalProperties');
      return typeof expected === 'string' ? failure('type', expected.toLowerCase()) : undefined;
  }
}

function fromArkType(given: Issue): IssueDetails {
  const parts = given.code === 'intersection' && isList(given.errors) ? given.errors.filter(isRecord) : [];
  const issue = (parts.find(({ code }) => code === 'maxLength') ?? parts[0] ?? given) as Issue;
  const { code, message, expected } = issue;
  // A union's words are made of its branches' messages, so they quote the value too.
  if (code === 'union') return { failure: failure('anyOf'), isDefault: message.includes('must be ') };
  const isDefault = typeof expected === 'string' && message.includes(`must be ${expected}`);
  return { failure: arkTypeFailure(issue), isDefault, wanted: isDefault ? expected : undefined };
}

function arkTypeFailure(issue: Issue): FailedKeyword | undefined {
  const { code, rule, data, exclusive, expected } = issue;
  switch (code) {
    case 'minLength':
      return size('min', data, rule);
    case 'maxLength':
      return size('max', data, rule);
    case 'exactLength':
      return exactSize(data, rule);
    case 'min':
    case 'after':
      return failure(exclusive ? 'exclusiveMinimum' : 'minimum', rule);
    case 'max':
    case 'before':
      return failure(exclusive ? 'exclusiveMaximum' : 'maximum', rule);
    case 'divisor':
      return rule === 1 ? failure('type', 'integer') : failure('multipleOf', rule);
    case 'domain':
      return failure('type', issue.domain);
    case 'proto':
      return expected === 'a Date' || expected === 'an array'
        ? failure('type', expected === 'a Date' ? 'date' : 'array')
        : undefined;
    case 'predicate':
      return expected === 'removed' ? failure('additionalProperties') : undefined;
    default:
      return undefined;
  }
}
