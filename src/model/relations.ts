import type { Curies } from '../urls/curies';
import type { Hrefs } from '../urls/hrefs';
import { append, isDictionary, isList } from '../values/json';
import { within, wrongValue } from '../values/usage-error';
import type { Translate } from '../words/phrase';
import { isConstant } from './constant-text';
import { bareLink, checkRel, toLink } from './links';
import { isAbsent, mapPresent } from './representation';
import type { Link, Relation } from './resource';

const NO_LINKS = {};

/** The `links`, `embedded` or `forms` of a representation. `name` says what their keys are. */
export function byName(given: unknown, name: string): Readonly<Record<string, unknown>> {
  if (!isDictionary(given)) throw wrongValue(given, `an object with one member for each ${name}`);
  return given;
}

export function toRelation<T>(
  rel: string,
  isList: boolean,
  items: readonly T[],
  curies: Curies,
): Relation<T> {
  if (rel !== 'self') checkRel(rel);
  return { rel, expandedRel: curies.expand(rel), isList, items };
}

export function toLinkRelations(
  given: unknown,
  defaultSelf: string | undefined,
  hrefs: Hrefs,
  curies: Curies,
  translate: Translate | undefined,
): Relation<Link>[] {
  const byRel = byName(isAbsent(given) ? NO_LINKS : given, 'rel');
  let relations: Relation<Link>[] | undefined;
  if (defaultSelf !== undefined && isAbsent(byRel.self)) {
    relations = [toRelation('self', false, [bareLink(defaultSelf)], curies)];
  }
  for (const rel in byRel) {
    const value = byRel[rel];
    if (isAbsent(value)) continue;
    try {
      const links = isList(value)
        ? toLinks(value, rel, hrefs, translate)
        : [linkIn(value, hrefs, rel === 'self', translate)];
      relations = append(relations, toRelation(rel, isList(value), links, curies));
    } catch (error) {
      throw within(error, rel);
    }
  }
  return relations ?? [];
}

function toLinks(list: readonly unknown[], rel: string, hrefs: Hrefs, translate?: Translate): Link[] {
  if (rel === 'self') throw wrongValue(list, 'one link');
  return mapPresent(list, (item) => linkIn(item, hrefs, false, translate));
}

function linkIn(given: unknown, hrefs: Hrefs, isSelf: boolean, translate: Translate | undefined): Link {
  const link = toLink(given, hrefs, isSelf);
  const { href, templated, attributes } = link;
  if (!translate || !attributes?.title || !isConstant(given)) return link;
  return { href, templated, attributes: { ...attributes, title: translate(attributes.title) } };
}

export function selfOf(relations: readonly Relation<Link>[]): string | undefined {
  for (const { rel, items } of relations) if (rel === 'self') return items[0]?.href;
  return undefined;
}

/** Adds a link under a rel, unless the rel has one to that place already. */
export function addLink(
  relations: Relation<Link>[],
  rel: string,
  isList: boolean,
  href: string,
  curies: Curies,
): void {
  const index = relations.findIndex((relation) => relation.rel === rel);
  const existing = relations[index];
  if (!existing) {
    relations.push(toRelation(rel, isList, [bareLink(href)], curies));
  } else if (!existing.items.some((link) => link.href === href)) {
    relations[index] = toRelation(rel, true, [...existing.items, bareLink(href)], curies);
  }
}
