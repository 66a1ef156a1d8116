import type { Request } from 'express';
import type { Formatter, RenderContext } from '../../formats/formatter';
import type { Resource } from '../../model/resource';
import { show } from '../../values/usage-error';
import { layoutFor } from './json-settings';

/** The body of a response. */
export function render(
  req: Request,
  formatter: Formatter,
  resource: Resource,
  context: RenderContext,
): Buffer {
  const layout = layoutFor(req, context.mediaType);
  const bytes: unknown = layout ? undefined : formatter.renderBytes?.(resource, context);
  if (Buffer.isBuffer(bytes)) return bytes;
  if (ArrayBuffer.isView(bytes)) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes !== undefined) throw wrongResult(bytes, context, 'a Uint8Array or undefined from renderBytes');
  const rendered: unknown = formatter.render(resource, context);
  if (typeof rendered !== 'string') throw wrongResult(rendered, context, 'a string');
  const text = layout ? layout.apply(rendered) : rendered;
  const body = Buffer.allocUnsafe(Buffer.byteLength(text));
  // Text that is all ASCII is copied rather than encoded.
  body.write(text, body.length === text.length ? 'latin1' : 'utf8');
  return body;
}

function wrongResult(result: unknown, { mediaType }: RenderContext, expected: string): TypeError {
  return new TypeError(`res.hal: the formatter for ${mediaType} gave ${show(result)}. Return ${expected}.`);
}
