import type { Link, Relation, Resource } from '../../model/resource';
import type { Json, JsonObject } from '../../values/json';
import { toAttribute, toName, toText } from './syntax';

const PROLOG = '<?xml version="1.0" encoding="UTF-8"?>\n';
const NAMESPACES =
  ' xmlns="http://stateless.co/hal/ns" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** At any depth, since a client may well look for `//link`. */
const RESERVED_ELEMENT = /^_*(?:link|resource)$/;
const RESERVED_ATTRIBUTE = /^_*rel$/;

/** An embedded resource must have an href, and an empty one would name the document itself. */
const NO_ADDRESS: Link = { href: 'about:blank', templated: false, attributes: undefined };

export const END = '</resource>';

/** All of the document that comes before the members of a collection. */
export function documentStart(resource: Resource): string {
  const self = selfOf(resource);
  return `${PROLOG}<resource${NAMESPACES}${self ? linkAttributes('self', self) : ''}>${content(resource)}`;
}

export function members({ collection }: Resource): string {
  return collection ? embeds(collection.members) : '';
}

export function embed(rel: string, resource: Resource): string {
  const attributes = linkAttributes(rel, selfOf(resource) ?? NO_ADDRESS);
  return `<resource${attributes}>${content(resource)}${members(resource)}${END}`;
}

function embeds({ expandedRel, items }: Relation<Resource>): string {
  return items.map((item) => embed(expandedRel, item)).join('');
}

/** Rels are written in full: a prefix must be declared on the root, before a stream has met its members. */
function content({ links, state, embedded, collection }: Resource): string {
  let xml = '';
  for (const { rel, expandedRel, items } of links) {
    if (rel !== 'self') for (const link of items) xml += `<link${linkAttributes(expandedRel, link)}/>`;
  }
  xml += stateElements(state);
  for (const relation of embedded) if (relation !== collection?.members) xml += embeds(relation);
  return xml;
}

function selfOf({ links }: Resource): Link | undefined {
  return links.find(({ rel }) => rel === 'self')?.items[0];
}

function linkAttributes(rel: string, { href, templated, attributes = {} }: Link): string {
  let xml = toAttribute('rel', rel) + toAttribute('href', href) + (templated ? ' templated="true"' : '');
  for (const [key, value] of Object.entries(attributes)) {
    if (value === null) continue;
    const name = RESERVED_ATTRIBUTE.test(key) ? `_${key}` : toName(key);
    xml += toAttribute(name, typeof value === 'string' ? value : JSON.stringify(value));
  }
  return xml;
}

function stateElements(state: JsonObject): string {
  let xml = '';
  for (const [key, value] of Object.entries(state)) {
    xml += element(RESERVED_ELEMENT.test(key) ? `_${key}` : toName(key), value);
  }
  return xml;
}

function element(name: string, value: Json): string {
  return value === null ? `<${name} xsi:nil="true"/>` : `<${name}>${valueContent(value)}</${name}>`;
}

/** The draft has no form for a list. Repeating the element would lose an empty list, and one in a list. */
function valueContent(value: NonNullable<Json>): string {
  if (typeof value !== 'object') return toText(String(value));
  if (Array.isArray(value)) return value.map((item: Json) => element('item', item)).join('');
  return stateElements(value as JsonObject);
}
