import { DeferredList } from '../../model/deferred';
import type { Relation, Resource } from '../../model/resource';
import type { RenderContext } from '../formatter';
import { forEachItem, type DocumentWriter } from '../shared/json-format';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, prepareKey } from '../shared/prepared';
import { HalDirectWriter } from './direct';
import { withCuries, writeLinks } from './links';
import { writeState } from './state';
import { writeTemplates } from './templates';

const EMBEDDED = prepareKey('_embedded');

export class HalWriter implements DocumentWriter {
  constructor(
    private readonly context: RenderContext,
    private readonly hasForms: boolean,
  ) {}

  root(out: JsonWriter, resource: Resource, members?: () => void): void {
    const { links, embedded, collection } = resource;
    // Which CURIEs a stream or a long list uses is known only once it has been written.
    const embedsFirst =
      collection !== undefined || embedded.some((relation) => relation instanceof DeferredList);
    out.openObject();
    if (embedsFirst) this.#rootEmbedded(out, resource, members);
    this.#members(out, resource, withCuries(links, this.context.curies), embedsFirst ? [] : embedded);
    out.closeObject();
  }

  member(out: JsonWriter, member: Resource): void {
    this.#members(out.openObject(), member, member.links, member.embedded);
    out.closeObject();
  }

  #members(
    out: JsonWriter,
    { state, forms }: Resource,
    links: Resource['links'],
    embedded: Resource['embedded'],
  ) {
    if (links.length) writeLinks(out, links);
    writeState(out, state);
    if (embedded.length) {
      out.add(EMBEDDED).openObject();
      for (const relation of embedded) this.#relation(out, relation);
      out.closeObject();
    }
    // HAL-FORMS has no way to say "no forms", and forbids an empty `_templates`, so it is left out.
    if (this.hasForms && forms.length) writeTemplates(out, forms);
  }

  #relation(out: JsonWriter, { rel, isList, items }: Relation<Resource>): void {
    out.add(keyOf(rel));
    if (isList) out.openArray();
    for (const item of items) this.member(out, item);
    if (isList) out.closeArray();
  }

  #rootEmbedded(out: JsonWriter, { embedded, collection }: Resource, members?: () => void): void {
    out.add(EMBEDDED).openObject();
    for (const relation of embedded) {
      out.add(keyOf(relation.rel));
      if (relation.isList) out.openArray();
      if (members && relation === collection?.members) members();
      else {
        forEachItem(
          relation,
          (item) => this.member(out, item),
          (around) => new HalDirectWriter(out, around),
        );
      }
      if (relation.isList) out.closeArray();
    }
    out.closeObject();
  }
}
