import type { Members } from '../values/json';
import { ReturnsArgument } from '../values/private-fields';
import type { Representation } from './representation';
import type { Linkage } from './resource';

/** Names a resource by its type and id, as JSON:API does. */
export interface Identifier {
  readonly type: string;
  readonly id: string;
}

/** Linkage as a definition gives it, before its rel and its addresses are final. */
export interface KnownLinkage extends Omit<Linkage, 'expandedRel'> {
  readonly isByAddress: boolean;
}

/** What a request's document has under one rel. */
export interface SentRelation {
  /** As the document spells it: a CURIE may be expanded, or changed to a name that the format allows. */
  readonly rel: string;
  /** The member of the state under which `read` gives this relation, if it does, and if that is not `rel`. */
  readonly name?: string | undefined;
  /** Hrefs or identifiers. Empty clears the relation. */
  readonly targets: readonly (string | Identifier)[];
  /** True for embeds that repeat the links, but may lack those that the caller cannot see. */
  readonly isPartial?: boolean | undefined;
  /** True where the format means it as a write. It is then refused if the form cannot apply it. */
  readonly isWrite?: boolean | undefined;
}

/** What a request's document says beside its state. */
export interface SentResource {
  /** If this is not the type of the resource that the request is aimed at, the answer is a 409. */
  readonly type?: string | undefined;
  /** The same goes for this, except in a request that creates the resource. */
  readonly id?: string | undefined;
  readonly relations: readonly SentRelation[];
  /** True where a PATCH replaces a field that is an object, and does not merge into it. */
  readonly replacesObjects?: boolean | undefined;
}

/** The id of a resource whose state has none: its address, without the origin. */
export const idOfAddress = (href: string): string => href.replace(/^https?:\/\/[^/]*(?=\/)/, '');

type LinkageSource = () => readonly KnownLinkage[];

/** Hides the source in a private field, for the reasons that `ReturnsArgument` gives. */
class Linked extends ReturnsArgument {
  readonly #source: LinkageSource;

  constructor(object: object, source: LinkageSource) {
    super(object);
    this.#source = source;
  }

  static sourceOf(value: unknown): LinkageSource | undefined {
    return typeof value === 'object' && value !== null && #source in value ? value.#source : undefined;
  }
}

/** `source` is called only for a format that writes linkage. The state and the links must be new. */
export function attachLinkage({ state, links }: Representation, source: LinkageSource): void {
  if (state) new Linked(state, source);
  if (links) new Linked(links, source);
}

export function knownLinkageOf({ state, links }: Members): readonly KnownLinkage[] | undefined {
  return (Linked.sourceOf(links) ?? Linked.sourceOf(state))?.();
}
