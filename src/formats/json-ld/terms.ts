import { decodeValue, percentEncode } from '../../urls/encode';
import { isRecord } from '../../values/json';
import { memoByText } from '../../values/memo';
import { prepareKey, type Prepared } from '../shared/prepared';

export const PREFIXES = {
  hydra: 'http://www.w3.org/ns/hydra/core#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  shacl: 'http://www.w3.org/ns/shacl#',
};

const NOT_IN_IRI = /[\s\p{Cc}"#%<>[\\\]^`{|}]/u;
const ALL_NOT_IN_IRI = new RegExp(`^:|${NOT_IN_IRI.source}`, 'gu');

export const encodeForIri = (name: string): string => name.replace(ALL_NOT_IN_IRI, percentEncode);

export interface StateKey {
  /** How the key is written. */
  readonly name: string;
  readonly prepared: Prepared;
  /** Whether it has to be defined in a context, because it cannot be appended to the vocabulary as it is. */
  readonly needsDefinition: boolean;
}

/** Decides how names are written, given the terms that the contexts define. */
export class Terms {
  /** What the user's inline contexts map each term to. */
  readonly mapped = new Map<string, string>();
  /** Terms that would not make an ordinary property: prefixes, and aliases of keywords. */
  readonly #special = new Set(Object.keys(PREFIXES));

  readonly stateKey = memoByText((key): StateKey => {
    const name = this.#isReserved(key) ? `_${encodeForIri(key)}` : key;
    return { name, prepared: prepareKey(name), needsDefinition: name === key && NOT_IN_IRI.test(key) };
  });

  constructor(readonly userContexts: readonly unknown[]) {
    for (const [term, definition] of userContexts.filter(isRecord).flatMap(Object.entries<unknown>)) {
      const iri = isRecord(definition) ? definition['@id'] : definition;
      if (typeof iri !== 'string') continue;
      if (iri.startsWith('@')) this.#special.add(term);
      else this.mapped.set(term, iri);
    }
  }

  /** Whether the name, written as it is, makes an ordinary property or type. */
  isPlain(name: string): boolean {
    const key = this.stateKey(name);
    return key.name === name && !key.needsDefinition;
  }

  /** The state key that was written under this name. */
  original(name: string): string {
    const key = name.startsWith('_') ? decodeValue(name.slice(1)) : undefined;
    return key !== undefined && this.stateKey(key).name === name ? key : name;
  }

  /**
   * Whether a state key must be escaped. With `@` it could be read as a keyword, and with `:` as an IRI. A key that
   * needs a term definition is also escaped if it has a slash, which a term may not have, or a leading underscore,
   * which marks escaped keys.
   */
  #isReserved(key: string): boolean {
    const bare = key.replace(/^_+/, '');
    if (bare.startsWith('@') || key.includes(':') || this.#special.has(bare) || this.#special.has(key)) {
      return true;
    }
    return NOT_IN_IRI.test(key) && (key.includes('/') || key.startsWith('_'));
  }
}
