import { randomUUID } from 'node:crypto';
import type { Resource } from '../model/resource';
import type { DocumentStream } from './formatter';

/**
 * Streams a format that builds its document as an object. `document` must put the members it is given last
 * in their array; it is called with a marker, and its text is cut there.
 */
export function streamJson(
  document: (members: unknown[]) => unknown,
  toMember: (member: Resource) => unknown,
): DocumentStream {
  const marker = randomUUID();
  const [before = '', after = ''] = JSON.stringify(document([marker])).split(`"${marker}"`);
  let needsComma = before.endsWith(',');
  return {
    start: needsComma ? before.slice(0, -1) : before,
    member(member) {
      const text = (needsComma ? ',' : '') + JSON.stringify(toMember(member));
      needsComma = true;
      return text;
    },
    end: () => after,
  };
}
