import { isList, isRecord, ownMember, put } from '../../values/json';
import { blankIsNull } from './blanks';
import type { Conversion } from './conversion';
import type { Shape } from '../shape/shape';

/** Moves `address.city` into `address`, as the formats that have no nested fields name it. */
export function nestDottedNames(
  input: Record<string, unknown>,
  shape: Shape,
  partial: boolean,
  walk: Conversion,
): Record<string, unknown> {
  const result = { ...input };
  const names = Object.keys(input).filter((name) => name.includes('.') && !shape.properties.has(name));
  for (const [parent, member] of names.length ? shape.properties : []) {
    if (!member.types.includes('object')) continue;
    const dotted = names.filter((name) => name.startsWith(`${parent}.`) && Object.hasOwn(result, name));
    if (!dotted.length) continue;
    const given = ownMember(result, parent);
    const existing = isNothing(given) ? {} : (given ?? {});
    if (!isRecord(existing)) {
      walk.givenTwice(parent);
      continue;
    }
    const nested = { ...existing };
    for (const name of dotted) {
      const child = name.slice(parent.length + 1);
      if (child === '__proto__') continue;
      if (Object.hasOwn(nested, child) && nested[child] !== result[name]) walk.givenTwice(parent, child);
      nested[child] = result[name];
      Reflect.deleteProperty(result, name);
    }
    // A group of controls that were all left empty is no object. In a PATCH, empty text clears.
    const isUntouched = !partial && Object.values(nested).every(isNothing);
    const isRequired = shape.requires(parent);
    const isNull = isUntouched && blankIsNull(member, isRequired, walk.hadValue(parent));
    if (isUntouched && !isNull && !isRequired) Reflect.deleteProperty(result, parent);
    else put(result, parent, isNull ? null : nested);
  }
  return result;
}

const isNothing = (value: unknown) => value === '' || (isList(value) && !value.length);
