import type { Identifier } from '../../model/linkage';
import type { Link, Resource } from '../../model/resource';
import { put, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, Prepared, prepareKeys, prepareStart } from '../shared/prepared';
import { freeName, targetsByRel, type Targets } from '../shared/relations';
import { Compound, type Entry, type Relationship } from './compound';
import { isAttributeName, toMemberName, toMeta } from './names';
import type { Selection } from './selection';

const KEY = prepareKeys('links', 'meta', 'data', 'included', 'attributes', 'relationships', 'rel', 'href');
const DOCUMENT_START = prepareStart({ jsonapi: { version: '1.1' } });
const SELF_LINK = new Prepared('"links":{"self":');
const RELATED_LINK = new Prepared('"links":{"related":');
const META_STATE = new Prepared('"meta":{"state":{');
const identifierStart = memoByText((type) => new Prepared(`{"type":${JSON.stringify(type)},"id":`));
const PAGING_RELS = ['first', 'prev', 'next', 'last'];

export function writeDocument(out: JsonWriter, resource: Resource, selection: Selection | undefined): void {
  const { self, collection } = resource;
  const { primary, included } = new Compound(
    collection?.members.items ?? [resource],
    collection?.rel ?? 'resource',
    selection,
  );
  out.add(DOCUMENT_START);
  if (collection) writeCollectionMembers(out, resource, collection.total);
  else out.add(KEY.links).value({ self: selection?.self ?? self });
  out.add(KEY.data);
  if (collection) out.openArray();
  for (const entry of primary) writeResourceObject(out, entry, selection);
  if (collection) out.closeArray();
  if (included.length || selection?.hasInclude) {
    out.add(KEY.included).openArray();
    for (const entry of included) writeResourceObject(out, entry, selection);
    out.closeArray();
  }
  out.closeObject();
}

/** A document's own links have fixed names, and a collection has no relationships to hold the others. */
function writeCollectionMembers(out: JsonWriter, resource: Resource, total: number | undefined): void {
  const links: Record<string, string | undefined> = { self: resource.self };
  let others: Record<string, unknown> | undefined;
  for (const targets of targetsByRel(resource)) {
    const [link] = targets.links;
    if (PAGING_RELS.includes(targets.rel) && !targets.isList && link?.templated === false) {
      links[targets.rel] = link.href;
    } else {
      put((others ??= {}), targets.expandedRel, targets.isList ? allLinks(targets) : allLinks(targets)[0]);
    }
  }
  out.add(KEY.links).value(links);
  const meta = toMeta(total === undefined ? resource.state : { total, ...resource.state }, others);
  if (meta) out.add(KEY.meta).value(meta);
}

function writeResourceObject(out: JsonWriter, entry: Entry, selection: Selection | undefined): void {
  const { self, state, relationships } = entry;
  openIdentifier(out, entry);
  const otherKeys = writeAttributes(out, state);
  if (relationships.length) writeRelationships(out, entry, selection);
  if (self !== undefined) {
    out.add(SELF_LINK).string(self);
    out.closeObject();
  }
  if (otherKeys.length) {
    out.add(META_STATE);
    for (const key of otherKeys) out.add(keyOf(key)).value(state[key] ?? null);
    out.closeObject();
    out.closeObject();
  }
  out.closeObject();
}

function openIdentifier(out: JsonWriter, { type, id }: Identifier): void {
  out.add(identifierStart(type)).string(id);
}

/** Gives the keys that cannot be attributes. */
function writeAttributes(out: JsonWriter, state: JsonObject): string[] {
  const otherKeys: string[] = [];
  out.add(KEY.attributes).openObject();
  for (const key in state) {
    const prepared = attributeKey(key);
    if (prepared) out.add(prepared).value(state[key] ?? null);
    else otherKeys.push(key);
  }
  out.closeObject();
  return otherKeys;
}

const attributeKey = memoByText((key) => isAttributeName(key) && keyOf(key));

function writeRelationships(out: JsonWriter, entry: Entry, selection: Selection | undefined): void {
  const { type, self, state, relationships } = entry;
  const fieldset = selection?.fieldsets.get(type);
  const names: string[] = [];
  const isTaken = (name: string) => !attributeKey(name) || Object.hasOwn(state, name) || names.includes(name);
  out.add(KEY.relationships).openObject();
  for (const relationship of relationships) {
    const wanted = toMemberName(relationship.targets.rel);
    const name = freeName(wanted, isTaken, withSuffix);
    names.push(name);
    if (fieldset && !fieldset.has(name) && !fieldset.has(wanted)) continue;
    const href = selection ? stableLink(relationship, self) : onlyLink(relationship.targets);
    writeRelationship(out.add(keyOf(name)), relationship, name, href);
  }
  out.closeObject();
}

const withSuffix = (name: string) => `${name}-link`;

function onlyLink({ isList, embeds, links }: Targets): string | undefined {
  if (isList) return undefined;
  const self = embeds.length ? embeds[0]?.self : undefined;
  return self ?? (links[0]?.templated ? undefined : links[0]?.href);
}

/**
 * The protocol forbids a related link that changes with the relationship's content, as `/people/9` does. One that is
 * below the resource's own address, or above it, cannot.
 */
function stableLink({ targets, data }: Relationship, self: string | undefined): string | undefined {
  const [link, other] = targets.links;
  if (!link || other || link.templated || self === undefined) return undefined;
  const { href } = link;
  // A link that is made from a key leads to the one resource that the key names.
  if (data?.length && !targets.embeds.length && data.some(({ id }) => href.endsWith(id))) return undefined;
  return isBelow(href, self) || isBelow(self, href) ? href : undefined;
}

const isBelow = (inner: string, outer: string) => inner[outer.length] === '/' && inner.startsWith(outer);

function writeRelationship(
  out: JsonWriter,
  { targets, data }: Relationship,
  name: string,
  href: string | undefined,
): void {
  const { expandedRel, isList, links } = targets;
  out.openObject();
  if (href !== undefined) {
    out.add(RELATED_LINK).string(href);
    out.closeObject();
  }
  if (data) {
    out.add(KEY.data);
    if (isList) out.openArray();
    else if (!data.length) out.value(null);
    for (const identifier of data) {
      openIdentifier(out, identifier);
      out.closeObject();
    }
    if (isList) out.closeArray();
  }
  // A relationship has room for one plain link, so lists and templates go in its meta.
  if (href === undefined || name !== expandedRel) {
    out.add(KEY.meta).openObject().add(KEY.rel).string(expandedRel);
    if (href === undefined && links.length) writeLinks(out.add(KEY.links), links);
    out.closeObject();
  }
  out.closeObject();
}

function writeLinks(out: JsonWriter, links: readonly Link[]): void {
  out.openArray();
  for (const link of links) {
    if (link.templated || link.attributes) out.value(toLinkObject(link));
    else {
      out.openObject().add(KEY.href).string(link.href);
      out.closeObject();
    }
  }
  out.closeArray();
}

function toLinkObject({ href, templated, attributes }: Link): object {
  return { href, templated: templated || undefined, title: attributes?.title };
}

function allLinks({ embeds, links }: Targets): object[] {
  return [
    ...embeds.flatMap(({ self }) => (self === undefined ? [] : [{ href: self }])),
    ...links.map(toLinkObject),
  ];
}
