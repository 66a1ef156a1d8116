import type { Resource } from '../../model/resource';
import type { JsonObject } from '../../values/json';
import { targetsByRel, type Targets } from '../relations';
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
    const registered = resources.map((resource) => ({ resource, entry: this.#register(resource, rel) }));
    this.primary = [...this.#all];
    for (const { resource, entry } of registered) this.#fill(entry, resource);
    this.included = this.#all.slice(this.primary.length);
  }

  #register({ type: given, state, self }: Resource, rel: string): Entry {
    const type = toMemberName(given ?? rel);
    let byId = this.#byType.get(type);
    if (!byId) this.#byType.set(type, (byId = new Map<string, Entry>()));
    let id = typeof state.id === 'string' || typeof state.id === 'number' ? String(state.id) : undefined;
    let entry = id === undefined ? undefined : byId.get(id);
    // An id may be unique only within a parent, as a line number is. Then the address tells the two apart.
    if (self !== undefined && (id === undefined || (entry?.self !== undefined && entry.self !== self))) {
      id = self.replace(/^https?:\/\/[^/]*(?=\/)/, '');
      entry = byId.get(id);
    }
    if (entry) {
      entry.self ??= self;
      return entry;
    }
    entry = { type, id: id ?? `_:${this.#all.length}`, self, state, relationships: [] };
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
    const isRepeat = relationships.length > 0;
    for (const targets of all) {
      const index = isRepeat ? relationships.findIndex((known) => known.targets.rel === targets.rel) : -1;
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
