import { decodeValue, hasScheme } from '../../urls/encode';
import { isList, isRecord, toList, valueAt } from '../../values/json';
import { notADocument } from '../shared/unreadable';
import { PREFIXES } from './terms';
import type { Vocabulary } from './vocabulary';

const HYDRA_KEYS = ['hydra:', PREFIXES.hydra];

/** Reads one node by its shape alone. No context is processed, so none can be fetched. */
export function readJsonLd(document: unknown, vocabulary: Vocabulary): unknown {
  if (!isRecord(document) || '@graph' in document) {
    throw notADocument('single-node JSON-LD', 'one compacted node');
  }
  const [context] = toList(document['@context']);
  const isEmptyControl = (key: string, value: unknown) =>
    isList(value) && !value.length && (hasScheme(key) || valueAt(context, [key, '@container']) === '@set');
  const isState = ([key, value]: [string, unknown]) =>
    !key.startsWith('@') &&
    !HYDRA_KEYS.some((prefix) => key.startsWith(prefix)) &&
    !toList(value).some(isNode) &&
    !isEmptyControl(key, value);
  return readMembers(Object.entries(document).filter(isState), vocabulary);
}

function isNode(value: unknown): boolean {
  return isRecord(value) && !('@value' in value) && ('@id' in value || '@type' in value);
}

function readMembers(members: [string, unknown][], vocabulary: Vocabulary): unknown {
  return Object.fromEntries(
    members.map(([key, value]) => [readKey(key, vocabulary), readValue(value, vocabulary)]),
  );
}

/** RDF clients write properties as full IRIs. */
function readKey(key: string, { iri, terms }: Vocabulary): string {
  if (!key.startsWith(iri)) return terms.original(key);
  const name = key.slice(iri.length);
  return name.startsWith('_') ? terms.original(name) : (decodeValue(name) ?? name);
}

function readValue(value: unknown, vocabulary: Vocabulary): unknown {
  if (isList(value)) return value.map((item) => readValue(item, vocabulary));
  if (!isRecord(value)) return value;
  return '@value' in value ? value['@value'] : readMembers(Object.entries(value), vocabulary);
}
