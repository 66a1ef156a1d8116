import type { Relation, Resource } from './resource';

/** What a writer needs in order to take a member straight from its representation. */
export interface Surroundings {
  /** Goes in front of a root-relative href. */
  readonly base: string;
  /** To be called with every rel that has a colon, so that its CURIE is listed. */
  readonly noteRel: (rel: string) => void;
}

type Resolve = (given: unknown, index: number) => Resource | undefined;

/**
 * A long list of embeds that are resolved only when they are read. A writer that takes them one at a time
 * never holds the resources of a whole page, which is what makes the garbage collector slow.
 */
export class DeferredList implements Relation<Resource> {
  /** An own member, so that a formatter can spread or serialize this relation like any other. */
  static readonly #ITEMS: PropertyDescriptor & ThisType<DeferredList> = {
    enumerable: true,
    get() {
      return this.#all();
    },
  };

  readonly isList = true;
  declare readonly items: readonly Resource[];
  readonly #given: readonly unknown[];
  readonly #resolve: Resolve;
  readonly #surroundings: Surroundings;
  #items: Resource[] | undefined;
  #isChecked = false;

  constructor(
    readonly rel: string,
    readonly expandedRel: string,
    given: readonly unknown[],
    resolve: Resolve,
    surroundings: Surroundings,
  ) {
    this.#given = given;
    this.#resolve = resolve;
    this.#surroundings = surroundings;
    Object.defineProperty(this, 'items', DeferredList.#ITEMS);
  }

  get surroundings(): Surroundings {
    return this.#surroundings;
  }

  /** `shortcut` may deal with a representation itself, and says whether it did. */
  forEach(visit: (resource: Resource) => void, shortcut?: (given: unknown) => boolean): void {
    if (this.#items) {
      this.#items.forEach((item) => visit(item));
      return;
    }
    for (let index = 0; index < this.#given.length; index++) {
      const given = this.#given[index];
      const resource = shortcut?.(given) ? undefined : this.#resolve(given, index);
      if (resource) visit(resource);
    }
    this.#isChecked = true;
  }

  /** Finds the mistakes, and the CURIEs, in a list that nothing has read. */
  check(): void {
    if (!this.#isChecked) this.#all();
  }

  #all(): readonly Resource[] {
    const items: Resource[] = [];
    if (!this.#items) this.forEach((item) => items.push(item));
    return (this.#items ??= items);
  }
}
