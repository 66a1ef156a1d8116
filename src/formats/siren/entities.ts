import type { Resource } from '../../model/resource';
import { memoByText } from '../../values/memo';
import type { DocumentWriter } from '../shared/json-format';
import type { JsonWriter } from '../shared/json-writer';
import { Prepared, prepareKeys } from '../shared/prepared';
import { linksBeside } from '../shared/relations';
import { writeActions } from './actions';

const KEY = prepareKeys('title', 'properties', 'entities', 'links', 'href', 'type');
const classMember = memoByText((name) => new Prepared(`"class":${JSON.stringify([name])},`));
const relMember = memoByText((rel) => new Prepared(`"rel":${JSON.stringify([rel])},`));

export const sirenWriter: DocumentWriter = {
  root: (out, resource, members) => writeEntity(out, resource, undefined, members),
  member: (out, member, { collection }) => writeEntity(out, member, collection?.members.expandedRel),
};

// Siren reads any sub-entity that has an href as a bare link, so the address goes in its self link.
function writeEntity(
  out: JsonWriter,
  resource: Resource,
  rel: string | undefined,
  members?: () => void,
): void {
  const { type, title, state, embedded, collection } = resource;
  out.openObject();
  if (type !== undefined || collection) out.add(classMember(type ?? 'collection'));
  if (rel !== undefined) out.add(relMember(rel));
  if (title !== undefined) out.add(KEY.title).string(title);
  out.add(KEY.properties).openObject().members(state);
  out.closeObject();
  if (embedded.length) {
    out.add(KEY.entities).openArray();
    for (const relation of embedded) {
      if (relation === collection?.members) continue;
      for (const item of relation.items) writeEntity(out, item, relation.expandedRel);
    }
    if (members) members();
    else if (collection) for (const item of collection.members.items) sirenWriter.member(out, item, resource);
    out.closeArray();
  }
  writeActions(out, resource);
  writeLinks(out, resource);
  out.closeObject();
}

function writeLinks(out: JsonWriter, { links, embedded, collection }: Resource): void {
  out.add(KEY.links).openArray();
  for (const { rel, expandedRel, isList, items } of links) {
    // Clients would count a link and a sub-entity with the same target as two items, so such a link is left out.
    const embeds = isList && rel !== collection?.rel && embedded.find((relation) => relation.rel === rel);
    for (const { href, templated, attributes } of embeds ? linksBeside(items, embeds.items) : items) {
      if (templated) continue;
      out.openObject();
      out.add(relMember(expandedRel)).add(KEY.href).string(href);
      if (attributes?.title !== undefined) out.add(KEY.title).string(attributes.title);
      if (attributes?.type !== undefined) out.add(KEY.type).string(attributes.type);
      out.closeObject();
    }
  }
  out.closeArray();
}
