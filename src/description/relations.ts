import type { RelationDescription } from '../model/api-documents';
import { isAbsent } from '../model/representation';
import { showsAny } from '../resources/access';
import { addressOf } from '../resources/address';
import type { CompiledDefinition, Embed, View } from '../resources/compiled-definition';
import { bindingOf, type RouteBinding } from '../urls/route-binding';
import { isTemplate } from '../urls/template';
import { isList, ownMember, toList, valueAt } from '../values/json';
import type { Catalog } from './catalog';
import type { StateTypes } from './state';

type LinkDescription = NonNullable<RelationDescription['link']>;

/** The title of a link that is a constant. */
export function titleOf(link: unknown): string | undefined {
  const title = valueAt(link, ['title']);
  return typeof title === 'string' ? title : undefined;
}

/** Describes the links and embeds of a view. `rels` names those of the definition's links that the view keeps. */
export function describeRelations(
  view: View,
  rels: readonly string[],
  types: StateTypes,
  catalog: Catalog,
): RelationDescription[] {
  const { spec, embeds } = view.definition;
  const { links = {} } = spec;
  // A row is only served if it has a `self`, so the properties that fill `self` are never null.
  const ofSelf = bindingOf(links.self)?.properties ?? [];
  const isFilled = (property: string) => ofSelf.includes(property) || types.hasValue(property);
  const all = new Set([...rels, ...view.embeds.map(({ rel }) => rel)]);
  all.delete('self');
  /** The link that is there whether or not anything is embedded. */
  const ownLink = (rel: string, given: unknown): LinkDescription | undefined => {
    if (isAbsent(given)) {
      const embed = rels.includes(rel) ? embeds.find((one) => one.rel === rel) : undefined;
      return embed && describeStoredLink(embed);
    }
    const link = describeLink(given, isFilled);
    return mayBeHidden(view.definition, rel) ? { ...link, required: false } : link;
  };
  return [...all].flatMap((rel) => {
    const given = rels.includes(rel) ? ownMember(links, rel) : undefined;
    const own = ownLink(rel, given);
    const names = { rel, expandedRel: rel, title: titleOf(given) };
    const embed = view.embeds.find((one) => one.rel === rel);
    if (!embed) return own ? { ...names, link: own, embed } : [];
    const isList = isListOf(embed, bindingOf(ownMember(links, rel)));
    // The link to a collection under this resource can always be made, so the embeds' own links never replace it.
    const isOwnOnly =
      !embed.view.definition.spec.links?.self || (own && !given && linksToOwnList(embed, view));
    const link = isOwnOnly ? own : withEmbedLinks(own, isList);
    return { ...names, link, embed: { document: catalog.nameOf(embed.view), isList } };
  });
}

/** The route of the link that an embed's `key` or `inverse` gives, if it gives one. */
export function storedLinkOf({ relation, view: { definition } }: Embed): unknown {
  if (relation?.isListed) return definition.spec.collection?.href;
  return relation?.isAddressable ? definition.spec.links?.self : undefined;
}

/** Such a link is never promised: a key may be null, and the related path may need a value that the row lacks. */
function describeStoredLink(embed: Embed): LinkDescription | undefined {
  if (!storedLinkOf(embed)) return undefined;
  return { required: false, isList: embed.relation?.isListed ? false : embed.many, templated: false };
}

/** Whether an `inverse` links to a collection whose path has no parameters but those of this resource. */
function linksToOwnList({ relation, view }: Embed, { definition }: View): boolean {
  const { collection } = view.definition.routes;
  return (
    relation?.isListed === true && collection?.properties.length === definition.routes.self?.properties.length
  );
}

/** Whether the link under a rel would show a field that some callers may not read. */
function mayBeHidden({ access, linkedProperties }: CompiledDefinition, rel: string): boolean {
  const hidden = access?.fields.filter((field) => field.mayBeHidden) ?? [];
  return linkedProperties.some((link) => link.rel === rel && showsAny(hidden, link.properties));
}

function describeLink(link: unknown, isFilled: (property: string) => boolean): LinkDescription {
  const binding = bindingOf(link);
  if (binding) {
    const needed = binding.pattern.parameters.filter(({ isRequired }) => isRequired);
    return {
      required: needed.every(({ name }) => isFilled(binding.propertyOf(name))),
      isList: false,
      templated: false,
    };
  }
  if (typeof link === 'function') return { required: false, isList: undefined, templated: undefined };
  const kinds = new Set(toList(link).flatMap((one) => (isAbsent(one) ? [] : isTemplated(one))));
  return { required: true, isList: isList(link), templated: kinds.size > 1 ? undefined : kinds.has(true) };
}

const isTemplated = (link: unknown) =>
  valueAt(link, ['templated']) !== false && isTemplate(addressOf(link)?.template ?? '');

/**
 * The link under an embed's rel: the definition's own where it has one, and otherwise the embedded resources' `self`.
 */
function withEmbedLinks(declared: LinkDescription | undefined, isList: boolean | undefined): LinkDescription {
  if (!declared) return { required: false, isList, templated: false };
  if (declared.required) return declared;
  return {
    required: false,
    isList: declared.isList === isList ? isList : undefined,
    templated: declared.templated,
  };
}

/**
 * Whether an embed is a list. Without `many`, a link under the same rel decides: the route of the embedded type's
 * `self` means one, and that of its collection a list. `undefined` means that it may be either.
 */
function isListOf(
  { view: { definition }, many }: Embed,
  link: RouteBinding | undefined,
): boolean | undefined {
  if (many !== undefined || !link) return many;
  const { outline } = link.pattern;
  if (outline === bindingOf(definition.spec.links?.self)?.pattern.outline) return false;
  return outline === definition.collection?.address.binding?.pattern.outline ? true : undefined;
}
