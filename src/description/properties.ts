import { partsOf, type Components, type Origin } from '../schema/components/components';
import { pascalCase } from '../schema/components/names';
import type { JsonSchema } from '../schema/schema';
import { propertyNodes, requiredNames } from '../schema/shape/parts';

/** Copies the schema of one top-level property, with its `$ref`s pointed at named components. */
export function copyProperty(
  components: Components,
  origin: Origin,
  name: string,
  owner: string,
): JsonSchema {
  const nodes = propertyNodes(rootParts(origin), name);
  return components.copy(nodes.length > 1 ? { allOf: nodes } : nodes[0], origin, owner + pascalCase(name));
}

export const isRequired = (origin: Origin, name: string): boolean =>
  requiredNames(rootParts(origin)).includes(name);

const rootParts = ({ root }: Origin) => partsOf(root).of([root]);
