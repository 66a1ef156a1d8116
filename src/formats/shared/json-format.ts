import type { Resource } from '../../model/resource';
import type { DocumentStream, Formatter, RenderContext } from '../formatter';
import { JsonWriter } from './json-writer';
import { Prepared } from './prepared';
import { renderer, type Renderer } from './renderer';

/** Writes the resources of one document. */
export interface DocumentWriter {
  /**
   * Writes the top resource. For a stream, `members` is called where a collection's members go, which must be the end
   * of their array.
   */
  root(out: JsonWriter, resource: Resource, members?: () => void): void;
  member(out: JsonWriter, member: Resource, collection: Resource): void;
}

/** Marks where a stream's members go. JSON text never has this character unescaped. */
const GAP = '\0';
const GAP_AS_VALUE = new Prepared(`${GAP},`);

/** Makes a format's `render` and `stream` from one writer, so that the two give the same document. */
export function jsonFormat(
  writerFor: (context: RenderContext) => DocumentWriter,
): Renderer & Required<Pick<Formatter, 'stream'>> {
  return {
    ...renderer((resource, context) => JsonWriter.of((out) => writerFor(context).root(out, resource))),
    stream: (collection, context) => stream(collection, writerFor(context)),
  };
}

function stream(collection: Resource, writer: DocumentWriter): DocumentStream {
  const halves = () =>
    JsonWriter.of((out) => writer.root(out, collection, () => out.add(GAP_AS_VALUE)))
      .toText()
      .split(GAP);
  const [before = ''] = halves();
  let needsComma = before.endsWith(',');
  return {
    start: needsComma ? before.slice(0, -1) : before,
    member(member) {
      const text = JsonWriter.of((out) => writer.member(out, member, collection)).toText();
      const separator = needsComma ? ',' : '';
      needsComma = true;
      return separator + text;
    },
    // The end is written again after the members, since it may depend on them, as HAL's CURIEs do.
    end: () => halves()[1] ?? '',
  };
}
