import { isQueryMethod, type Link, type Resource, type ResourceForm } from '../../model/resource';
import { splitUrl } from '../../urls/query';
import { asQueryTemplate } from '../../urls/template';
import { put, type JsonObject } from '../../values/json';
import type { DocumentWriter } from '../shared/json-format';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, prepareKeys } from '../shared/prepared';
import { linksBesideForms, targetsByRel } from '../shared/relations';
import { documentedRoot } from './entrypoint';
import { formTemplate, linkTemplate, sharedTemplate, writeOperation } from './operations';
import { PAGING_RELS, pagingOf } from './paging';
import { termDefinitions, writeState } from './state';
import { HYDRA, type Node, type Vocabulary } from './vocabulary';

/**
 * A member of a node that is not state, such as a link or an operation. Those that have the same key are written as
 * one list.
 */
interface Property {
  readonly key: string;
  isList: boolean;
  values: readonly Value[];
}

type Value = Resource | Link | ((out: JsonWriter) => void);

const KEY = prepareKeys(
  '@context',
  '@id',
  '@type',
  'hydra:title',
  'hydra:operation',
  'hydra:search',
  'hydra:totalItems',
  'hydra:view',
  'hydra:member',
);
/** Keys that the node writes itself. A rel that is spelt the same way is written as a full IRI. */
const NODE_KEYS = ['hydra:title', 'hydra:totalItems', 'hydra:view', 'hydra:member'];

/** Writes the resources of one response as JSON-LD nodes. */
export class Nodes implements DocumentWriter {
  constructor(private readonly vocabulary: Vocabulary) {}

  root(out: JsonWriter, resource: Resource, members?: () => void): void {
    const paging = resource.collection && pagingOf(resource);
    const id = paging?.collectionId ?? resource.self;
    const properties = this.#properties(resource, id, paging !== undefined);
    // A document with nothing but an @id says nothing, and processors drop it.
    const documented = documentedRoot(id, this.#types(resource) ?? 'hydra:Resource', this.vocabulary);
    for (const [key, value] of documented.members) {
      const isTaken =
        Object.hasOwn(resource.state, key) || properties.some((property) => property.key === key);
      if (!isTaken) add(properties, key, false, [() => out.value(value)]);
    }
    const definitions: Node = { ...termDefinitions(resource.state, this.vocabulary) };
    for (const { key, values } of properties) {
      // An empty list of links looks like an empty array in the state. This is how a reader tells them apart.
      if (!values.length && !key.includes(':')) put(definitions, key, { '@container': '@set' });
    }
    out.openObject().add(KEY['@context']).value(this.vocabulary.inlineContext(definitions));
    this.#body(out, resource, id, documented.types, properties, paging?.view, members);
    out.closeObject();
  }

  member(out: JsonWriter, resource: Resource): void {
    const paging = resource.collection && pagingOf(resource);
    const id = paging?.collectionId ?? resource.self;
    const properties = this.#properties(resource, id, paging !== undefined);
    out.openObject();
    const needsTerms = this.#body(out, resource, id, this.#types(resource), properties, paging?.view);
    if (needsTerms) out.add(KEY['@context']).value(termDefinitions(resource.state, this.vocabulary));
    out.closeObject();
  }

  /** Writes the node's members. Returns whether the state has keys that a context must define. */
  #body(
    out: JsonWriter,
    { title, state, collection }: Resource,
    id: string | undefined,
    types: string | readonly string[] | undefined,
    properties: readonly Property[],
    view: Node | undefined,
    members?: () => void,
  ): boolean {
    if (id !== undefined) out.add(KEY['@id']).string(id);
    if (types !== undefined) out.add(KEY['@type']).value(types);
    if (title !== undefined) out.add(KEY['hydra:title']).string(title);
    const needsTerms = writeState(out, state, this.vocabulary.terms);
    for (const { key, isList, values } of properties) {
      out.add(keyOf(key));
      if (isList) out.openArray();
      for (const value of values) this.#value(out, value);
      if (isList) out.closeArray();
    }
    if (collection) {
      if (collection.total !== undefined) out.add(KEY['hydra:totalItems']).value(collection.total);
      if (view) out.add(KEY['hydra:view']).value(view);
      out.add(KEY['hydra:member']).openArray();
      if (members) members();
      else for (const member of collection.members.items) this.member(out, member);
      out.closeArray();
    }
    return needsTerms;
  }

  #value(out: JsonWriter, value: Value): void {
    if (typeof value === 'function') {
      value(out);
    } else if ('state' in value) {
      this.member(out, value);
    } else if (value.templated) {
      out.value(linkTemplate(value, this.vocabulary));
    } else {
      out.openObject().add(KEY['@id']).string(value.href);
      if (value.attributes?.title !== undefined) out.add(KEY['hydra:title']).string(value.attributes.title);
      out.closeObject();
    }
  }

  #types({ type, self, collection }: Resource): string | string[] | undefined {
    const term = type && this.vocabulary.term(type);
    if (collection) return term ? ['hydra:Collection', term] : 'hydra:Collection';
    // With neither @id nor @type, an embed would pass for nested state.
    return term ?? (self === undefined ? 'hydra:Resource' : undefined);
  }

  #properties(resource: Resource, id: string | undefined, isPaged: boolean): Property[] {
    const { state, forms } = resource;
    const properties: Property[] = [];
    const uncovered = linksBesideForms(resource);
    const wider = resource.collection && widerSearch(uncovered, forms);
    for (const { rel, expandedRel, isList, embeds, links } of targetsByRel(resource, uncovered)) {
      if (wider && links[0] === wider.link) {
        add(properties, 'hydra:search', false, [
          (out) => out.value(sharedTemplate(wider.link, wider.form, this.vocabulary)),
        ]);
        continue;
      }
      if (isPaged && !isList && PAGING_RELS.has(rel) && links[0]?.templated === false) continue;
      const isSearch = rel === 'search' && links.length > 0 && links.every((link) => link.templated);
      const values = !links.length ? embeds : embeds.length ? [...embeds, ...links] : links;
      add(properties, isSearch ? 'hydra:search' : this.#key(expandedRel, state), isList, values);
    }
    // An operation has no target of its own: it hangs on the node that it applies to.
    for (const form of forms) {
      // A search replaces the whole query string, so on any page of a collection it applies to this node.
      const isSearchHere =
        isSearchForm(form) && id !== undefined && splitUrl(form.target).path === splitUrl(id).path;
      // A POST that is aimed at a page adds a member to the whole collection, so it belongs on the collection's node.
      const isPostHere = form.method === 'POST' && form.target === resource.self;
      if (form.target !== id && !isSearchHere && !isPostHere) {
        add(properties, this.#key(form.name, state), false, [(out) => this.#target(out, form)]);
        continue;
      }
      add(properties, 'hydra:operation', true, [(out) => writeOperation(out, form, this.vocabulary)]);
      if (isSearchForm(form) && form !== wider?.form) {
        add(properties, 'hydra:search', false, [(out) => out.value(formTemplate(form, this.vocabulary))]);
      }
    }
    return properties;
  }

  #target(out: JsonWriter, form: ResourceForm): void {
    out.openObject().add(KEY['@id']).string(form.target);
    writeOperation(out.add(KEY['hydra:operation']).openArray(), form, this.vocabulary);
    out.closeArray();
    if (isSearchForm(form)) out.add(KEY['hydra:search']).value(formTemplate(form, this.vocabulary));
    out.closeObject();
  }

  /** State keeps its name. A control that wants the same one is written under its full IRI. */
  #key(name: string, state: JsonObject): string {
    if (NODE_KEYS.includes(name)) return name.replace('hydra:', HYDRA);
    return Object.hasOwn(state, name) ? this.vocabulary.iriOf(name) : this.vocabulary.term(name);
  }
}

function isSearchForm({ method, flatFields }: ResourceForm): boolean {
  return isQueryMethod(method) && flatFields.some((field) => !field.hidden);
}

function add(properties: Property[], key: string, isList: boolean, values: readonly Value[]): void {
  for (const property of properties) {
    if (property.key !== key) continue;
    property.isList = true;
    property.values = [...property.values, ...values];
    return;
  }
  properties.push({ key, isList, values });
}

/**
 * A search link that can do all that the search form does, and more. Hydra's clients expect a collection to have one
 * `hydra:search`, so the two are written as one.
 */
function widerSearch(links: Resource['links'], forms: Resource['forms']) {
  const form = forms.find((one) => one.name === 'search' && isSearchForm(one));
  const link = links.find(({ rel, isList }) => rel === 'search' && !isList)?.items[0];
  const template = link?.templated ? asQueryTemplate(link.href) : undefined;
  if (!form || !link || template?.href !== form.target) return undefined;
  return form.flatFields.every(({ name }) => template.names.includes(name)) ? { link, form } : undefined;
}
