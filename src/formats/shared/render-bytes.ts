import type { Resource } from '../../model/resource';
import { show } from '../../values/mistake';
import type { Formatter, RenderContext } from '../formatter';
import { JsonWriter } from './json-writer';

type Write = (out: JsonWriter, resource: Resource, context: RenderContext) => void;

/** By `render` function rather than by formatter, so that one which replaces `render` is not bypassed. */
const writes = new WeakMap<Formatter['render'], Write>();

/** A formatter's `render`, for which `renderBytes` can skip the string. */
export function jsonRenderer(write: Write): Formatter['render'] {
  const render: Formatter['render'] = (resource, context) =>
    JsonWriter.text((out) => write(out, resource, context));
  writes.set(render, write);
  return render;
}

export function renderBytes(formatter: Formatter, resource: Resource, context: RenderContext): Buffer {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only a key
  const write = writes.get(formatter.render);
  if (write) return JsonWriter.bytes((out) => write(out, resource, context));
  const text: unknown = formatter.render(resource, context);
  if (typeof text !== 'string') {
    throw new TypeError(
      `res.hal: the formatter for ${context.mediaType} gave ${show(text)}. Return a string.`,
    );
  }
  // Text that is all ASCII is copied rather than encoded.
  return Buffer.from(text, Buffer.byteLength(text) === text.length ? 'latin1' : 'utf8');
}
