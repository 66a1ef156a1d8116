import type { Link, Resource } from '../../model/resource';
import { put, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, Prepared, prepareKeys, prepareStart } from '../shared/prepared';
import { freeName, targetsByRel, type Targets } from '../shared/relations';
import { Compound, type Entry, type Relationship } from './compound';
import { isAttributeName, toMemberName, toMeta } from './names';

const KEY = prepareKeys(
  'links',
  'meta',
  'data',
  'included',
  'attributes',
  'relationships',
  'self',
  'related',
  'state',
);
const DOCUMENT_START = prepareStart({ jsonapi: { version: '1.1' } });
const identifierStart = memoByText((type) => new Prepared(`{"type":${JSON.stringify(type)},"id":`));
const PAGING_RELS = ['first', 'prev', 'next', 'last'];

export function writeDocument(out: JsonWriter, resource: Resource): void {
  const { self, collection } = resource;
  const { primary, included } = new Compound(
    collection?.members.items ?? [resource],
    collection?.rel ?? 'resource',
  );
  out.add(DOCUMENT_START);
  if (collection) writeCollectionMembers(out, resource, collection.total);
  else out.add(KEY.links).value({ self });
  out.add(KEY.data);
  if (collection) out.openArray();
  for (const entry of primary) writeResourceObject(out, entry);
  if (collection) out.closeArray();
  if (included.length) {
    out.add(KEY.included).openArray();
    for (const entry of included) writeResourceObject(out, entry);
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

function writeResourceObject(out: JsonWriter, entry: Entry): void {
  const { self, state, relationships } = entry;
  openIdentifier(out, entry);
  const otherKeys = writeAttributes(out, state);
  if (relationships.length) writeRelationships(out, relationships, state);
  if (self !== undefined) {
    out.add(KEY.links).openObject().add(KEY.self).string(self);
    out.closeObject();
  }
  if (otherKeys.length) {
    out.add(KEY.meta).openObject().add(KEY.state).openObject();
    for (const key of otherKeys) out.add(keyOf(key)).value(state[key] ?? null);
    out.closeObject();
    out.closeObject();
  }
  out.closeObject();
}

function openIdentifier(out: JsonWriter, { type, id }: Entry): void {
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

function writeRelationships(
  out: JsonWriter,
  relationships: readonly Relationship[],
  state: JsonObject,
): void {
  const names: string[] = [];
  const isTaken = (name: string) => !attributeKey(name) || Object.hasOwn(state, name) || names.includes(name);
  out.add(KEY.relationships).openObject();
  for (const relationship of relationships) {
    const name = freeName(toMemberName(relationship.targets.rel), isTaken, withSuffix);
    names.push(name);
    writeRelationship(out.add(keyOf(name)), relationship, name);
  }
  out.closeObject();
}

const withSuffix = (name: string) => `${name}-link`;

function writeRelationship(out: JsonWriter, { targets, related }: Relationship, name: string): void {
  const { expandedRel, isList, embeds, links } = targets;
  const href = isList ? undefined : (embeds[0]?.self ?? (links[0]?.templated ? undefined : links[0]?.href));
  out.openObject();
  if (href !== undefined) {
    out.add(KEY.links).openObject().add(KEY.related).string(href);
    out.closeObject();
  }
  if (related.length || (isList && !links.length)) {
    out.add(KEY.data);
    if (isList) out.openArray();
    for (const entry of related) {
      openIdentifier(out, entry);
      out.closeObject();
    }
    if (isList) out.closeArray();
  }
  // A relationship has room for one plain link, so lists and templates go in its meta.
  if (href === undefined || name !== expandedRel) {
    out.add(KEY.meta).value({
      rel: expandedRel,
      links: href === undefined && links.length ? links.map(toLinkObject) : undefined,
    });
  }
  out.closeObject();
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
