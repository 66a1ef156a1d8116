import type { Relation, Resource, ResourceForm } from '../../model/resource';
import type { Curie } from '../../urls/curies';
import type { DocumentStream } from '../formatter';
import { keyText } from '../json-text';
import { withCuries, writeLinks } from './links';
import { writeState } from './state';

const NO_CURIES: readonly Curie[] = [];

/** Writes HAL straight to text, which is faster than building a document and calling `JSON.stringify`. */
export class HalWriter {
  constructor(private readonly writeTemplates?: (forms: readonly ResourceForm[]) => string) {}

  resource(resource: Resource, curies = NO_CURIES): string {
    if (resource.collection) {
      const stream = this.stream(resource, curies);
      let text = stream.start;
      for (const member of resource.collection.members.items) text += stream.member(member);
      return text + stream.end();
    }
    const links = writeLinks(withCuries(resource.links, curies));
    let rest = writeState(resource.state);
    if (resource.embedded.length) rest += `,"_embedded":{${this.#relations(resource.embedded)}}`;
    rest += this.#templates(resource);
    return `{${links ? links + rest : rest.slice(1)}}`;
  }

  /** The members come first, because the CURIEs that they use are not known until they have all been seen. */
  stream(resource: Resource, curies: readonly Curie[]): DocumentStream {
    const rel = resource.collection?.rel ?? 'item';
    const others = this.#relations(resource.embedded.filter((relation) => relation.rel !== rel));
    let separator = '';
    return {
      start: `{"_embedded":{${others && `${others},`}${keyText(rel)}[`,
      member: (member) => {
        const text = separator + this.resource(member);
        separator = ',';
        return text;
      },
      end: () => {
        const links = writeLinks(withCuries(resource.links, curies));
        return `]}${links && `,${links}`}${writeState(resource.state)}${this.#templates(resource)}}`;
      },
    };
  }

  #relations(relations: readonly Relation<Resource>[]): string {
    let text = '';
    for (const { rel, isList, items } of relations) {
      let resources = '';
      for (const item of items) resources += resources ? `,${this.resource(item)}` : this.resource(item);
      text += (text ? ',' : '') + keyText(rel) + (isList ? `[${resources}]` : resources);
    }
    return text;
  }

  /** HAL-FORMS has no valid way to say "no forms", and an empty `_templates` is forbidden, so it is left out. */
  #templates({ forms }: Resource): string {
    return this.writeTemplates && forms.length ? `,"_templates":${this.writeTemplates(forms)}` : '';
  }
}
