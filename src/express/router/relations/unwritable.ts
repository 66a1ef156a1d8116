import type { Request } from 'express';
import { invalid } from '../../../model/invalid';
import type { Embed } from '../../../resources/compiled-definition';
import type { Shown } from '../../../resources/edit/shown';
import { keysIn, keyText } from '../../../resources/keyed-relations';
import { isHiddenEmbed } from '../../../resources/represent';
import { propertyIn, relatedRowsIn, type RowContext } from '../../../resources/rows';
import { toPointer } from '../../../schema/check/validation-error';
import type { Submission } from '../../../schema/input/submission';
import { isDictionary, ownMember, put, toList } from '../../../values/json';
import type { Steps } from '../../../values/steps';
import { shorten } from '../../../values/usage-error';
import { phrase } from '../../../words/phrase';
import { EmbedLoader } from '../access/embeds';
import { loadRow } from '../access/find';
import type { Call } from '../exchange';
import type { Router } from '../router';
import { idsOf } from './identity';
import { LinkReader } from './link-reader';
import { isHref, type Statement } from './sent';

/*
 * A relationship that a form cannot write: an `inverse`, a key that its schema lacks, or a mere link. A fetched
 * document has such relationships too, so one that is as it was passes, and any other is refused.
 */

/**
 * Takes the relationships that set no key out of the submission, to be compared with the stored ones. One that has
 * the name of a field of the schema stays, as input for that field.
 */
export function setAside(
  req: Request,
  submission: Submission,
  statements: readonly Statement[],
  getShown: () => Shown,
  row: RowContext | undefined,
): { readonly submission: Submission; readonly unwritable: readonly Statement[] } {
  const writes = statements.filter(({ isWrite, field }) => isWrite && field === undefined);
  if (!writes.length || !isDictionary(submission.value)) return { submission, unwritable: [] };
  const shown = getShown();
  const { shape } = shown.routed;
  const state = { ...submission.value };
  const unwritable = writes.filter((statement) => {
    const { name, ownRel } = statement;
    const field = submission.rename?.(name) ?? name;
    const takesAny = !shape.properties.size && !shape.isClosed;
    const isField = shape.properties.get(field)?.readOnly === false || (takesAny && ownRel === undefined);
    if (!isField || !Object.hasOwn(state, name)) return Reflect.deleteProperty(state, name);
    // The field may hold a URL or an object, of which the id that was shown as linkage is no change.
    const isShown = Object.hasOwn(shown.values, field) && !shape.member(field)?.types.some(isCompound);
    if (isShown && row && hasSameKeys(req, statement, row)) put(state, name, shown.values[field]);
    return false;
  });
  return { submission: { ...submission, value: state }, unwritable };
}

const isCompound = (type: string) => type === 'object' || type === 'array';

/** Throws a 403 unless each relationship is as this caller would be shown it. A new row has none. */
export function* refuseChanges(
  router: Router,
  call: Call,
  statements: readonly Statement[],
  row: RowContext | undefined,
): Steps<void> {
  const seen = new Set<string | undefined>();
  for (const statement of statements) {
    const { name, ownRel, targets } = statement;
    // A rel that is given under several names is not loaded once for each.
    const isComparable = ownRel !== undefined && !seen.has(ownRel);
    seen.add(ownRel);
    const isSame = isComparable && (row ? yield* isAsStored(router, call, statement, row) : !targets.length);
    if (isSame) continue;
    const field = shorten(name);
    const detail =
      ownRel === undefined
        ? phrase('{field} is no relationship of this resource', { field })
        : phrase('{field} cannot be changed with this form', { field });
    throw invalid(403, [{ pointer: toPointer([field]), detail }]);
  }
}

function* isAsStored(router: Router, call: Call, statement: Statement, row: RowContext): Steps<boolean> {
  const { main, access } = router.definition;
  const { ownRel = '', keyed, targets } = statement;
  const embed = main.embeds.find(({ rel }) => rel === ownRel);
  const hidden = access?.unreadable(row, row.context);
  if (keyed?.isHiddenBy(hidden) || (embed && isHiddenEmbed(embed, hidden))) return false;
  if (hasSameKeys(call.req, statement, row)) return true;
  if (keyed?.identifiedBy && propertyIn(row, keyed.property) !== undefined) return false;
  if (!embed) return !targets.length && !toList(ownMember(main.links(row), ownRel)).some(Boolean);

  const sent = new Set(targets.map((target) => (isHref(target) ? target : target.id)));
  const related = yield* relatedRows(router, call, embed, row);
  // A link without a row behind it says that there is a related resource, which `load` has not brought.
  if (!related.length && keyed?.isImplied && keysIn(propertyIn(row, keyed.property)).length) return false;
  return (
    related.length === sent.size &&
    related.every((one) => {
      const ids = idsOf(call.req, embed.view, one);
      // A row with neither an id nor an address is numbered anew in each document.
      return !ids.length || ids.some((id) => sent.has(id));
    })
  );
}

function hasSameKeys(req: Request, { keyed, targets }: Statement, row: RowContext): boolean {
  const stored = keyed && propertyIn(row, keyed.property);
  if (!keyed || stored === undefined || (targets.length && !keyed.identifiedBy)) return false;
  const links = new LinkReader(req);
  const sent = new Set(targets.map((target) => links.keyOf(target, keyed, row)));
  const keys = new Set(keysIn(stored).map(keyText));
  return sent.size === keys.size && [...sent].every((key) => key !== undefined && keys.has(key));
}

/** The rows that `?embed=` would show. */
function* relatedRows(router: Router, call: Call, embed: Embed, row: RowContext): Steps<RowContext[]> {
  const { exchange } = call;
  const asked = new Set([embed.rel]);
  const mayBring = router.options.load && !relatedRowsIn(row, embed);
  const loaded = mayBring ? yield* loadRow(router, call, asked, exchange.transaction?.tx) : undefined;
  const copy = { ...(loaded ?? row), embeds: undefined } as RowContext;
  yield* new EmbedLoader(exchange).load(router, router.definition.main, [copy], asked, 'loaded');
  const related = copy.embeds?.has(embed.rel) ? copy.embeds.get(embed.rel) : relatedRowsIn(copy, embed);
  return toList(related).filter((one) => one !== undefined);
}
