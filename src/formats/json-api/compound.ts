import { isDeepStrictEqual } from 'node:util';
import { idOfAddress, type Identifier } from '../../model/linkage';
import type { Linkage, Resource } from '../../model/resource';
import { decodeValue } from '../../urls/encode';
import type { JsonObject } from '../../values/json';
import { targetsByRel, type Targets } from '../shared/relations';
import { toMemberName } from './names';
import type { Selection } from './selection';

export interface Relationship {
  readonly targets: Targets;
  /** The entries of `targets.embeds`, if those are to be included. */
  readonly related: readonly Entry[];
  /** All the resources that it refers to. `undefined` where those are not known. */
  readonly data: readonly Identifier[] | undefined;
}

/** One type and id, with all that the document knows of it. */
export interface Entry {
  readonly type: string;
  readonly id: string;
  readonly givenType: string | undefined;
  self: string | undefined;
  state: JsonObject;
  readonly relationships: Relationship[];
}

const NONE: readonly never[] = [];

/** Flattens a tree of resources into the primary data and the included resources, each of them once. */
export class Compound {
  readonly primary: readonly Entry[];
  readonly included: readonly Entry[];
  readonly #byType = new Map<string, Map<string, Entry>>();
  readonly #all: Entry[] = [];

  /** With a `selection`, only the embeds on its paths are included. */
  constructor(
    resources: readonly Resource[],
    rel: string,
    private readonly selection?: Selection,
  ) {
    // All are registered first, so that one which is also embedded in another stays out of `included`.
    const registered = resources.map((resource) => ({
      resource,
      entry: this.#register(resource, rel, true),
    }));
    this.primary = [...this.#all];
    for (const { resource, entry } of registered) this.#fill(entry, resource, '');
    this.included = this.#all.slice(this.primary.length);
  }

  #register(resource: Resource, rel: string, isPrimary = false): Entry {
    const { type: given, state, self } = resource;
    const type = toMemberName(given ?? rel);
    let byId = this.#byType.get(type);
    if (!byId) this.#byType.set(type, (byId = new Map<string, Entry>()));
    // An id may be unique only within a parent, as a line number is. Then the address tells the two apart.
    let id: string | undefined;
    for (const candidate of [stateIdOf(resource), self]) {
      if (candidate === undefined) continue;
      const local = candidate === self ? idOfAddress(self) : candidate;
      const known = byId.get(local);
      // Members are never lost: in a history, several have one address.
      if (known && isSame(known, resource) && (!isPrimary || agree(known.state, state))) {
        known.self ??= self;
        return known;
      }
      if (known) continue;
      id = local;
      break;
    }
    id ??= `_:${this.#all.length}`;
    const entry = { type, id, givenType: given, self, state, relationships: [] };
    byId.set(entry.id, entry);
    this.#all.push(entry);
    return entry;
  }

  /** `path` has the rels that lead to the resource, each with a dot after it. */
  #fill(entry: Entry, resource: Resource, path: string): void {
    if (entry.state !== resource.state) entry.state = { ...resource.state, ...entry.state };
    const { relationships } = entry;
    for (const targets of targetsOf(resource)) {
      const { rel, embeds } = targets;
      const below = this.selection ? `${path}${rel}.` : '';
      const isIncluded = embeds.length > 0 && (this.selection?.paths.has(path + rel) ?? true);
      const index = indexOfRel(relationships, rel);
      const known = index < 0 ? undefined : relationships[index];
      // An included resource must be reachable, so a second set of embeds for one rel is not followed.
      if (known?.related.length) {
        if (isIncluded && this.selection) this.#fillAgain(known.related, embeds, below);
        continue;
      }
      const related = isIncluded ? this.#registerAll(embeds, rel) : NONE;
      const data = dataOf(resource, targets, related);
      if (known && !isIncluded && (known.data || !data)) continue;
      relationships[known ? index : relationships.length] = { targets, related, data };
      for (let position = 0; position < related.length; position++) {
        this.#fill(related[position] ?? entry, embeds[position] ?? resource, below);
      }
    }
  }

  #registerAll(embeds: readonly Resource[], rel: string): Entry[] {
    return embeds.map((embed) => this.#register(embed, rel));
  }

  /** Two paths may lead to one resource, and each may ask for other relationships below it. */
  #fillAgain(related: readonly Entry[], embeds: readonly Resource[], path: string): void {
    embeds.forEach((embed, position) => {
      const entry = related[position];
      if (entry && isSame(entry, embed)) this.#fill(entry, embed, path);
    });
  }
}

function indexOfRel(relationships: readonly Relationship[], rel: string): number {
  for (let index = 0; index < relationships.length; index++) {
    if (relationships[index]?.targets.rel === rel) return index;
  }
  return -1;
}

function stateIdOf({ id, state }: Resource): string | undefined {
  const own = id ?? state.id;
  return typeof own === 'string' || typeof own === 'number' ? String(own) : undefined;
}

/** A collection's members are a relationship too, and so is an empty relation, which has no link. */
function targetsOf(resource: Resource): Targets[] {
  const all = targetsByRel(resource);
  const members = resource.collection?.members;
  if (members) all.push({ ...members, embeds: members.items, links: NONE });
  if (!resource.linkage) return all;
  for (const { rel, expandedRel, isList } of resource.linkage) {
    const index = all.findIndex((targets) => targets.rel === rel);
    const targets = all[index];
    if (!targets) all.push({ rel, expandedRel, isList, embeds: NONE, links: NONE });
    // A definition's own link under the rel says nothing of how many resources there are.
    else if (targets.isList !== isList && targets.embeds.length < 2) all[index] = { ...targets, isList };
  }
  return all;
}

function dataOf(resource: Resource, targets: Targets, related: readonly Entry[]): Relationship['data'] {
  const { rel, isList, embeds, links } = targets;
  if (!resource.linkage && !isList && embeds.length === related.length) {
    return related.length ? related : undefined;
  }
  const linkage = resource.linkage?.find((one) => one.rel === rel);
  // A key also has the ids of rows that the caller may not see. A client that saves the list must not lose those.
  if (linkage && linkage.ids.length > related.length) return identifiersOf(linkage, related);
  if (related.length) return related;
  if (embeds.length) return unincluded(embeds, rel);
  const isEmpty = linkage ?? (isList && (!links.length || resource.embedded.some((one) => one.rel === rel)));
  return isEmpty ? NONE : undefined;
}

function identifiersOf({ rel, type, ids }: Linkage, related: readonly Entry[]): Identifier[] {
  const name = toMemberName(type ?? rel);
  if (!related.length) return ids.map((id) => ({ type: name, id }));
  // Where an entry goes by its address, because its id was taken or its view has none, the address ends with its key.
  const byId = new Map(
    related.flatMap(
      (one) =>
        [
          [decodeValue(one.id.replace(/^.*\//, '')), one],
          [one.id, one],
        ] as const,
    ),
  );
  return [...new Set([...ids.map((id) => byId.get(id) ?? { type: name, id }), ...related])];
}

/** `undefined` if one of the resources has neither an id nor an address. */
function unincluded(embeds: readonly Resource[], rel: string): Identifier[] | undefined {
  const identifiers: Identifier[] = [];
  for (const embed of embeds) {
    const id = stateIdOf(embed) ?? (embed.self && idOfAddress(embed.self));
    if (id === undefined) return undefined;
    identifiers.push({ type: toMemberName(embed.type ?? rel), id });
  }
  return identifiers;
}

/** With no address to go by, two resources are one unless their states disagree. */
function isSame(entry: Entry, { type, self, state }: Resource): boolean {
  if (type !== undefined && entry.givenType !== undefined && type !== entry.givenType) return false;
  if (self !== undefined && entry.self !== undefined) return self === entry.self;
  return agree(entry.state, state);
}

function agree(one: JsonObject, other: JsonObject): boolean {
  return Object.keys(one).every(
    (key) => !Object.hasOwn(other, key) || isDeepStrictEqual(one[key], other[key]),
  );
}
