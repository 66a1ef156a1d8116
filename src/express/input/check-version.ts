import { types } from 'node:util';
import type { Request } from 'express';
import { matchesVersion, versionText } from '../../http/etag';
import type { VersionInput } from '../../model/representation';
import { isQueryMethod } from '../../model/resource';
import { explained } from '../../values/usage-error';
import { checkOptions, FLAG } from '../../values/options';
import { wordedProblem } from '../../model/worded-problem';
import { phrase } from '../../words/phrase';

export interface VersionOptions {
  /**
   * Refuses with 428 a request that has no `If-Match`, or no `If-None-Match: *` if it creates the resource.
   * @default false
   */
  required?: boolean | undefined;
}

type Conditional = Pick<Request, 'headers'> & { method?: string | undefined };

const RULES = { required: FLAG };

const CHANGED = phrase('The resource has changed since you fetched it. Fetch it again.');

/** These methods select no representation, so RFC 9110 says to ignore their preconditions. */
const UNCONDITIONAL_METHODS = ['CONNECT', 'OPTIONS', 'TRACE'];

/**
 * Throws a 412 problem when `If-Match`, `If-Unmodified-Since` or `If-None-Match` does not hold for this
 * version, whichever format a tag came from. `undefined` says that there is no such resource yet. Call it
 * inside the transaction that makes the change.
 */
export function checkVersion(
  req: Conditional,
  version: VersionInput | undefined,
  options: VersionOptions = {},
): void {
  checkOptions('checkVersion', options, RULES);
  if (UNCONDITIONAL_METHODS.includes(req.method ?? '')) return;
  const detail = explained('checkVersion', 'the version', () => failedCondition(req, version));
  if (detail !== undefined) throw wordedProblem({ status: 412, detail });

  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = req.headers;
  if (!options.required || ifMatch !== undefined) return;
  if (version !== undefined) {
    throw wordedProblem({
      status: 428,
      detail: phrase('Send If-Match with the ETag that you got with this resource.'),
    });
  }
  if (ifNoneMatch?.trim() !== '*') {
    throw wordedProblem({ status: 428, detail: phrase('Send If-None-Match: * to create this resource.') });
  }
}

/** The message for the first precondition that fails, in the order of RFC 9110, section 13.2.2. */
function failedCondition({ headers, method = '' }: Conditional, version: VersionInput | undefined) {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = headers;
  if (version === undefined) {
    return ifMatch === undefined ? undefined : phrase('The resource does not exist.');
  }
  const current = versionText(version);
  const hasChanged =
    ifMatch === undefined
      ? isLater(version, parseHttpDate(headers['if-unmodified-since']))
      : !matchesVersion(ifMatch, current);
  if (hasChanged) return CHANGED;
  // For GET and HEAD a match means 304, and `res.hal` decides that from the whole ETag.
  if (ifNoneMatch === undefined || isQueryMethod(method) || !matchesVersion(ifNoneMatch, current)) return;
  return ifNoneMatch.trim() === '*'
    ? phrase('The resource exists already.')
    : phrase('The resource has a version that If-None-Match names.');
}

/** An HTTP-date has whole seconds. */
function isLater(version: VersionInput, time: number | undefined): boolean {
  return time !== undefined && types.isDate(version) && version.getTime() >= time + 1000;
}

const WITH_ZONE = /^[A-Z][a-z]{2,8}, \d\d[ -][A-Z][a-z]{2}[ -](?:\d\d){1,2} \d\d:\d\d:\d\d GMT$/;
const ASCTIME = /^[A-Z][a-z]{2} [A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d \d{4}$/;

/** The time of an HTTP-date (RFC 9110, section 5.6.7). `Date.parse` alone would also take "1" for one. */
function parseHttpDate(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const time = WITH_ZONE.test(text) ? Date.parse(text) : ASCTIME.test(text) ? Date.parse(`${text} GMT`) : NaN;
  return Number.isNaN(time) ? undefined : time;
}
