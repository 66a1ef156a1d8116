import { DeferredList, type Surroundings } from '../../model/deferred';
import type { Relation, Resource } from '../../model/resource';
import type { DirectWriter } from './direct';
import type { DocumentStream, Formatter, RenderContext } from '../formatter';
import { JsonWriter } from './json-writer';
import { jsonRenderer } from './render-bytes';

/** Writes the resources of one document. */
export interface DocumentWriter {
  /** `members`, when given, writes a collection's members in their place, which must be last in its array. */
  root(out: JsonWriter, resource: Resource, members?: () => void): void;
  member(out: JsonWriter, member: Resource, collection: Resource): void;
}

/** No JSON text has this character in it. */
const GAP = '\0';

/** `render` and `stream` from one writer, so that the two cannot disagree. */
export function jsonFormat(
  writerFor: (context: RenderContext) => DocumentWriter,
): Required<Pick<Formatter, 'render' | 'stream'>> {
  return {
    render: jsonRenderer((out, resource, context) => writerFor(context).root(out, resource)),
    stream: (collection, context) => stream(collection, writerFor(context)),
  };
}

/** Visits a relation's resources, without keeping those of a long list, and through a fast path if given one. */
export function forEachItem(
  relation: Relation<Resource>,
  visit: (resource: Resource) => void,
  directWriter?: (surroundings: Surroundings) => DirectWriter,
): void {
  if (relation instanceof DeferredList) {
    const direct = directWriter?.(relation.surroundings);
    relation.forEach(visit, direct && ((given) => direct.write(given)));
  } else {
    for (const item of relation.items) visit(item);
  }
}

function stream(collection: Resource, writer: DocumentWriter): DocumentStream {
  const halves = () => JsonWriter.text((out) => writer.root(out, collection, () => out.json(GAP))).split(GAP);
  const [before = ''] = halves();
  let needsComma = before.endsWith(',');
  return {
    start: needsComma ? before.slice(0, -1) : before,
    member(member) {
      const text = JsonWriter.text((out) => writer.member(out, member, collection));
      const separator = needsComma ? ',' : '';
      needsComma = true;
      return separator + text;
    },
    // Written afresh, since it may depend on the members, as HAL's CURIEs do.
    end: () => halves()[1] ?? '',
  };
}
