import type { Surroundings } from '../../model/deferred';
import { isAbsent } from '../../model/representation';
import { isDictionary, ownMember } from '../../values/json';
import { DirectWriter, type Members } from './direct';
import type { JsonWriter } from './json-writer';
import type { Prepared } from './prepared';

/** What sets apart the formats that put state, links and embeds side by side in one object. */
export interface InlineFormat {
  readonly hrefKey: string;
  /** `undefined` for a name that needs more than to be written. */
  readonly stateKey: (key: string) => Prepared | undefined;
  readonly relKey: (rel: string) => Prepared | undefined;
  readonly describe?: (out: JsonWriter, type: string | undefined, title: string | undefined) => void;
}

const NONE: Members = {};

/** The fast path of Ion and JSON-LD, for a member with a `self`, flat state, no lists and no clashing names. */
export class InlineDirectWriter extends DirectWriter {
  constructor(
    out: JsonWriter,
    surroundings: Surroundings,
    private readonly format: InlineFormat,
  ) {
    super(out, surroundings, format.hrefKey);
  }

  protected usual(given: Members, depth: number): boolean {
    const { links, state = NONE, embedded = NONE } = given;
    if (!isDictionary(links) || !isDictionary(embedded) || !this.openLink(links.self)) return false;
    this.format.describe?.(
      this.out,
      (given.type || undefined) as string | undefined,
      given.title as string | undefined,
    );
    if (!this.flatState(state, this.format.stateKey)) return false;
    for (const rel in links) {
      const href = links[rel];
      if (rel === 'self' || isAbsent(href)) continue;
      const embed = embedded === NONE ? undefined : ownMember(embedded, rel);
      if (!this.#key(rel, state as Members)) return false;
      // An embed stands in for a link to the same place.
      if (isAbsent(embed) ? !this.link(href) : !this.resource(embed, depth + 1) || selfOf(embed) !== href) {
        return false;
      }
    }
    for (const rel in embedded) {
      const embed = embedded[rel];
      if (isAbsent(embed) || (rel !== 'self' && !isAbsent(ownMember(links, rel)))) continue;
      if (rel === 'self' || !this.#key(rel, state as Members) || !this.resource(embed, depth + 1)) {
        return false;
      }
    }
    this.out.closeObject();
    return true;
  }

  #key(rel: string, state: Members): boolean {
    const key = this.format.relKey(rel);
    if (!key || Object.hasOwn(state, rel)) return false;
    this.out.add(key);
    return true;
  }
}

const selfOf = (embed: unknown) => (embed as { links: Members }).links.self;
