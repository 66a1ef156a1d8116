import type { Request } from 'express';
import type { OfferedType } from '../../http/offers';
import { parseMediaType } from '../../http/syntax';
import type { Problem } from '../../model/problem';
import { FORM_ENCODED } from '../../model/resource';
import { show } from '../../values/usage-error';
import { settingsOf } from '../request/state';
import { wordedProblem } from '../../model/worded-problem';
import { phrase, type Phrase } from '../../words/phrase';

export function readersOf(req: Request): OfferedType[] {
  return settingsOf(req).offers.all.filter(({ formatter }) => formatter.read !== undefined);
}

/** The 415 for a body. `formTypes` are the types of HTML forms that the route has agreed to. */
export function unsupportedType(req: Request, formTypes: readonly string[], hint?: Phrase): Problem {
  const formats = readersOf(req).map(({ essence }) => essence);
  const available = [...new Set(['application/json', ...formats, ...formTypes])];
  const header = req.headers['content-type'];
  const type = parseMediaType(header ?? '');
  const cause =
    hint ??
    (header
      ? phrase('The Content-Type {type} is not accepted.', { type: show(type?.essence ?? header) })
      : phrase('The body has no Content-Type.'));
  const detail = phrase(
    type?.essence === FORM_ENCODED
      ? '{cause} Send application/json (with curl, use --json in place of -d), or another of the available types.'
      : '{cause} Send application/json, or another of the available types.',
    { cause },
  );
  const accept = available.join(', ');
  const headers: Record<string, string> = {
    Accept: accept,
    ...(req.method === 'PATCH' && { 'Accept-Patch': accept }),
  };
  return wordedProblem({ status: 415, detail, available }, { headers });
}
