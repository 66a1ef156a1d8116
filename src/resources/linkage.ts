import type { KnownLinkage } from '../model/linkage';
import { isList, isRecord, ownMember, type Members } from '../values/json';
import type { ProtectedField } from './access';
import type { CompiledDefinition, Embed, View } from './compiled-definition';
import { keyedRelationsOf, keysIn, keyText, type KeyedRelation } from './keyed-relations';
import { propertyIn, type RowContext } from './rows';

/** One row in one view, as one caller sees it. */
interface Seen {
  readonly row: RowContext;
  readonly view: View;
  readonly hidden: readonly ProtectedField[] | undefined;
  readonly links: Members;
}

/** Whether each relation is to-one and has its resource embedded, so that linkage would add nothing. */
export function isAllEmbedded(definition: CompiledDefinition, embedded: Members | undefined): boolean {
  if (!embedded) return !definition.embeds.length;
  for (const { rel } of definition.embeds) if (!isRecord(embedded[rel])) return false;
  for (const { rel } of keyedRelationsOf(definition)) if (!isRecord(embedded[rel])) return false;
  return true;
}

/** What the row tells of its relations without their rows: the ids in its keys, and which embeds are empty. */
export function linkageOf(
  { row, view, hidden, links }: Seen,
  isHidden: (embed: Embed) => boolean,
): KnownLinkage[] {
  const linkage: KnownLinkage[] = [];
  for (const relation of keyedRelationsOf(view.definition)) {
    const { rel } = relation;
    const isInView = Object.hasOwn(links, rel) || view.embeds.some((embed) => embed.rel === rel);
    const known = isInView && !relation.isHiddenBy(hidden) && ofKey(relation, row);
    if (known) linkage.push(known);
  }
  for (const embed of view.embeds) {
    const { rel, many } = embed;
    if (linkage.some((known) => known.rel === rel) || many || isHidden(embed)) continue;
    if (embed.relation?.kind === 'key') continue;
    const isLoaded = row.embeds?.has(rel) === true;
    const isEmpty = isLoaded ? !row.embeds?.get(rel) : !ownMember(links, rel) && embed.related(row) === null;
    if (isEmpty) linkage.push({ rel, type: undefined, isList: false, isByAddress: false, ids: [] });
  }
  return linkage;
}

function ofKey(relation: KeyedRelation, row: RowContext): KnownLinkage | undefined {
  const { rel, related, property, identifiedBy, many } = relation;
  const stored = propertyIn(row, property);
  if (stored === undefined) return undefined;
  const ids: string[] = [];
  for (const key of keysIn(stored)) {
    const id = identifiedBy === 'address' ? relation.hrefOf(row, key) : identifiedBy && keyText(key);
    if (id === undefined) return undefined;
    ids.push(id);
  }
  const isByAddress = identifiedBy === 'address';
  return { rel, type: related.spec.type, isList: isList(stored) || many === true, isByAddress, ids };
}
