import type { Surroundings } from '../../model/deferred';
import { isRel } from '../../model/links';
import { isAbsent } from '../../model/representation';
import { toState } from '../../model/state';
import { isDictionary, isList } from '../../values/json';
import { memoByText } from '../../values/memo';
import { DirectWriter, type Members } from '../shared/direct';
import type { JsonWriter } from '../shared/json-writer';
import { prepareKey, prepareKeys, type Prepared } from '../shared/prepared';
import { stateKey, writeState } from './state';

const KEY = prepareKeys('_links', '_embedded');

const relOf = memoByText((rel) => ({
  isUsual: isRel(rel) && rel !== 'curies',
  mayBeCurie: rel.includes(':'),
  key: prepareKey(rel),
}));

export class HalDirectWriter extends DirectWriter {
  constructor(out: JsonWriter, surroundings: Surroundings) {
    super(out, surroundings, 'href');
  }

  protected usual({ links, state, embedded }: Members, depth: number): boolean {
    const { out } = this;
    out.openObject();
    if (links !== undefined && !this.#relations(KEY._links, links, undefined)) return false;
    const start = out.position;
    if (state !== undefined && !this.flatState(state, stateKey)) {
      out.rewind(start);
      writeState(out, toState(state));
    }
    if (embedded !== undefined && !this.#relations(KEY._embedded, embedded, depth + 1)) return false;
    out.closeObject();
    return true;
  }

  /** Embeds at the given depth, or links when there is none. */
  #relations(name: Prepared, byRel: unknown, depth: number | undefined): boolean {
    if (!isDictionary(byRel)) return false;
    const { out } = this;
    let isOpen = false;
    for (const rel in byRel) {
      const value = byRel[rel];
      if (isAbsent(value)) continue;
      const { isUsual, mayBeCurie, key } = relOf(rel);
      if (!isUsual) return false;
      if (!isOpen) out.add(name).openObject();
      isOpen = true;
      out.add(key);
      if (isList(value)) {
        if (rel === 'self') return false;
        out.openArray();
        for (const item of value) if (!isAbsent(item) && !this.#target(item, depth)) return false;
        out.closeArray();
      } else if (!this.#target(value, depth)) {
        return false;
      }
      if (mayBeCurie) this.surroundings.noteRel(rel);
    }
    if (isOpen) out.closeObject();
    return true;
  }

  #target(given: unknown, depth: number | undefined): boolean {
    return depth === undefined ? this.link(given) : this.resource(given, depth);
  }
}
