import type { Request } from 'express';
import { parseParameter, quote, splitOutsideQuotes, unquote } from '../../http/syntax';
import { embedsInQuery } from '../../query/embed/embed';
import { Curies } from '../../urls/curies';
import { encodeHref } from '../../urls/encode';
import { show } from '../../values/usage-error';
import { headerText, setExposed, varyOnEmbedHeaders } from '../respond/headers';
import { hrefsFor } from '../request/hrefs';
import { settingsOf, stateOf } from '../request/state';
import type { AnyRequest } from '../middleware';

/**
 * Whether the client asked for this rel to be embedded, by `?embed=`, `Prefer: transclude` or `Prefer-Push`.
 * Asking makes the response vary on those headers.
 */
export function wantsEmbedded(request: AnyRequest, rel: string): boolean {
  if (typeof rel !== 'string' || !rel) {
    throw new TypeError(`wantsEmbedded: the rel is ${show(rel)}. Give its name.`);
  }
  const req = request as Request;
  const names = namesOfRel(req, rel);
  const isNamed = (one: string) => names.includes(one.trim());
  const { res } = req;
  if (res) varyOnEmbedHeaders(res);

  const transcluded = transcludedRels(req.get('Prefer')).find(isNamed);
  if (transcluded === undefined && !pushedRels(req.get('Prefer-Push')).some(isNamed)) {
    return embedsInQuery(req.originalUrl).some(isNamed);
  }
  const embeds = (stateOf(req).embedsByHeader ??= new Map<string, string | undefined>()).set(
    rel,
    transcluded,
  );
  if (res && transcluded !== undefined) {
    const others = splitOutsideQuotes(headerText(res, 'preference-applied'), ',').filter(
      (preference) => preference && !preference.startsWith('transclude='),
    );
    const applied = appliedTransclusion(
      [...embeds.values()].filter((name) => name !== undefined).map(encodeHref),
    );
    setExposed(res, 'Preference-Applied', [...others, applied].join(', '));
  }
  return true;
}

/** A rel and its expanded URI. A client of a format without CURIEs knows only the second. */
export function namesOfRel(req: Request, rel: string): string[] {
  if (!rel.includes(':')) return [rel];
  const settings = settingsOf(req);
  return [rel, new Curies(settings.curies, hrefsFor(req, settings)).expand(rel)];
}

/** The rels in `Prefer: transclude=…`. As RFC 7240 says, the first of a repeated preference counts. */
function transcludedRels(prefer: string | undefined): string[] {
  if (!prefer) return [];
  for (const preference of splitOutsideQuotes(prefer, ',')) {
    const [name, value] = parseParameter(splitOutsideQuotes(preference, ';')[0] ?? '');
    if (name === 'transclude') return value.split(/[\s,;]+/);
  }
  return [];
}

function pushedRels(preferPush: string | undefined): string[] {
  if (!preferPush) return [];
  return splitOutsideQuotes(preferPush, ',').map((item) => unquote(splitOutsideQuotes(item, ';')[0] ?? ''));
}

/** The value of `Preference-Applied` for these rels. */
function appliedTransclusion(rels: readonly string[]): string {
  const value = rels.join(' ');
  return `transclude=${/^[\w.~-]+$/.test(value) ? value : quote(value)}`;
}
