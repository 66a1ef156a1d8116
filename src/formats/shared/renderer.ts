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
      // A user may spread this formatter and replace `render`. Giving `undefined` then makes that `render` run.
      return this.render === render ? write(resource, context).toBytes() : undefined;
    },
  };
}
