import type { Request } from 'express';
import { toMemberName } from '../../formats/json-api/names';
import { invalid } from '../../model/invalid';
import { toPointer } from '../../schema/check/validation-error';
import { show } from '../../values/usage-error';
import { phrase } from '../../words/phrase';
import { namesOfRel, relsInQuery, wantsEmbedded } from '../input/wants-embedded';

/** The second is JSON:API's. */
export const EMBED_PARAMETERS = ['embed', 'include'];

/** The rels that the client asked for. A name in the query that is none of them is a 400 problem. */
export function askedEmbeds(
  req: Request,
  rels: readonly string[],
  parameters: readonly string[],
): Set<string> {
  const asked = new Set(rels.filter((rel) => wantsEmbedded(req, rel)));
  for (const parameter of parameters) {
    for (const name of relsInQuery(req.originalUrl, parameter)) {
      const rel = rels.find((one) => toMemberName(one) === name || namesOfRel(req, one).includes(name));
      if (rel === undefined) throw unknownEmbed(parameter, name, rels);
      asked.add(rel);
    }
  }
  return asked;
}

function unknownEmbed(field: string, name: string, rels: readonly string[]) {
  const value = show(name);
  const detail = rels.length
    ? phrase('{field} must be among {choices}, not {value}', { field, choices: rels.join(', '), value })
    : phrase('{field} is {value}, but nothing can be embedded here', { field, value });
  return invalid(400, [{ pointer: toPointer([field]), detail }]);
}
