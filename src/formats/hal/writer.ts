import type { Resource } from '../../model/resource';
import type { RenderContext } from '../formatter';
import type { DocumentWriter } from '../shared/json-format';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, prepareKey } from '../shared/prepared';
import { withCuries, writeLinks } from './links';
import { stateKey } from './state';
import { writeTemplates } from './templates';

const EMBEDDED = prepareKey('_embedded');

export class HalWriter implements DocumentWriter {
  constructor(
    private readonly context: RenderContext,
    private readonly hasForms: boolean,
  ) {}

  root(out: JsonWriter, resource: Resource, members?: () => void): void {
    const { links, state, collection } = resource;
    out.openObject();
    // Which CURIEs a stream uses is known only once its members have been written.
    if (collection) this.#embedded(out, resource, members);
    writeLinks(out, withCuries(links, this.context.curies));
    out.members(state, stateKey);
    if (!collection) this.#embedded(out, resource);
    this.#templates(out, resource);
    out.closeObject();
  }

  member(out: JsonWriter, member: Resource): void {
    writeLinks(out.openObject(), member.links);
    out.members(member.state, stateKey);
    this.#embedded(out, member);
    this.#templates(out, member);
    out.closeObject();
  }

  #embedded(out: JsonWriter, { embedded, collection }: Resource, members?: () => void): void {
    if (!embedded.length) return;
    out.add(EMBEDDED).openObject();
    for (const relation of embedded) {
      out.add(keyOf(relation.rel));
      if (relation.isList) out.openArray();
      if (members && relation === collection?.members) members();
      else for (const item of relation.items) this.member(out, item);
      if (relation.isList) out.closeArray();
    }
    out.closeObject();
  }

  /** HAL-FORMS has no way to say "no forms", and forbids an empty `_templates`, so it is left out. */
  #templates(out: JsonWriter, { forms }: Resource): void {
    if (this.hasForms && forms.length) writeTemplates(out, forms);
  }
}
