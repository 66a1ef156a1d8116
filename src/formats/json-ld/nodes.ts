import { isQueryMethod, type Link, type Resource, type ResourceForm } from '../../model/resource';
import { isList, put, toList, type Json, type JsonObject } from '../../values/json';
import { linksBesideForms, targetsByRel, type Targets } from '../relations';
import { addDocumentedTypes } from './documentation';
import { formTemplate, linkTemplate, toOperation } from './operations';
import { PAGING_RELS, pagingOf } from './paging';
import type { Node, Vocabulary } from './vocabulary';

/** Writes the resources of one response as JSON-LD nodes. */
export class Nodes {
  constructor(private readonly vocabulary: Vocabulary) {}

  root(resource: Resource, streamed?: unknown[]): Node {
    const node = this.node(resource, streamed, { '@context': undefined });
    const definitions = { ...(node['@context'] as Node | undefined) };
    for (const { expandedRel: rel, embeds, links } of targetsByRel(resource)) {
      // An empty list of links looks like an empty array in the state. This is how a reader tells them apart.
      const isEmpty = !embeds.length && !links.length && this.#key(rel, resource.state) === rel;
      if (isEmpty && !rel.includes(':')) put(definitions, rel, { '@container': '@set' });
    }
    node['@context'] = this.vocabulary.inlineContext(definitions);
    // A document with nothing but an @id says nothing, and processors drop it.
    node['@type'] ??= 'hydra:Resource';
    addDocumentedTypes(node, this.vocabulary);
    return node;
  }

  node(resource: Resource, streamed?: unknown[], node: Node = {}): Node {
    const { self, title, state, collection, forms } = resource;
    const paging = collection && pagingOf(resource);
    const id = paging?.collectionId ?? self;
    node['@id'] = id;
    node['@type'] = this.#types(resource);
    if (title !== undefined) node['hydra:title'] = title;
    this.#putState(node, state);
    for (const targets of targetsByRel(resource, linksBesideForms(resource))) {
      if (!paging || !PAGING_RELS.has(targets.rel) || targets.embeds.length)
        this.#putTargets(node, targets, state);
    }
    for (const form of forms) this.#putForm(node, form, form.target === self || form.target === id, state);
    if (collection) {
      node['hydra:totalItems'] = collection.total;
      node['hydra:view'] = paging?.view;
      node['hydra:member'] = streamed ?? collection.members.items.map((member) => this.node(member));
    }
    return node;
  }

  #types({ type, self, collection }: Resource): string | string[] | undefined {
    const own = type && this.vocabulary.term(type);
    if (collection) return own ? ['hydra:Collection', own] : 'hydra:Collection';
    // With neither @id nor @type, an embed would pass for nested state.
    return own ?? (self === undefined ? 'hydra:Resource' : undefined);
  }

  #putState(node: Node, state: JsonObject): void {
    for (const key in state) {
      const { name, needsDefinition } = this.vocabulary.terms.stateKey(key);
      const value = state[key] ?? null;
      put(node, name, this.#survivesExpansion(value) ? value : { '@type': '@json', '@value': value });
      if (needsDefinition) ((node['@context'] ??= {}) as Node)[name] = this.vocabulary.propertyOf(key);
    }
  }

  /** What would be flattened, dropped or read as a keyword is written as a JSON literal instead. */
  #survivesExpansion(value: Json): boolean {
    if (typeof value !== 'object' || value === null) return true;
    if (isList(value))
      return value.every((item) => item !== null && !isList(item) && this.#survivesExpansion(item));
    return Object.entries(value).every(
      ([key, member]) => this.vocabulary.terms.isPlain(key) && this.#survivesExpansion(member),
    );
  }

  /** State keeps its name. A control that wants the same one is written under its full IRI. */
  #key(name: string, state: JsonObject): string {
    return Object.hasOwn(state, name) ? this.vocabulary.iriOf(name) : this.vocabulary.term(name);
  }

  #putTargets(node: Node, { expandedRel, isList, embeds, links }: Targets, state: JsonObject): void {
    const values = embeds.map((embed) => this.node(embed));
    for (const link of links)
      values.push(link.templated ? linkTemplate(link, this.vocabulary) : toReference(link));
    const isSearch = expandedRel === 'search' && links.length > 0 && links.every((link) => link.templated);
    add(node, isSearch ? 'hydra:search' : this.#key(expandedRel, state), isList ? values : values[0]);
  }

  /** An operation has no target of its own: it hangs on the node that it applies to. */
  #putForm(node: Node, form: ResourceForm, isOnSelf: boolean, state: JsonObject): void {
    const target: Node = isOnSelf ? node : { '@id': form.target };
    add(target, 'hydra:operation', [toOperation(form, this.vocabulary)]);
    if (isQueryMethod(form.method) && form.flatFields.some((field) => !field.hidden)) {
      add(target, 'hydra:search', formTemplate(form, this.vocabulary));
    }
    if (!isOnSelf) add(node, this.#key(form.name, state), target);
  }
}

function toReference({ href, attributes }: Link): Node {
  return attributes?.title === undefined ? { '@id': href } : { '@id': href, 'hydra:title': attributes.title };
}

function add(node: Node, key: string, value: unknown): void {
  put(node, key, Object.hasOwn(node, key) ? [...toList(node[key]), ...toList(value)] : value);
}
