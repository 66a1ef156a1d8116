import type { Request } from 'express';
import { matchesVersion, versionText } from '../../http/etag';
import { Problem } from '../../model/problem';
import type { Version } from '../../model/representation';
import { explained } from '../../values/mistake';
import { checkOptions, FLAG } from '../../values/options';

export interface VersionOptions {
  /**
   * Refuses a request that has no `If-Match`, with 428.
   * @default false
   */
  required?: boolean | undefined;
}

/**
 * Throws a 412 problem when `If-Match` names another version, whichever format the tag came from. Call it
 * inside the transaction that makes the change.
 */
export function checkVersion(
  req: Pick<Request, 'headers'>,
  version: Version,
  options: VersionOptions = {},
): void {
  checkOptions('checkVersion', options, { required: FLAG });
  const current = explained('checkVersion', 'the version', () => versionText(version));
  const ifMatch = req.headers['if-match'];
  if (ifMatch === undefined) {
    if (!options.required) return;
    throw new Problem({
      status: 428,
      detail: 'Send If-Match with the ETag that you got with this resource.',
    });
  }
  if (!matchesVersion(ifMatch, current)) {
    throw new Problem({
      status: 412,
      detail: 'The resource has changed since you fetched it. Fetch it again.',
    });
  }
}
