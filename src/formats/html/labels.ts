import type { ApiDescription } from '../../model/api';
import type { Resource } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { humanize, withoutPrefix } from '../../words/humanize';
import { summaryOf, type FieldLookup } from './state-view';
import type { Words } from './words';

/** Names that the library or IANA has given a meaning, each with the page's word for it. */
type Vocabulary = ReadonlyMap<string, keyof Words>;

const RELS: Vocabulary = new Map([
  ['self', 'self'],
  ['collection', 'collection'],
  ['up', 'up'],
  ['item', 'items'],
  ['search', 'search'],
  ['first', 'first'],
  ['prev', 'prev'],
  ['next', 'next'],
  ['last', 'last'],
]);
const VARIABLES: Vocabulary = new Map([
  ['q', 'search'],
  ['sort', 'sortBy'],
]);
const PAGING: Vocabulary = new Map([
  ['page', 'page'],
  ['pages', 'pages'],
  ['offset', 'offset'],
  ['limit', 'limit'],
  ['count', 'count'],
  ['total', 'total'],
]);
const PROBLEM: Vocabulary = new Map([
  ...PAGING,
  ['errors', 'errors'],
  ['instance', 'instance'],
  ['available', 'available'],
]);

function wordFor(name: string, vocabulary: Vocabulary, words: Words): string | undefined {
  const key = vocabulary.get(name);
  return key && words[key];
}

function fieldFor(name: string, vocabulary: Vocabulary, words: Words): Field | undefined {
  const label = wordFor(name, vocabulary, words);
  return label === undefined ? undefined : { name, path: [name], type: 'any', label };
}

export function titleOf({ title, type, labels, self, state }: Resource, words: Words): string {
  if (title !== undefined) return title;
  if (typeof state.name === 'string') return state.name;
  const kind = labels?.type ?? type;
  return (
    (kind && state.id !== undefined ? `${kind} ${summaryOf(state.id, undefined, words)}` : kind) ??
    self ??
    words.resource
  );
}

/** With `api`, a rel that has no title of its own takes that of the documented collection of the same name. */
export function relLabel(
  { labels, links, embedded }: Resource,
  rel: string,
  words: Words,
  api?: ApiDescription,
): string {
  const defined = wordFor(rel, RELS, words) ?? labels?.title(rel);
  if (defined !== undefined) return defined;
  // One link beside an embedded list leads to that list, so its title names the list too.
  const link = links.find((one) => one.rel === rel && !one.isList)?.items[0];
  const isList = embedded.some((one) => one.rel === rel && one.isList);
  const namesake = api?.types.find(
    ({ collection }) => collection && withoutPrefix(collection.rel) === withoutPrefix(rel),
  );
  return (isList ? link?.attributes?.title : undefined) ?? namesake?.collection?.title ?? humanize(rel);
}

/** The label of a link template's variable. */
export function variableLabel({ labels }: Resource, name: string, words: Words): string {
  return wordFor(name, VARIABLES, words) ?? labels?.title(name) ?? humanize(name);
}

/**
 * Finds the field that describes a key of the state: in the resource's definition, else in a form that edits the
 * resource, else in a form of the collection that it is listed in.
 */
export function stateFields(resource: Resource, words: Words, listedIn?: Resource): FieldLookup {
  const { labels, forms, collection } = resource;
  if (collection) return (key) => labels?.field(key) ?? fieldFor(key, PAGING, words);
  const edits = forms.filter(({ method }) => method === 'PUT' || method === 'PATCH');
  const describing = [...edits, ...(listedIn?.collection ? listedIn.forms : [])];
  return (key) => {
    const defined = labels?.field(key);
    if (defined) return defined;
    for (const { fields } of describing) {
      const field = fields.find(({ name }) => name === key);
      if (field) return field;
    }
    return undefined;
  };
}

/** Labels the extension members that the library's own problems have. */
export const problemFields =
  (words: Words): FieldLookup =>
  (key) =>
    fieldFor(key, PROBLEM, words);
