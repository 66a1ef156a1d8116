import { isRecord, ownMember, toList } from '../../values/json';
import { memoByObject } from '../../values/memo';
import type { JsonSchema } from '../schema';
import type { References } from '../shape/references';

const asRecord = (value: unknown) => (isRecord(value) ? value : {});

const patternsOf = memoByObject((node: JsonSchema) =>
  Object.entries(asRecord(node.patternProperties)).map(([key, schema]) => ({
    pattern: new RegExp(key, 'u'),
    schema,
  })),
);

const declares = (node: JsonSchema, name: string) =>
  ownMember(asRecord(node.properties), name) !== undefined ||
  patternsOf(node).some(({ pattern }) => pattern.test(name));

/** Pairs each member's name with each subschema of `node` that applies to it, `additionalProperties` first. */
export function* memberSchemas(
  node: JsonSchema,
  names: readonly string[],
  references: References,
): Iterable<[string, unknown]> {
  const { additionalProperties, unevaluatedProperties } = node;
  if (additionalProperties !== undefined) {
    for (const name of names) if (!declares(node, name)) yield [name, additionalProperties];
  }
  const given = new Set(names);
  yield* Object.entries(asRecord(node.properties)).filter(([name]) => given.has(name));
  for (const { pattern, schema } of patternsOf(node)) {
    for (const name of names) if (pattern.test(name)) yield [name, schema];
  }
  if (unevaluatedProperties === undefined) return;
  const parts = partsInPlace(node, references);
  const takesAll = (part: JsonSchema) =>
    part.additionalProperties !== undefined || (part !== node && part.unevaluatedProperties !== undefined);
  if (parts.some(takesAll)) return;
  for (const name of names) {
    if (!parts.some((part) => declares(part, name))) yield [name, unevaluatedProperties];
  }
}

/** Every schema that may apply to the same value as `node`, whichever branches it takes. */
function partsInPlace(node: JsonSchema, references: References): JsonSchema[] {
  const parts = new Set([node]);
  for (const part of parts) {
    const inner = [
      typeof part.$ref === 'string' && references.follow(part, part.$ref),
      ...[part.allOf, part.anyOf, part.oneOf, part.if, part.then, part.else].flatMap(toList),
      ...Object.values(asRecord(part.dependentSchemas)),
    ];
    for (const one of inner.filter(isRecord)) parts.add(one);
  }
  return [...parts];
}
