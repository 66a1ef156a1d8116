import type { Surroundings } from '../../model/deferred';
import { isAbsent } from '../../model/representation';
import { isJsonScalar, isPlainState } from '../../model/state';
import { isRootRelative } from '../../urls/encode';
import { PLAIN_HREF_CHARACTERS } from '../../urls/hrefs';
import { isDictionary, isRecord } from '../../values/json';
import { Mistake } from '../../values/mistake';
import type { JsonWriter } from './json-writer';
import { Prepared } from './prepared';

export type Members = Readonly<Record<string, unknown>>;

/** Anything deeper may be a cycle. */
const MAX_DEPTH = 4;

/**
 * The fast path for the members of a long list: it checks and writes a representation in one pass, with no
 * resource in between. It knows only the usual kind, with plain root-relative hrefs and no forms. For any
 * other, and for any mistake, it writes nothing and returns false, and the general path takes over.
 */
export abstract class DirectWriter {
  readonly #linkStart: Prepared;

  /** `hrefKey` is the member of an object that holds its address. */
  constructor(
    protected readonly out: JsonWriter,
    protected readonly surroundings: Surroundings,
    hrefKey: string,
  ) {
    this.#linkStart = new Prepared(`{"${hrefKey}":"${surroundings.base}`);
  }

  write(given: unknown): boolean {
    const start = this.out.position;
    try {
      if (this.resource(given, 0)) return true;
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
    }
    this.out.rewind(start);
    return false;
  }

  /** Writes a representation whose keys, type and title have been checked. */
  protected abstract usual(given: Members, depth: number): boolean;

  protected resource(given: unknown, depth: number): boolean {
    if (depth > MAX_DEPTH || !isDictionary(given)) return false;
    for (const key in given) {
      if (key === 'state' || key === 'links' || key === 'embedded' || key === 'version') continue;
      const value = given[key];
      const isText = key === 'type' || key === 'title';
      if (isText ? value !== undefined && typeof value !== 'string' : key !== 'forms' || !isAbsent(value)) {
        return false;
      }
    }
    return this.usual(given, depth);
  }

  /** Opens an object and writes its address. */
  protected openLink(href: unknown): boolean {
    return (
      typeof href === 'string' &&
      isRootRelative(href) &&
      this.out.add(this.#linkStart).endString(href, PLAIN_HREF_CHARACTERS)
    );
  }

  protected link(href: unknown): boolean {
    if (!this.openLink(href)) return false;
    this.out.closeObject();
    return true;
  }

  /** Writes state that has only scalars, and only keys that `keyOf` knows how to write. */
  protected flatState(state: unknown, keyOf: (key: string) => Prepared | undefined): boolean {
    if (!isRecord(state) || !isPlainState(state)) return false;
    for (const key in state) {
      const value = state[key];
      if (value === undefined) continue;
      const prepared = keyOf(key);
      if (!prepared || !isJsonScalar(value)) return false;
      this.out.add(prepared).value(value);
    }
    return true;
  }
}
