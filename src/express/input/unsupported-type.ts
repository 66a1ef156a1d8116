import type { Request } from 'express';
import type { Offer } from '../../http/offers';
import { parseMediaType } from '../../http/syntax';
import { Problem } from '../../model/problem';
import { FORM_ENCODED } from '../../model/resource';
import { show } from '../../values/mistake';
import { settingsOf } from '../request-state';

export function readersOf(req: Request): Offer[] {
  return settingsOf(req).offers.all.filter(({ formatter }) => formatter.read !== undefined);
}

/** The 415 for a body. `formTypes` are the types of HTML forms that the route has agreed to. */
export function unsupportedType(req: Request, formTypes: readonly string[], hint = ''): Problem {
  const formats = readersOf(req).map(({ essence }) => essence);
  const available = [...new Set(['application/json', ...formats, ...formTypes])];
  const header = req.headers['content-type'];
  const type = parseMediaType(header ?? '');
  const cause = header
    ? `The Content-Type ${show(type?.essence ?? header)} is not accepted. `
    : 'The body has no Content-Type. ';
  const curl = type?.essence === FORM_ENCODED ? ' (with curl, use --json in place of -d)' : '';
  const detail = `${hint || cause}Send application/json${curl}, or another of the available types.`;
  const accept = available.join(', ');
  const headers: Record<string, string> = {
    Accept: accept,
    ...(req.method === 'PATCH' && { 'Accept-Patch': accept }),
  };
  return new Problem({ status: 415, detail, available }, { headers });
}
