import type { Formatter } from '../formatter';
import { documentStart, embed, END, members } from './elements';

/** HAL in XML, by draft-michaud-xml-hal-02. It is only written: a request's body cannot be in it. */
export function halXml(): Formatter {
  return {
    mediaTypes: ['application/hal+xml'],
    render: (resource) => documentStart(resource) + members(resource) + END,
    stream(resource) {
      const rel = resource.collection?.members.expandedRel ?? 'item';
      return { start: documentStart(resource), member: (member) => embed(rel, member), end: () => END };
    },
  };
}
