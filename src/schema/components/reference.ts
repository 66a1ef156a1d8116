import { isList, isRecord, jsonType, ownMember, toList } from '../../values/json';
import type { JsonSchema } from '../schema';
import { mapSubschemas } from '../shape/subschemas';

const PLACE = '#/components/schemas/';

/** Schemas by name, which refer to each other as they would in an OpenAPI document. */
export type NamedSchemas = Readonly<Record<string, JsonSchema>>;

export const referenceTo = (name: string): { $ref: string } => ({ $ref: PLACE + name });

/** The name that a schema refers to, if it does. */
export const componentName = ({ $ref }: JsonSchema): string | undefined =>
  typeof $ref === 'string' && $ref.startsWith(PLACE) ? $ref.slice(PLACE.length) : undefined;

/** Lists a schema and every subschema in it. References are not followed. */
export function nodesOf(schema: JsonSchema): JsonSchema[] {
  const nodes = [schema];
  for (const node of nodes) mapSubschemas(node, (child) => nodes.push(child));
  return nodes;
}

/** Lists a schema and those that describe the same value: through `$ref`, `allOf` and every branch of a union. */
export function variantsOf(schema: unknown, named: NamedSchemas): JsonSchema[] {
  const variants = new Set([schema].filter(isRecord));
  for (const node of variants) {
    const name = componentName(node);
    const inner = [name && ownMember(named, name), node.allOf, node.anyOf, node.oneOf];
    for (const one of inner.flat().filter(isRecord)) variants.add(one);
  }
  return [...variants];
}

/** Whether the schema may allow a value of this JSON type. */
export function mayBe(type: 'null' | 'array' | 'object', schema: unknown, named: NamedSchemas): boolean {
  const allows = (given: unknown, trail: readonly string[]): boolean => {
    if (typeof given !== 'object' || given === null) return given !== false;
    const node = given as JsonSchema;
    const name = componentName(node);
    const listed = 'const' in node ? [node.const] : node.enum;
    const inner = (one: unknown) => allows(one, trail);
    return (
      toList(node.type ?? type).includes(type) &&
      (!isList(listed) || listed.some((value) => jsonType(value) === type)) &&
      (!isList(node.allOf) || node.allOf.every(inner)) &&
      [node.anyOf, node.oneOf].every((branches) => !isList(branches) || branches.some(inner)) &&
      (name === undefined || (!trail.includes(name) && allows(ownMember(named, name), [...trail, name])))
    );
  };
  return allows(schema, []);
}
