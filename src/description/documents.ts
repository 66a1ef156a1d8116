import { COUNT } from '../formats/shared/schemas/building';
import type { DocumentDescription, OfferDescription, RelationDescription } from '../model/api-documents';
import type { CompiledForm } from '../resources/compiled-form';
import type { CompiledCollection, View } from '../resources/compiled-definition';
import { addressOf } from '../resources/address';
import type { Translate } from '../words/phrase';
import type { Catalog, Entry } from './catalog';
import { describeRelations } from './relations';
import type { StateTypes } from './state';

/** Describes the documents of a definition: its whole state, each of its views, and a page of its collection. */
export function describeDocuments(entry: Entry, types: StateTypes, catalog: Catalog): DocumentDescription[] {
  const { definition } = entry;
  const { type, description, schema, links = {}, views = {} } = definition.spec;
  const allRels = [
    ...Object.keys(links),
    ...definition.embeds.flatMap(({ rel, relation }) => (relation ? rel : [])),
  ];
  const describe = (view: View, rels: readonly string[] = allRels): DocumentDescription => ({
    name: catalog.nameOf(view),
    type,
    description,
    state: types.of(view.fields).map(({ key, schema, required }) => ({ key, schema, required })),
    isOpen: !view.fields.declared && !schema,
    hasSelf: addressOf(links.self) !== undefined,
    relations: describeRelations(view, rels, types, catalog),
    forms: view.forms.map(toOffer),
    members: undefined,
  });
  return [
    describe(definition.main),
    ...Object.entries(views).map(([name, view]) => describe(definition.view(name), view.links)),
    ...(definition.collection ? [describePage(entry.collectionName, definition.collection, catalog)] : []),
  ];
}

export function translateDocument(document: DocumentDescription, translate: Translate): DocumentDescription {
  const { description, relations, forms } = document;
  const titled = <T extends { readonly title: string | undefined }>(one: T) => ({
    ...one,
    title: one.title && translate(one.title),
  });
  return {
    ...document,
    description: description && translate(description),
    relations: relations.map(titled),
    forms: forms.map(titled),
  };
}

function toOffer({ name, spec: { method, title } }: CompiledForm): OfferDescription {
  return { name, method: method.toUpperCase(), title };
}

function describePage(name: string, collection: CompiledCollection, catalog: Catalog): DocumentDescription {
  const { spec, paging, view, forms } = collection;
  const isSearchable = Boolean(
    spec.query ?? spec.filter ?? spec.search ?? spec.sort ?? view.definition.spec.sparseFields,
  );
  // A collection with no `paging`, `view` or search may be written by hand without `paginate`, so its paging state
  // and links are not promised.
  const isPaginated = isSearchable || (spec.paging ?? spec.view) !== undefined;
  const isNumbered = paging.by !== 'cursor';
  const always = [...(isNumbered ? [paging.by] : []), 'limit', 'count'];
  const sometimes = ['total', ...(paging.by === 'page' ? ['pages'] : [])];
  const link = (rel: string, required = false, templated = false): RelationDescription => ({
    rel,
    expandedRel: rel,
    title: undefined,
    link: { required, isList: false, templated },
    embed: undefined,
  });
  const hasSearch = isSearchable && !forms.some((form) => form.name === 'search');
  return {
    name,
    type: undefined,
    description: spec.title,
    state: [...always, ...sometimes].map((key) => ({
      key,
      schema: COUNT,
      required: isPaginated && always.includes(key),
    })),
    isOpen: false,
    hasSelf: true,
    relations: [
      link('first', isPaginated),
      link('prev'),
      link('next'),
      ...(isNumbered ? [link('last')] : []),
      ...(isSearchable ? [link('search', false, true)] : []),
    ],
    forms: [
      ...forms.map(toOffer),
      ...(hasSearch ? [{ name: 'search', method: 'GET', title: undefined }] : []),
    ],
    members: { rel: isPaginated ? 'item' : undefined, document: catalog.nameOf(view) },
  };
}
