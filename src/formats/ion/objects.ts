import { queryFormOf } from '../../model/forms';
import type { Link, Resource } from '../../model/resource';
import { hasScheme } from '../../urls/encode';
import type { DocumentWriter } from '../shared/json-format';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, prepareKeys } from '../shared/prepared';
import { linksBesideForms, targetsByRel, type Targets } from '../shared/relations';
import { writeForm } from './forms';
import { MemberNames } from './state';

const KEY = prepareKeys('href', 'rel', 'value', 'title', 'produces');
const NO_RELS: readonly string[] = [];

export const ionWriter: DocumentWriter = {
  root(out, resource, members) {
    const { state, collection, links } = resource;
    const names = new MemberNames(state, false, collection !== undefined);
    const self = links.find(({ rel }) => rel === 'self')?.items[0];
    out.openObject();
    if (self) {
      const name = names.claim('self');
      writeLink(out.add(keyOf(name)), self, [
        ...(name === 'self' ? [] : ['self']),
        ...(collection ? ['collection'] : []),
      ]);
    }
    writeMembers(out, resource, names, members);
    out.closeObject();
  },
  member: (out, member) => writeEmbed(out, member, NO_RELS),
};

/** An embedded resource with an `href` is at the same time the link to that resource. */
function writeEmbed(out: JsonWriter, resource: Resource, rels: readonly string[]): void {
  const { self, state, collection } = resource;
  out.openObject();
  if (self !== undefined) {
    out.add(KEY.href).string(self);
    if (collection || rels.length) out.add(KEY.rel).value(collection ? [...rels, 'collection'] : rels);
  }
  writeMembers(out, resource, new MemberNames(state, self !== undefined, collection !== undefined));
  out.closeObject();
}

function writeMembers(out: JsonWriter, resource: Resource, names: MemberNames, members?: () => void): void {
  const { forms, collection } = resource;
  names.writeState(out);
  for (const targets of targetsByRel(resource, linksBesideForms(resource))) writeTargets(out, targets, names);
  for (const form of forms) writeForm(out.add(keyOf(names.claim(form.name))), form, NO_RELS);
  if (!collection) return;
  out.add(KEY.value).openArray();
  if (members) members();
  else for (const member of collection.members.items) writeEmbed(out, member, NO_RELS);
  out.closeArray();
}

function writeTargets(
  out: JsonWriter,
  { expandedRel, isList, embeds, links }: Targets,
  names: MemberNames,
): void {
  const [embed, link] = [embeds[0], links[0]];
  // Ion has no templates, and only a query can be a form.
  if (!isList && link?.templated && !queryFormOf(expandedRel, link)) return;
  const name = names.claim(expandedRel);
  const rels = isList || name !== expandedRel ? explicitRel(expandedRel) : NO_RELS;
  // With neither an href nor members, an embed would pass for state, so it is wrapped as a value object.
  const isWrapped = isList || (embed !== undefined && embed.self === undefined && !embed.collection);
  out.add(keyOf(name));
  if (isWrapped) out.openObject().add(KEY.value);
  if (isList) out.openArray();
  for (const one of embeds) writeEmbed(out, one, rels);
  for (const one of links) {
    const form = one.templated && queryFormOf(expandedRel, one);
    if (form) writeForm(out, form, rels);
    else if (!one.templated) writeLink(out, one, rels);
  }
  if (isList) out.closeArray();
  if (isWrapped) out.closeObject();
}

/** Ion allows only registered-style names, which compare without case, and URIs in `rel`. */
function explicitRel(rel: string): readonly string[] {
  if (hasScheme(rel)) return [rel];
  return /^[a-z][a-z\d.-]*$/i.test(rel) ? [rel.toLowerCase()] : NO_RELS;
}

function writeLink(out: JsonWriter, { href, attributes }: Link, rels: readonly string[]): void {
  out.openObject().add(KEY.href).string(href);
  if (rels.length) out.add(KEY.rel).value(rels);
  if (attributes?.title !== undefined) out.add(KEY.title).string(attributes.title);
  // In Ion, `type` is a data type. A media type hint belongs in `produces`.
  if (attributes?.type !== undefined) out.add(KEY.produces).value([attributes.type]);
  out.closeObject();
}
