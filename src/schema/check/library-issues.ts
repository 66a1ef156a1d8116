import { types } from 'node:util';
import { isList, isRecord } from '../../values/json';
import type { StandardIssue } from '../schema';
import type { FailedKeyword } from './failed-keyword';

/** What can be told from the members that a library adds to a Standard Schema issue. */
export interface IssueDetails {
  readonly failed?: FailedKeyword | undefined;
  /** Whether the library wrote the message, and not the schema's author. */
  readonly isDefault: boolean;
  /** ArkType's description of what it expected. Unlike its message, this never quotes the value. */
  readonly wanted?: string | undefined;
}

/** An issue that was found before the library saw the value. */
export interface OwnIssue extends StandardIssue {
  readonly ownKeyword: FailedKeyword;
}

type Issue = StandardIssue & Readonly<Record<string, unknown>>;

export function readIssue(issue: StandardIssue, vendor: string | undefined): IssueDetails {
  if ('ownKeyword' in issue) return { failed: (issue as OwnIssue).ownKeyword, isDefault: true };
  const read = vendor === 'valibot' ? fromValibot : vendor === 'arktype' ? fromArkType : fromZod;
  return read(issue as Issue);
}

const failedKeyword = (keyword: string, expected?: unknown): FailedKeyword => ({
  keyword,
  expected: types.isDate(expected) ? expected.toISOString() : expected,
});

const size = (side: 'min' | 'max', value: unknown, limit: unknown) =>
  failedKeyword(side + (typeof value === 'string' ? 'Length' : 'Items'), limit);

const exactSize = (value: unknown, limit: unknown) =>
  size((value as { length: number }).length < Number(limit) ? 'min' : 'max', value, limit);

const ZOD_DEFAULT =
  /^(?:Too (?:small|big): |Invalid (?:input|option|number|string)\b|Invalid (?:email address|URL|UUID|ISO \w+)$)/;

function fromZod(issue: Issue): IssueDetails {
  return { failed: zodKeyword(issue), isDefault: ZOD_DEFAULT.test(issue.message) };
}

function zodKeyword(issue: Issue): FailedKeyword | undefined {
  const bound = (side: 'min' | 'max', exclusive: string) => {
    const limit = issue[`${side}imum`];
    if (issue.origin === 'string') return failedKeyword(`${side}Length`, limit);
    if (issue.origin === 'array') return failedKeyword(`${side}Items`, limit);
    if (!['number', 'int', 'bigint', 'date'].includes(String(issue.origin))) return undefined;
    const expected = issue.origin === 'date' ? new Date(Number(limit)) : limit;
    return failedKeyword(issue.inclusive ? `${side}imum` : exclusive, expected);
  };
  switch (issue.code) {
    case 'too_small':
      return bound('min', 'exclusiveMinimum');
    case 'too_big':
      return bound('max', 'exclusiveMaximum');
    case 'invalid_type':
      return failedKeyword('type', issue.expected === 'int' ? 'integer' : issue.expected);
    case 'invalid_value':
      return failedKeyword('enum', issue.values);
    case 'not_multiple_of':
      return failedKeyword('multipleOf', issue.divisor);
    case 'invalid_union':
      return failedKeyword('anyOf');
    case 'invalid_format':
      if (issue.format === 'regex') return failedKeyword('pattern', issue.pattern);
      if (issue.message.startsWith('Invalid string')) return undefined;
      return failedKeyword('format', issue.format === 'datetime' ? 'date-time' : issue.format);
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
  return { failed: valibotKeyword(issue), isDefault };
}

function valibotKeyword({ kind, type, expected, requirement, input }: Issue): FailedKeyword | undefined {
  const name = String(type);
  const keyword = VALIBOT_KEYWORDS.get(name);
  if (keyword) return failedKeyword(keyword, requirement);
  if (VALIBOT_FORMATS.has(name)) return failedKeyword('format', VALIBOT_FORMATS.get(name));
  switch (name) {
    case 'min_length':
    case 'non_empty':
      return size('min', input, requirement ?? 1);
    case 'max_length':
      return size('max', input, requirement);
    case 'length':
      return exactSize(input, requirement);
    case 'regex':
      return failedKeyword('pattern', String(requirement));
    case 'integer':
    case 'safe_integer':
      return failedKeyword('type', 'integer');
    default:
      if (kind !== 'schema') return undefined;
      if (expected === 'never') return failedKeyword('additionalProperties');
      return typeof expected === 'string' ? failedKeyword('type', expected.toLowerCase()) : undefined;
  }
}

function fromArkType(given: Issue): IssueDetails {
  const parts = given.code === 'intersection' && isList(given.errors) ? given.errors.filter(isRecord) : [];
  const issue = (parts.find(({ code }) => code === 'maxLength') ?? parts[0] ?? given) as Issue;
  const { code, message, expected } = issue;
  // A union's words are made of its branches' messages, so they quote the value too.
  if (code === 'union') return { failed: failedKeyword('anyOf'), isDefault: message.includes('must be ') };
  const isDefault = typeof expected === 'string' && message.includes(`must be ${expected}`);
  return { failed: arkTypeKeyword(issue), isDefault, wanted: isDefault ? expected : undefined };
}

function arkTypeKeyword(issue: Issue): FailedKeyword | undefined {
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
      return failedKeyword(exclusive ? 'exclusiveMinimum' : 'minimum', rule);
    case 'max':
    case 'before':
      return failedKeyword(exclusive ? 'exclusiveMaximum' : 'maximum', rule);
    case 'divisor':
      return rule === 1 ? failedKeyword('type', 'integer') : failedKeyword('multipleOf', rule);
    case 'domain':
      return failedKeyword('type', issue.domain);
    case 'proto':
      return expected === 'a Date' || expected === 'an array'
        ? failedKeyword('type', expected === 'a Date' ? 'date' : 'array')
        : undefined;
    case 'predicate':
      return expected === 'removed' ? failedKeyword('additionalProperties') : undefined;
    default:
      return undefined;
  }
}
