import { STATUS_CODES } from 'node:http';
import type { ResponseDescription } from '../model/api-operations';
import type { Operation } from '../resources/operations';
import { phrase, type Phrase, type Translate } from '../words/phrase';
import { typeOf, type Entry } from './catalog';
import type { DescriptionContext } from './context';
import { problemsOf } from './problems';

const MEANINGS = new Map([
  [204, phrase('Done. There is nothing to show.')],
  [304, phrase('The copy that If-None-Match names is still current.')],
  [400, phrase('The request cannot be read, or a parameter is wrong.')],
  [401, phrase('The request has no valid credentials.')],
  [403, phrase('The caller may not do this.')],
  [404, phrase('There is no such resource.')],
  [406, phrase('None of the formats in Accept is available.')],
  [409, phrase('The state of the resource does not allow this now.')],
  [412, phrase('The resource has changed since the version that the request names.')],
  [413, phrase('The body is too large.')],
  [415, phrase('The Content-Type of the body is not accepted.')],
  [422, phrase('Some fields are wrong, and the problem names each one.')],
  [428, phrase('The request has no If-Match.')],
]);

/** Describes a response that holds no resource: a problem, or a success with no body. */
export function plainResponse(status: number, translate: Translate): ResponseDescription {
  const description = MEANINGS.get(status)?.in(translate) ?? translate(STATUS_CODES[status] ?? 'Error');
  return { status, description, hasContent: status >= 400, document: undefined };
}

export function describeResponses(
  entry: Entry,
  operation: Operation,
  { catalog, translate, alwaysReturns }: DescriptionContext,
): ResponseDescription[] {
  const { kind, method, status, mayBeEmpty, returns } = operation;
  const others = [
    ...((mayBeEmpty && !alwaysReturns) || status === 204 ? [204] : []),
    ...(method === 'GET' ? [304] : []),
    ...problemsOf(entry.definition, operation),
  ];
  const responses = others.map((one) => plainResponse(one, translate));
  if (status === 204) return responses;
  const name = returns && catalog.nameOf(returns.main);
  const type = kind === 'list' ? typeOf(entry) : (returns?.spec.type ?? name);
  const description = answerOf(operation, type).in(translate);
  const document = kind === 'list' ? entry.collectionName : name;
  return [{ status, description, hasContent: true, document }, ...responses];
}

function answerOf({ kind, status }: Operation, type: string | undefined): Phrase {
  if (type === undefined) return phrase('Done. The definition does not say what the answer holds.');
  if (kind === 'list') return phrase('A page of {type} resources.', { type });
  return status === 201 ? phrase('The new {type}.', { type }) : phrase('The {type}.', { type });
}
