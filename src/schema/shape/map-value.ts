import { isDictionary, isList, put } from '../../values/json';
import { byBranch } from './branches';
import type { Shape } from './shape';

/**
 * Replaces the scalars that a shape describes. A list or an object is copied only if something in it changes.
 */
export function mapScalars(
  value: unknown,
  shape: Shape | undefined,
  replace: (scalar: unknown, shape: Shape) => unknown,
): unknown {
  if (!shape) return value;
  if (typeof value !== 'object' || value === null) return replace(value, shape);
  if (isList(value)) {
    let items: unknown[] | undefined;
    for (let index = 0; index < value.length; index++) {
      const item = mapScalars(value[index], shape.member(index), replace);
      if (item !== value[index]) (items ??= [...value])[index] = item;
    }
    return items ?? value;
  }
  if (!isDictionary(value)) return value;
  let members: Record<string, unknown> | undefined;
  const branch = byBranch(value, shape);
  for (const name in value) {
    const member = mapScalars(value[name], branch.member(name), replace);
    if (member !== value[name]) put((members ??= { ...value }), name, member);
  }
  return members ?? value;
}
