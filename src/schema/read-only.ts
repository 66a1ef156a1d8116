import { isList, isRecord } from '../values/json';
import { keyword, Parts, propertyNodes } from './parts';
import type { JsonSchema } from './schema';

/**
 * A copy of the schema that requires no read-only property. Such a property is always there in a response,
 * and never in a submission once it has been dropped.
 */
export function withoutRequiredReadOnly(schema: JsonSchema): JsonSchema {
  const copy = JSON.parse(JSON.stringify(schema)) as JsonSchema;
  const parts = new Parts(copy);
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return;
    if (isRecord(node)) {
      const siblings = parts.of([node]);
      const isWritable = (name: unknown) =>
        !keyword(parts.of(propertyNodes(siblings, String(name))), 'readOnly').includes(true);
      for (const part of siblings as Record<string, unknown>[]) {
        if (isList(part.required)) part.required = part.required.filter(isWritable);
      }
    }
    Object.values(node).forEach(visit);
  };
  visit(copy);
  return copy;
}
