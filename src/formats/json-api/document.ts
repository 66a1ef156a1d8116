import type { Link, Resource } from '../../model/resource';
import { put, type Json } from '../../values/json';
import { freeName, targetsByRel, type Targets } from '../relations';
import { splitState, toMemberName, toMeta } from './names';

interface Identifier {
  readonly type: string;
  readonly id: string;
}

interface ResourceObject extends Identifier {
  attributes?: Record<string, Json>;
  relationships?: Record<string, object> | undefined;
  links?: { self: string } | undefined;
  meta?: { state: Record<string, Json> } | undefined;
}

const IDENTITY = ['id', 'type'];
const PAGING_RELS = ['first', 'prev', 'next', 'last'];

export function toDocument(resource: Resource): object {
  const { self, state, collection } = resource;
  const objects = new ResourceObjects();
  const links: Record<string, string | undefined> = { self };
  if (!collection) {
    const [data] = objects.primary([resource], 'resource');
    return { jsonapi: { version: '1.1' }, links, data, included: objects.included() };
  }

  // A document's own links have fixed names, and a collection has no relationships to hold the others.
  let otherLinks: Record<string, unknown> | undefined;
  for (const targets of targetsByRel(resource)) {
    const [link] = targets.links;
    if (PAGING_RELS.includes(targets.rel) && link && !link.templated) links[targets.rel] = link.href;
    else
      put(
        (otherLinks ??= {}),
        targets.expandedRel,
        targets.isList ? allLinks(targets) : allLinks(targets)[0],
      );
  }
  const meta = toMeta(
    collection.total === undefined ? state : { total: collection.total, ...state },
    otherLinks,
  );
  const data = objects.primary(collection.members.items, collection.rel);
  return { jsonapi: { version: '1.1' }, links, meta, data, included: objects.included() };
}

/** The resource objects of one document. Each type and id is written once, with all that is known of it. */
class ResourceObjects {
  readonly #byType = new Map<string, Map<string, ResourceObject>>();
  readonly #all: ResourceObject[] = [];
  #primaryCount = 0;

  primary(resources: readonly Resource[], rel: string): ResourceObject[] {
    // All are registered first, so that one which is also embedded in another stays out of `included`.
    const registered = resources.map((resource) => ({ resource, object: this.#register(resource, rel) }));
    this.#primaryCount = this.#all.length;
    for (const { resource, object } of registered) this.#fill(object, resource);
    return this.#all.slice(0, this.#primaryCount);
  }

  included(): ResourceObject[] | undefined {
    return this.#all.length > this.#primaryCount ? this.#all.slice(this.#primaryCount) : undefined;
  }

  #register({ type: given, state, self }: Resource, rel: string): ResourceObject {
    const type = toMemberName(given ?? rel);
    const byId = this.#byType.get(type) ?? new Map<string, ResourceObject>();
    this.#byType.set(type, byId);
    let id = typeof state.id === 'string' || typeof state.id === 'number' ? String(state.id) : undefined;
    // An id may be unique only within a parent, as a line number is. Then the address tells the two apart.
    const namesake = id === undefined ? undefined : byId.get(id)?.links?.self;
    if (self !== undefined && (id === undefined || (namesake !== undefined && namesake !== self))) {
      id = self.replace(/^https?:\/\/[^/]*(?=\/)/, '');
    }
    id ??= `_:${this.#all.length}`;
    let object = byId.get(id);
    if (!object) {
      object = { type, id, attributes: {}, relationships: undefined, links: undefined, meta: undefined };
      byId.set(id, object);
      this.#all.push(object);
    }
    if (self !== undefined) object.links ??= { self };
    return object;
  }

  #fill(object: ResourceObject, resource: Resource): void {
    const { legal, rest } = splitState(resource.state, IDENTITY);
    const attributes = (object.attributes = Object.assign(legal, object.attributes));
    if (rest) object.meta = { state: object.meta ? { ...rest, ...object.meta.state } : rest };
    const relationships: Record<string, object> = {};
    const isTaken = (name: string) =>
      IDENTITY.includes(name) || Object.hasOwn(attributes, name) || Object.hasOwn(relationships, name);
    const all = targetsByRel(resource);
    const members = resource.collection?.members;
    if (members) all.push({ ...members, embeds: members.items, links: [] });
    for (const targets of all) {
      const name = freeName(toMemberName(targets.rel), isTaken, (taken) => `${taken}-link`);
      relationships[name] = this.#relationship(targets, name);
    }
    if (all.length) object.relationships = Object.assign(relationships, object.relationships);
  }

  #relationship(targets: Targets, name: string): object {
    const { rel, expandedRel, isList, embeds, links } = targets;
    const identifiers = embeds.map((embed): Identifier => {
      const object = this.#register(embed, rel);
      this.#fill(object, embed);
      return { type: object.type, id: object.id };
    });
    const [link] = links;
    const related = isList ? undefined : (embeds[0]?.self ?? (link?.templated ? undefined : link?.href));
    // A relationship has room for one plain link, so lists and templates go in its meta.
    const spare = related === undefined && links.length ? links.map(toLinkObject) : undefined;
    return {
      links: related && { related },
      data: isList ? (embeds.length || !links.length ? identifiers : undefined) : identifiers[0],
      meta: related !== undefined && name === expandedRel ? undefined : { rel: expandedRel, links: spare },
    };
  }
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
