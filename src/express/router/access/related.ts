import { showsAny } from '../../../resources/access';
import type { Embed } from '../../../resources/compiled-definition';
import type { RowContext } from '../../../resources/rows';
import type { StoredRelation } from '../../../resources/stored-relation';
import { put } from '../../../values/json';
import type { Steps } from '../../../values/steps';
import type { Exchange } from '../exchange';
import type { Router } from '../router';
import { findRows, type FindOptions, type Wanted } from './find';
import { toPathText } from './parents';

/** A row, and one value of it that related rows must match: an id in its key, or its own id. */
export interface Match {
  readonly row: RowContext;
  readonly value: unknown;
}

/** The related rows for each match, as the related router gives them to this caller. */
export function* findRelated(
  exchange: Exchange,
  router: Router,
  embed: Embed,
  relation: StoredRelation,
  matches: readonly Match[],
  options: Omit<FindOptions, 'property'>,
): Steps<(readonly RowContext[])[]> {
  const related = router.related(embed);
  const property = relation.isAddressable ? undefined : relation.relatedProperty;
  if (property !== undefined && !related.rows.findAll && matches.length) {
    throw new TypeError(
      `resourceRouter: ${embed.rel} was asked for, but the row does not have it, and related.${embed.rel} has no store to find it by ${property}. Load it in load and list, or give that router a store.`,
    );
  }
  const all = matches.map((match) => toWanted(embed, relation, match));
  const wanted = all.filter((one) => one !== undefined);
  const found = yield* findRows(exchange, related, wanted, { property, ...options });
  const { access } = related.definition;
  // A row that is found by a property tells its value, such as the author of an anonymous review.
  const mayTell = (row: RowContext) => !showsAny(access?.unreadable(row, row.context) ?? [], [property]);
  const visible = access && property !== undefined ? found.map((rows) => rows.filter(mayTell)) : found;
  let index = 0;
  return all.map((one) => (one ? (visible[index++] ?? []) : []));
}

/** `undefined` where no row can be meant, because the value or another parameter of its path is null. */
function toWanted({ rel, view }: Embed, relation: StoredRelation, { row, value }: Match): Wanted | undefined {
  if (typeof toPathText(value) !== 'string') return undefined;
  const values = relation.pathOf(row, value);
  const texts: Record<string, string | string[]> = {};
  for (const { name, isRequired } of view.definition.routes.self?.pattern.parameters ?? []) {
    if (!Object.hasOwn(values, name)) continue;
    const text = toPathText(values[name]);
    if (text) put(texts, name, text);
    else if (!isRequired) continue;
    else if (values[name] !== undefined) return undefined;
    else {
      throw new TypeError(
        `resourceRouter: the path of ${rel} needs ${name}, which neither the row nor the request's path has. Give the row that property.`,
      );
    }
  }
  return { texts, value };
}
