import { queryFormOf } from '../../model/forms';
import type { Link, Relation, Resource } from '../../model/resource';
import { splitUrl } from '../../urls/query';

const NONE: readonly never[] = [];

/** `name`, or the first name made from it by `change` that is not taken. */
export function freeName(name: string, isTaken: (name: string) => boolean, change = underscored): string {
  let free = name;
  while (isTaken(free)) free = change(free);
  return free;
}

const underscored = (name: string) => `_${name}`;

/** The links that lead to none of these embedded resources. */
export function linksBeside(links: readonly Link[], embeds: readonly Resource[]): readonly Link[] {
  if (!embeds.length || !links.length) return links;
  if (embeds.length === 1) return links.filter((link) => link.href !== embeds[0]?.self);
  const selves = new Set(embeds.map((embed) => embed.self));
  return links.filter((link) => !selves.has(link.href));
}

/**
 * The links without any query template that a GET form of the same name already covers. A handler may give
 * both, so that HAL clients get the template; a format that has forms would then show one search twice.
 */
export function linksBesideForms({ links, forms }: Resource): readonly Relation<Link>[] {
  if (!forms.length) return links;
  return links.filter(({ rel, isList, items: [link] }) => {
    const form =
      link?.templated && !isList && forms.find(({ name, method }) => name === rel && method === 'GET');
    const template = form && queryFormOf(rel, link);
    if (!template || template.target !== splitUrl(form.target).path) return true;
    return !template.fields.every(({ name }) => form.flatFields.some((field) => field.name === name));
  });
}

export interface Targets extends Omit<Relation<never>, 'items'> {
  readonly embeds: readonly Resource[];
  readonly links: readonly Link[];
}

/**
 * Everything under each rel, for formats in which an embedded resource is itself a link. The `self` link and
 * a collection's members are left out, since each format has a place of its own for them.
 */
export function targetsByRel({ links: all, embedded, collection }: Resource, links = all): Targets[] {
  const targets: Targets[] = [];
  for (const { rel, expandedRel, isList, items } of links) {
    if (rel !== 'self') targets.push({ rel, expandedRel, isList, embeds: NONE, links: items });
  }
  for (const relation of embedded) {
    if (relation === collection?.members) continue;
    const { rel, expandedRel, items: embeds } = relation;
    const index = targets.findIndex((linked) => linked.rel === rel);
    const linked = targets[index];
    const others = linked ? linksBeside(linked.links, embeds) : NONE;
    const isList = relation.isList || linked?.isList === true || others.length > 0;
    targets[linked ? index : targets.length] = { rel, expandedRel, isList, embeds, links: others };
  }
  return targets;
}
