import type { Resource } from '../../model/resource';
import type { Formatter, RenderContext } from '../formatter';
import type { ByteWriter } from './byte-writer';

export type Renderer = Required<Pick<Formatter, 'render' | 'renderBytes'>>;

/** `render` and `renderBytes` from one function. */
export function renderer(write: (resource: Resource, context: RenderContext) => ByteWriter): Renderer {
  const render: Formatter['render'] = (resource, context) => write(resource, context).toText();
  return {
    render,
    renderBytes(resource, context) {
      // A formatter that was made from this one, with a `render` of its own, must not be bypassed.
      return this.render === render ? write(resource, context).toBytes() : undefined;
    },
  };
}
