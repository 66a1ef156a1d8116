import { unflatten } from '../../formats/collection-json/read';
import { FORM_ENCODED } from '../../model/resource';
import { isRecord, type Members } from '../../values/json';
import { recordOf, recordsIn, textOf, type Entity, type EntityForm } from './entity';

export const COLLECTION_JSON = 'application/vnd.collection+json';

const linksOf = ({ href, links }: Members) =>
  [{ rel: 'self', href }, ...recordsIn(links)].flatMap(({ rel, href }) =>
    typeof href === 'string' ? [{ rel: String(rel), href }] : [],
  );
const fieldsOf = ({ data }: Members) =>
  recordsIn(data).map(({ name, value }) => ({
    path: [String(name)],
    value: value === '' ? undefined : value,
  }));

/**
 * A single resource is written as a collection whose one item has the same href. The template has neither a name nor
 * a method, so it is `edit`, a PUT, on a single resource and `create`, a POST, on a collection.
 */
export function readCollectionJson(document: Members): Entity {
  const collection = recordOf(document.collection);
  const self = textOf(collection.href);
  const items = recordsIn(collection.items).map(readItem);
  const single = items.length === 1 && items[0]?.self === self ? items[0] : undefined;
  const forms = recordsIn(collection.queries).map((query): EntityForm => ({
    name: String(query.rel),
    method: 'GET',
    target: String(query.href),
    contentType: FORM_ENCODED,
    fields: fieldsOf(query),
  }));
  if (isRecord(collection.template)) {
    const kind = single ? { name: 'edit', method: 'PUT' } : { name: 'create', method: 'POST' };
    const target = (self ?? '').replace(/\?.*/s, '');
    forms.push({ ...kind, target, contentType: COLLECTION_JSON, fields: fieldsOf(collection.template) });
  }
  if (single) return { ...single, forms };
  return {
    self,
    state: {},
    links: linksOf(collection),
    embedded: new Map([['item', items]]),
    forms,
    members: items,
  };
}

function readItem(item: Members): Entity {
  const state = unflatten(recordsIn(item.data));
  return {
    self: textOf(item.href),
    state,
    links: linksOf(item),
    embedded: new Map(),
    forms: [],
    members: undefined,
  };
}
