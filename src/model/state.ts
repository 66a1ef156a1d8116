import { types } from 'node:util';
import { isList, isRecord, put, throughToJson, type Json, type JsonObject } from '../values/json';
import { Mistake, within, wrongValue } from '../values/mistake';

const MAX_STATE_DEPTH = 256;

/**
 * State as the plain JSON that `JSON.stringify` would write. Most state is that already and is returned as
 * it is; anything else is copied, so the caller's objects never change.
 */
export function toState(given: unknown): JsonObject {
  if (isRecord(given) && isFlatJson(given)) return given as JsonObject;
  const state = throughToJson(given);
  if (!isRecord(state) || types.isPromise(state) || types.isMap(state) || types.isSet(state)) {
    const hint = isList(state) ? ', such as { items: […] }, or put a list of resources in embedded' : '';
    throw wrongValue(state, `an object${hint}`);
  }
  return copyMembers(state, [given]);
}

/** Whether the object's enumerable members are all that `JSON.stringify` would look at. */
export function isPlainState(state: Record<string, unknown>): boolean {
  return Object.getPrototypeOf(state) === Object.prototype && state.toJSON === undefined;
}

export function isJsonScalar(value: unknown): value is string | number | boolean | null {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value);
}

function isFlatJson(state: Record<string, unknown>): boolean {
  if (!isPlainState(state)) return false;
  for (const key in state) if (!isJsonScalar(state[key])) return false;
  return true;
}

function copyMembers(object: Record<string, unknown>, ancestors: unknown[]): JsonObject {
  const copy: Record<string, Json> = {};
  for (const key of Object.keys(object)) {
    const value = toJson(object[key], key, ancestors);
    if (value !== undefined) put(copy, key, value);
  }
  return copy;
}

function toJson(given: unknown, key: string | number, ancestors: unknown[]): Json | undefined {
  const value = throughToJson(given, String(key));
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      return Number.isFinite(value) ? value : null;
    case 'bigint':
      return String(value);
    case 'object':
      break;
    default:
      return undefined;
  }
  if (value === null) return null;
  if (types.isBoxedPrimitive(value)) return toJson(value.valueOf(), key, ancestors);
  try {
    if (ancestors.includes(given)) throw new Mistake('contains itself. Use a link, or give it a toJSON.');
    if (ancestors.length >= MAX_STATE_DEPTH) {
      throw new Mistake(`is nested more than ${MAX_STATE_DEPTH} levels deep.`, RangeError);
    }
    ancestors.push(given);
    const copy = isList(value)
      ? Array.from(value, (item, index) => toJson(item, index, ancestors) ?? null)
      : copyMembers(value as Record<string, unknown>, ancestors);
    ancestors.pop();
    return copy;
  } catch (error) {
    throw within(error, key);
  }
}
