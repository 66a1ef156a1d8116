import type { Link, Relation, Resource } from '../../model/resource';
import type { Json, JsonObject } from '../../values/json';
import { toAttribute, toName, toText } from './syntax';

const PROLOG = '<?xml version="1.0" encoding="UTF-8"?>\n';
const NAMESPACES =
  ' xmlns="http://stateless.co/hal/ns" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/**
 * State keys that would pass for HAL's own elements. They are escaped at any depth, since a client may look for
 * `//link`.
 */
const RESERVED_ELEMENT = /^_*(?:link|resource)$/;
const RESERVED_ATTRIBUTE = /^_*rel$/;

/** An embedded resource must have an href, and an empty one would name the document itself. */
const NO_ADDRESS: Link = { href: 'about:blank', templated: false, attributes: undefined };

const MAX_REMEMBERED = 1000;
const MAX_REMEMBERED_LENGTH = 512;

/**
 * Caches the text for a name, since every member of a list has the same names. Clients can choose names, so the cache
 * is bounded.
 */
function remembered<T>(write: (name: string) => T): (name: string) => T {
  const results = new Map<string, T>();
  return (name) => {
    let result = results.get(name);
    if (result === undefined) {
      result = write(name);
      if (results.size >= MAX_REMEMBERED) results.clear();
      if (name.length <= MAX_REMEMBERED_LENGTH) results.set(name, result);
    }
    return result;
  };
}

/** `join` makes one flat string. V8 keeps a string that was built with `+` in pieces, and walks them at each use. */
const joined = (...pieces: string[]) => pieces.join('');

const upToHref = remembered((rel) => joined(toAttribute('rel', rel), ' href="'));
const attributeName = remembered((key) => (RESERVED_ATTRIBUTE.test(key) ? `_${key}` : toName(key)));

const tagsOf = remembered((key) => {
  const name = RESERVED_ELEMENT.test(key) ? `_${key}` : toName(key);
  return {
    start: joined('<', name, '>'),
    end: joined('</', name, '>'),
    nil: joined('<', name, ' xsi:nil="true"/>'),
  };
});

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
  let xml = '';
  for (const item of items) xml += embed(expandedRel, item);
  return xml;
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

function linkAttributes(rel: string, { href, templated, attributes }: Link): string {
  // An href is percent-encoded already, so the ampersand is the only character in it that XML must escape.
  let xml =
    upToHref(rel) + (href.includes('&') ? toText(href) : href) + (templated ? '" templated="true"' : '"');
  for (const key in attributes) {
    const value = attributes[key] ?? null;
    if (value === null) continue;
    xml += toAttribute(attributeName(key), typeof value === 'string' ? value : JSON.stringify(value));
  }
  return xml;
}

function stateElements(state: JsonObject): string {
  let xml = '';
  for (const key in state) xml += element(key, state[key] ?? null);
  return xml;
}

function element(key: string, value: Json): string {
  const { start, end, nil } = tagsOf(key);
  return value === null ? nil : start + valueContent(value) + end;
}

/** The draft has no form for a list. Repeating the element would lose an empty list, and one in a list. */
function valueContent(value: NonNullable<Json>): string {
  if (typeof value === 'string') return toText(value);
  if (typeof value !== 'object') return String(value);
  if (!Array.isArray(value)) return stateElements(value as JsonObject);
  let xml = '';
  for (const item of value as readonly Json[]) xml += element('item', item);
  return xml;
}
