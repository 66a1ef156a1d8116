import type { Link, Relation, Resource } from '../../model/resource';
import { isRecord } from '../../values/json';
import { linksBeside } from '../relations';
import type { Formatter } from '../formatter';
import { streamJson } from '../json-stream';
import { notADocument } from '../unreadable';
import { toActions } from './actions';

const MEMBERS = ['class', 'rel', 'title', 'properties', 'entities', 'actions', 'links'];

/** Siren: classes, properties, sub-entities, actions and links. */
export function siren(): Formatter {
  return {
    mediaTypes: ['application/vnd.siren+json'],
    render: (resource) => JSON.stringify(toEntity(resource)),
    stream(collection) {
      const rel = [collection.collection?.members.expandedRel ?? 'item'];
      return streamJson(
        (members) => toEntity(collection, undefined, members),
        (member) => toEntity(member, rel),
      );
    },
    read(document) {
      if (isRecord(document) && isRecord(document.properties)) return document.properties;
      const isEmpty = (key: string) => key !== 'properties' && MEMBERS.includes(key);
      if (isRecord(document) && Object.keys(document).every(isEmpty)) return {};
      throw notADocument('Siren', 'the state in "properties"');
    },
  };
}

// Siren reads any sub-entity that has an href as a bare link, so the address goes in its self link.
function toEntity(resource: Resource, rel?: string[], streamed?: unknown[]): object {
  const { type, title, state, embedded, collection } = resource;
  const className = type ?? (collection && 'collection');
  const others = embedded.filter((relation) => relation !== collection?.members);
  const entities: unknown[] = others.flatMap(toSubEntities);
  return {
    class: className && [className],
    rel,
    title,
    properties: state,
    entities: collection
      ? entities.concat(streamed ?? toSubEntities(collection.members))
      : embedded.length
        ? entities
        : undefined,
    actions: toActions(resource),
    links: toLinks(resource.links, others),
  };
}

function toSubEntities({ expandedRel, items }: Relation<Resource>): object[] {
  const rel = [expandedRel];
  return items.map((item) => toEntity(item, rel));
}

function toLinks(links: readonly Relation<Link>[], embedded: readonly Relation<Resource>[]): object[] {
  const result: object[] = [];
  for (const { rel, expandedRel, isList, items } of links) {
    // Clients count a link and a sub-entity with the same target twice, which would double a list.
    const embeds = isList ? embedded.find((relation) => relation.rel === rel) : undefined;
    for (const { href, templated, attributes } of embeds ? linksBeside(items, embeds.items) : items) {
      if (templated) continue;
      const link = { rel: [expandedRel], href };
      result.push(attributes ? { ...link, title: attributes.title, type: attributes.type } : link);
    }
  }
  return result;
}
