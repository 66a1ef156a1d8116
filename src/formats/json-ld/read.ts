import type { SentResource } from '../../model/linkage';
import type { Expected } from '../../schema/input/expected';
import { decodeValue, hasScheme } from '../../urls/encode';
import { isList, isRecord, put, toList, valueAt, type Members } from '../../values/json';
import { isAsked, relatedValue, relationValue } from '../shared/related';
import { relationOf } from '../shared/sent-relations';
import { refusal } from '../shared/unreadable';
import { PREFIXES } from './terms';
import type { Vocabulary } from './vocabulary';
import { phrase } from '../../words/phrase';

const NOT_STATE = ['@', 'hydra:', PREFIXES.hydra];
const FORM_TARGET_KEYS = ['@id', 'hydra:operation', 'hydra:search'];

/** Reads one node by its shape alone. No context is processed, so none can be fetched. */
export function readJsonLd(document: unknown, vocabulary: Vocabulary): unknown {
  if (!isRecord(document) || '@graph' in document) {
    throw refusal(
      phrase(
        'The body is not a single-node JSON-LD document. Send one compacted node, or plain state as application/json.',
      ),
    );
  }
  const [context] = toList(document['@context']);
  const isFetched = '@id' in document && valueAt(context, ['hydra']) === PREFIXES.hydra;
  const isControl = (key: string, value: unknown) =>
    holdsNode(value) ||
    (isList(value) && !value.length && (hasScheme(key) || valueAt(context, [key, '@container']) === '@set'));
  return new NodeReader(vocabulary, isFetched).node(document, vocabulary.context.expected, isControl);
}

export function readJsonLdControls(document: unknown, vocabulary: Vocabulary): SentResource {
  const relations = Object.entries(isRecord(document) ? document : {}).flatMap(([key, value]) => {
    const given = valueAt(value, ['@list']) ?? valueAt(value, ['@set']) ?? value;
    const isEmpty = isList(given) && !given.length;
    if (!isEmpty && !holdsNode(given)) return [];
    return relationOf(nameOf(key, vocabulary), given, (node) =>
      isFormTarget(node) || 'hydra:template' in node ? null : (node['@id'] ?? ''),
    );
  });
  return { relations };
}

class NodeReader {
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly isFetched: boolean,
  ) {}

  node(
    node: Members,
    expected: Expected | undefined,
    isControl: (key: string, value: unknown) => boolean,
  ): Members {
    const state: Members = {};
    const controls: [string, unknown][] = [];
    for (const [key, value] of Object.entries(node)) {
      const name = nameOf(key, this.vocabulary);
      if (NOT_STATE.some((prefix) => key.startsWith(prefix))) {
        if (isAsked(key, state, expected) && !this.isFetched) put(state, key, value);
      } else if (isControl(key, value)) controls.push([name, value]);
      else put(state, name, this.#value(value, expected?.member(name)));
    }
    for (const [name, given] of controls) {
      if (!isAsked(name, state, expected)) continue;
      const value = this.#relation(given, expected?.member(name), this.isFetched);
      if (value !== undefined) put(state, name, value);
    }
    return state;
  }

  #relation(given: unknown, expected: Expected | undefined, isFetched: boolean): unknown {
    return relationValue(toList(given), isList(given), expected, isFetched, (item, inner) => {
      if (!isNode(item)) return this.#value(item, inner);
      if (isFetched && isFormTarget(item)) return undefined;
      const href = typeof item['@id'] === 'string' ? item['@id'] : undefined;
      // What a client has put inside a node of its own is all data.
      const readState = (wanted: Expected | undefined) =>
        this.node(item, wanted, (_, value) => isFetched && holdsNode(value));
      return relatedValue({ href, readState }, inner, isFetched);
    });
  }

  /** State that we write has no node in it, so one that is found here is the client's. */
  #value(value: unknown, expected: Expected | undefined): unknown {
    if (isList(value)) return value.map((item, index) => this.#value(item, expected?.member(index)));
    if (!isRecord(value)) return value;
    if ('@value' in value) return value['@value'];
    const items = expected?.types.includes('array') ? (value['@list'] ?? value['@set']) : undefined;
    if (isList(items)) return this.#value(items, expected);
    if (expected?.types.length && isNode(value)) return this.#relation(value, expected, false);
    return Object.fromEntries(
      Object.entries(value).map(([key, member]) => {
        const name = nameOf(key, this.vocabulary);
        return [name, this.#value(member, expected?.member(name))];
      }),
    );
  }
}

/** RDF clients write properties as full IRIs. */
function nameOf(key: string, { iri, terms }: Vocabulary): string {
  if (!key.startsWith(iri)) return terms.original(key);
  const name = key.slice(iri.length);
  return name.startsWith('_') ? terms.original(name) : (decodeValue(name) ?? name);
}

function isNode(value: unknown): value is Members & { '@id'?: unknown } {
  return isRecord(value) && !('@value' in value) && ('@id' in value || '@type' in value);
}

const holdsNode = (value: unknown) => toList(value).some(isNode);

const isFormTarget = (node: Members) =>
  'hydra:operation' in node && Object.keys(node).every((key) => FORM_TARGET_KEYS.includes(key));
