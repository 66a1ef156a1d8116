import { isDeepStrictEqual } from 'node:util';
import type { Resource } from '../../model/resource';
import type { JsonObject } from '../../values/json';
import { targetsByRel, type Targets } from '../shared/relations';
import { toMemberName } from './names';

export interface Relationship {
  readonly targets: Targets;
  /** The entries of `targets.embeds`. */
  readonly related: readonly Entry[];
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

  constructor(resources: readonly Resource[], rel: string) {
    // All are registered first, so that one which is also embedded in another stays out of `included`.
    const registered = resources.map((resource) => ({
      resource,
      entry: this.#register(resource, rel, true),
    }));
    this.primary = [...this.#all];
    for (const { resource, entry } of registered) this.#fill(entry, resource);
    this.included = this.#all.slice(this.primary.length);
  }

  #register(resource: Resource, rel: string, isPrimary = false): Entry {
    const { type: given, state, self } = resource;
    const type = toMemberName(given ?? rel);
    let byId = this.#byType.get(type);
    if (!byId) this.#byType.set(type, (byId = new Map<string, Entry>()));
    const ownId = resource.id ?? state.id;
    const stateId = typeof ownId === 'string' || typeof ownId === 'number' ? String(ownId) : undefined;
    // An id may be unique only within a parent, as a line number is. Then the address tells the two apart.
    let id: string | undefined;
    for (const candidate of [stateId, self]) {
      if (candidate === undefined) continue;
      const local = candidate === self ? self.replace(/^https?:\/\/[^/]*(?=\/)/, '') : candidate;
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

  #fill(entry: Entry, resource: Resource): void {
    if (entry.state !== resource.state) entry.state = { ...resource.state, ...entry.state };
    const all = targetsByRel(resource);
    const members = resource.collection?.members;
    if (members) all.push({ ...members, embeds: members.items, links: NONE });
    const { relationships } = entry;
    for (const targets of all) {
      const index = relationships.findIndex((known) => known.targets.rel === targets.rel);
      const known = index < 0 ? undefined : relationships[index];
      // An included resource must be reachable, so a second set of embeds for one rel is not followed.
      if (known && (known.related.length || !targets.embeds.length)) continue;
      const related = targets.embeds.length
        ? targets.embeds.map((embed) => this.#register(embed, targets.rel))
        : NONE;
      relationships[known ? index : relationships.length] = { targets, related };
      related.forEach((one, position) => this.#fill(one, targets.embeds[position] ?? resource));
    }
  }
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
