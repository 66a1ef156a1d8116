import { isList, put, type Json, type JsonObject } from '../../values/json';
import type { JsonWriter } from '../shared/json-writer';
import type { Terms } from './terms';
import type { Node, Vocabulary } from './vocabulary';

/** Writes the state's members. Returns whether any key needs `termDefinitions`. */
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

/**
 * Whether JSON-LD expansion leaves a value as it is. One that it would flatten, drop or read as a keyword is written
 * as a JSON literal.
 */
function survivesExpansion(value: Json, terms: Terms): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (isList(value)) {
    return value.every((item) => item !== null && !isList(item) && survivesExpansion(item, terms));
  }
  return Object.entries(value).every(
    ([key, member]) => terms.isPlain(key) && survivesExpansion(member, terms),
  );
}
