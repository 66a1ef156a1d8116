import { isDeepStrictEqual } from 'node:util';
import type { Shape } from '../../schema/shape/shape';
import { copyOf, isPlainObject } from '../../values/copy';
import {
  isDictionary,
  isList,
  ownMember,
  put,
  throughToJson,
  valueAt,
  type Members,
} from '../../values/json';
import type { Comparison } from './compare';
import type { Stored } from './shown';

/**
 * The schema's output for one value, with each part that the client did not change as it is stored. This undoes
 * defaults and transforms there, and brings back what the schema never saw: ids, secrets and unknown members.
 */
export function restore(
  comparison: Comparison,
  output: unknown,
  stored: Stored,
  shape: Shape | undefined,
): unknown {
  const { isChanged, value, members, items } = comparison;
  if (!isChanged && stored.isOwn) return asStored(stored.value, value, output);
  const old = throughToJson(stored.value);
  const inner = (step: string | number): Stored => ({ value: valueAt(old, [step]), isOwn: stored.isOwn });

  if (isList(output) && isList(old) && isList(value) && (items || !isChanged) && isInOrder(output, value)) {
    return output.map((item, index) => {
      const pair = items ? items[index] : ([{ isChanged, value: value[index] }, index] as const);
      return pair && isDictionary(value[index])
        ? restore(pair[0], item, inner(pair[1]), shape?.member(index))
        : item;
    });
  }
  if (!isPlainObject(output) || !isDictionary(old) || !isDictionary(value) || (isChanged && !members)) {
    return output;
  }

  const result: Members = {};
  for (const name of new Set([...Object.keys(output), ...Object.keys(old)])) {
    const member = shape?.member(name);
    const part = members?.get(name) ?? { isChanged: false, value: ownMember(value, name) };
    const wasDropped = !Object.hasOwn(output, name);
    // The schema drops a read-only member, and may strip one that it does not name, whatever the client sent.
    const isOutOfReach = wasDropped && (member ? member.readOnly : Boolean(shape?.properties.size));
    const isDerived = !member && !wasDropped && part.value === undefined;
    let kept: unknown;
    if (isDerived) kept = output[name];
    else if (isOutOfReach || (!part.isChanged && part.value === undefined)) {
      kept = belongs(name, comparison, shape) ? copyOf(ownMember(old, name)) : undefined;
      // In a union's new branch, a member that was never stored gets its default.
      if (comparison.branch && kept === undefined) kept = ownMember(output, name);
    } else if (!wasDropped) kept = restore(part, output[name], inner(name), member);
    if (kept !== undefined) put(result, name, kept);
  }
  return result;
}

/** False for a member of the branch that a union has left. */
function belongs(name: string, { branch }: Comparison, union: Shape | undefined): boolean {
  return !branch || branch.member(name) !== undefined || union?.common.properties.has(name) === true;
}

/**
 * A copy of the row's own value, in the types that the handler expects. A Date is text where the schema gives text,
 * for example. `validated` is the JSON that the schema was given, and `output` what it made of that.
 */
function asStored(stored: unknown, validated: unknown, output: unknown): unknown {
  if (stored === null || stored === undefined || output === null || output === undefined) {
    return copyOf(stored);
  }
  const plain = throughToJson(stored);
  const inner = (member: unknown, step: string | number) =>
    asStored(member, valueAt(validated, [step]), valueAt(output, [step]));
  if (isList(plain) && isList(output)) {
    return isList(validated) && isInOrder(output, validated) ? plain.map(inner) : copyOf(plain);
  }
  if (isPlainObject(plain) && isPlainObject(output)) {
    return Object.fromEntries(Object.entries(plain).map(([name, member]) => [name, inner(member, name)]));
  }
  if (kindOf(stored) === kindOf(output)) return copyOf(stored);
  // A Date is a timestamp in the state, which a date field has cut to its day.
  if (typeof output === 'string' && validated === `${output}T00:00:00.000Z`) return output;
  if (kindOf(validated) === kindOf(output)) return validated;
  // A numeric column that the driver gives as text, such as "12.50", under a field that is a number.
  const isNumeral =
    typeof output === 'number' && typeof validated === 'string' && /^-?[\d.]+$/.test(validated);
  return isNumeral ? Number(validated) : output;
}

const kindOf = (value: unknown): unknown => (typeof value === 'object' ? value?.constructor : typeof value);

/** False if a transform has sorted or filtered the list, so that its items no longer line up with those sent. */
function isInOrder(output: readonly unknown[], sent: readonly unknown[]): boolean {
  if (output.length !== sent.length) return false;
  if (!sent.some(isDictionary)) return true;
  const keysOf = (item: unknown) =>
    Object.entries(isDictionary(item) ? item : {}).flatMap(([name, value]) =>
      typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
        ? `${name}=${String(value)}`
        : [],
    );
  const sentKeys = sent.map((item) => new Set(keysOf(item)));
  const sentAt = new Map(sentKeys.flatMap((keys, index) => Array.from(keys, (key) => [key, index] as const)));
  return output.every((item, index) => {
    if (isDeepStrictEqual(item, sent[index])) return true;
    const keys = keysOf(item);
    const likeness = (at: number) => keys.filter((key) => sentKeys[at]?.has(key)).length;
    const own = likeness(index);
    return keys.every((key) => sentKeys[index]?.has(key) || likeness(sentAt.get(key) ?? index) <= own);
  });
}
