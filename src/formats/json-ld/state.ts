import { isList, put, type Json, type JsonObject } from '../../values/json';
import type { InlineFormat } from '../shared/direct-inline';
import type { JsonWriter } from '../shared/json-writer';
import { prepareKeys } from '../shared/prepared';
import type { Terms } from './terms';
import type { Node, Vocabulary } from './vocabulary';

const KEY = prepareKeys('@type', 'hydra:title');

/** Tells whether any key needs `termDefinitions`. */
export function writeState(out: JsonWriter, state: JsonObject, terms: Terms): boolean {
  let needsTerms = false;
  for (const key in state) {
    const { prepared, needsDefinition } = terms.stateKey(key);
    const value = state[key] ?? null;
    const isPlain = typeof value !== 'object' || survivesExpansion(value, terms);
    out.add(prepared).value(isPlain ? value : toLiteral(value));
    needsTerms ||= needsDefinition;
  }
  return needsTerms;
}

/** A scalar as it is, and anything else as a JSON literal, which expansion leaves whole. */
export const toLiteral = (value: Json): Json =>
  typeof value === 'object' ? { '@type': '@json', '@value': value } : value;

export function termDefinitions(state: JsonObject, vocabulary: Vocabulary): Node {
  const definitions: Node = {};
  for (const key in state) {
    if (vocabulary.terms.stateKey(key).needsDefinition) put(definitions, key, vocabulary.propertyOf(key));
  }
  return definitions;
}

/** What would be flattened, dropped or read as a keyword is written as a JSON literal instead. */
function survivesExpansion(value: Json, terms: Terms): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (isList(value)) {
    return value.every((item) => item !== null && !isList(item) && survivesExpansion(item, terms));
  }
  return Object.entries(value).every(
    ([key, member]) => terms.isPlain(key) && survivesExpansion(member, terms),
  );
}

export function inlineFormat(vocabulary: Vocabulary): InlineFormat {
  const { terms } = vocabulary;
  return {
    hrefKey: '@id',
    stateKey(key) {
      const { prepared, needsDefinition } = terms.stateKey(key);
      return needsDefinition ? undefined : prepared;
    },
    relKey: terms.simpleRelKey,
    describe(out, type, title) {
      if (type !== undefined) out.add(KEY['@type']).string(vocabulary.term(type));
      if (title !== undefined) out.add(KEY['hydra:title']).string(title);
    },
  };
}
