import type { Resource } from '../../model/resource';
import type { DocumentStream, Formatter, RenderContext } from '../formatter';
import { JsonWriter } from './json-writer';

/** Writes the resources of one document. */
export interface DocumentWriter {
  /** `members`, when given, writes a collection's members in their place, which must be last in its array. */
  root(out: JsonWriter, resource: Resource, members?: () => void): void;
  member(out: JsonWriter, member: Resource, collection: Resource): void;
}

/** No JSON text has this character in it. */
const GAP = '\0';

/** `render` and `renderBytes` from one function. */
export function jsonRenderer(
  write: (out: JsonWriter, resource: Resource, context: RenderContext) => void,
): Required<Pick<Formatter, 'render' | 'renderBytes'>> {
  const render: Formatter['render'] = (resource, context) =>
    JsonWriter.text((out) => write(out, resource, context));
  return {
    render,
    renderBytes(resource, context) {
      // A formatter that was made from this one, with a `render` of its own, must not be bypassed.
      return this.render === render ? JsonWriter.bytes((out) => write(out, resource, context)) : undefined;
    },
  };
}

/** Those and `stream` from one writer, so that they cannot disagree. */
export function jsonFormat(
  writerFor: (context: RenderContext) => DocumentWriter,
): Required<Pick<Formatter, 'render' | 'renderBytes' | 'stream'>> {
  return {
    ...jsonRenderer((out, resource, context) => writerFor(context).root(out, resource)),
    stream: (collection, context) => stream(collection, writerFor(context)),
  };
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
