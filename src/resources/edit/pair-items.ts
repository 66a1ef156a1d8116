import type { Shape } from '../../schema/shape/shape';
import { isDictionary, isList, ownMember, type Members } from '../../values/json';

/**
 * For each item of a sent list, the index of the shown item that it stands for, or `undefined` for a new one. An
 * object is known by its id, else by its content. Its position alone is not enough: the item that replaces another
 * must not inherit that one's id or secrets. Anything but an object is compared with what was in its place.
 */
export function pairItems(
  sent: readonly unknown[],
  shown: readonly unknown[],
  list: Shape | undefined,
): (number | undefined)[] {
  const pairs = sent.map((item, index) => (isDictionary(item) || index >= shown.length ? undefined : index));
  if (!sent.some(isDictionary)) return pairs;
  const taken = new Set(pairs);

  const pairBy = (keyOf: (item: Members, shape: Shape | undefined) => string | undefined) => {
    const keyAt = (item: unknown, index: number) =>
      isDictionary(item) ? keyOf(item, list?.member(index)) : undefined;
    // Each key's indexes are in descending order, so that `pop` gives equal items in their old order.
    const free = new Map<string | undefined, number[]>();
    for (let index = shown.length - 1; index >= 0; index--) {
      const key = taken.has(index) ? undefined : keyAt(shown[index], index);
      if (key !== undefined && !free.get(key)?.push(index)) free.set(key, [index]);
    }
    for (const [index, item] of free.size ? sent.entries() : []) {
      taken.add((pairs[index] ??= free.get(keyAt(item, index))?.pop()));
    }
  };

  const id = idMemberOf(shown, list?.items);
  const idOf = (item: Members) => (id === undefined ? undefined : scalarText(ownMember(item, id)));
  pairBy(idOf);
  pairBy((item, shape) => JSON.stringify(contentOf(item, shape)));
  return pairs;
}

/** The member that tells the items apart: `id`, or a read-only one that differs in each. */
function idMemberOf(items: readonly unknown[], shape: Shape | undefined): string | undefined {
  const readOnly = [...(shape?.properties ?? [])].flatMap(([name, member]) => (member.readOnly ? name : []));
  return ['id', '_id', ...readOnly].find((name) => {
    const ids = new Set(
      items.map((item) => (isDictionary(item) ? scalarText(ownMember(item, name)) : undefined)),
    );
    return ids.size === items.length && !ids.has(undefined);
  });
}

function scalarText(value: unknown): string | undefined {
  return typeof value === 'number' || (typeof value === 'string' && value) ? String(value) : undefined;
}

/** What a client can write of a value, spelt the same whether it comes from a form or from a document. */
function contentOf(value: unknown, shape: Shape | undefined): unknown {
  if (isList(value)) return value.map((item, index) => contentOf(item, shape?.member(index)));
  if (!isDictionary(value)) {
    const text = scalarText(value);
    return text?.replace(/T00:00:00\.000Z$/, '').replace(/\.000Z$/, 'Z') ?? value;
  }
  const isWritable = (name: string) => {
    const member = shape?.member(name);
    return member ? !member.readOnly && !member.secret && !member.takesFiles : !shape?.properties.size;
  };
  const names = Object.keys(value).filter(
    (name) => isWritable(name) && value[name] !== null && value[name] !== '',
  );
  return names.sort().map((name) => [name, contentOf(value[name], shape?.member(name))]);
}
