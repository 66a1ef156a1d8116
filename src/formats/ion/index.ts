import { queryFormOf } from '../../model/forms';
import type { Link, Resource } from '../../model/resource';
import { hasScheme } from '../../urls/encode';
import { put } from '../../values/json';
import { freeName, linksBesideForms, targetsByRel, type Targets } from '../relations';
import type { Formatter } from '../formatter';
import { streamJson } from '../json-stream';
import { toForm } from './forms';
import { isRegistered, putState, readIon } from './state';

type IonObject = Record<string, unknown>;

const NO_RELS: readonly string[] = [];

/** Ion, the hypermedia type: links, collection objects and forms with typed fields. */
export function ion(): Formatter {
  return {
    mediaTypes: ['application/ion+json'],
    render: (resource) => JSON.stringify(toRoot(resource)),
    stream: (collection) => streamJson((members) => toRoot(collection, members), toMember),
    read: readIon,
  };
}

function toRoot(resource: Resource, streamed?: unknown[]): IonObject {
  const { self, state, collection, links } = resource;
  const root: IonObject = {};
  const selfLink = self && links.find(({ rel }) => rel === 'self')?.items[0];
  if (selfLink) {
    const name = freeName('self', (one) => Object.hasOwn(state, one));
    const rels = name === 'self' ? [] : ['self'];
    root[name] = toLink(selfLink, collection ? [...rels, 'collection'] : rels);
  }
  return fill(root, resource, streamed);
}

/** An embedded resource with an `href` is at the same time the link to that resource. */
function toEmbed(resource: Resource, rels: readonly string[]): IonObject {
  if (resource.self === undefined) return fill({}, resource);
  const rel = resource.collection ? [...rels, 'collection'] : rels;
  return fill(rel.length ? { href: resource.self, rel } : { href: resource.self }, resource);
}

const toMember = (member: Resource) => toEmbed(member, NO_RELS);

function fill(object: IonObject, resource: Resource, streamed?: unknown[]): IonObject {
  const { state, forms, collection } = resource;
  putState(object, state, collection !== undefined);
  // State keeps its name. A control that wants the same one moves, and then states its rel.
  const isTaken = (name: string) => Object.hasOwn(object, name) || isRegistered(name);
  for (const targets of targetsByRel(resource, linksBesideForms(resource))) {
    const name = freeName(targets.expandedRel, isTaken);
    const control = toControl(targets, name !== targets.expandedRel);
    if (control) put(object, name, control);
  }
  for (const form of forms) put(object, freeName(form.name, isTaken), toForm(form, NO_RELS));
  if (collection) object.value = streamed ?? collection.members.items.map(toMember);
  return object;
}

function toControl({ expandedRel, isList, embeds, links }: Targets, wasMoved: boolean): object | undefined {
  const rels = isList || wasMoved ? explicitRel(expandedRel) : NO_RELS;
  const values: object[] = embeds.map((embed) => toEmbed(embed, rels));
  for (const link of links) {
    const form = link.templated && queryFormOf(expandedRel, link);
    if (form) values.push(toForm(form, rels));
    else if (!link.templated) values.push(toLink(link, rels));
  }
  if (isList) return { value: values };
  // With neither an href nor members, an embed would pass for state, so it is wrapped as a value object.
  const [embed] = embeds;
  return embed && embed.self === undefined && !embed.collection ? { value: values[0] } : values[0];
}

/** Ion allows only registered-style names, which compare without case, and URIs in `rel`. */
function explicitRel(rel: string): readonly string[] {
  if (hasScheme(rel)) return [rel];
  return /^[a-z][a-z\d.-]*$/i.test(rel) ? [rel.toLowerCase()] : NO_RELS;
}

function toLink({ href, attributes }: Link, rels: readonly string[]): object {
  if (!attributes && !rels.length) return { href };
  // In Ion, `type` is a data type. A media type hint belongs in `produces`.
  const produces = attributes?.type === undefined ? undefined : [attributes.type];
  return { href, rel: rels.length ? rels : undefined, title: attributes?.title, produces };
}
