import { types } from 'node:util';
import { dateToJson } from '../values/dates';
import {
  isList,
  isRecord,
  put,
  throughToJson,
  type Json,
  type JsonObject,
  type Members,
} from '../values/json';
import { UsageError, within, wrongValue } from '../values/usage-error';
import { alignAliases } from './aliases';

const MAX_STATE_DEPTH = 256;

/** The second argument of `JSON.stringify`: a function, or the only keys to keep. */
export type Replacer = ((this: unknown, key: string, value: unknown) => unknown) | readonly string[];

/** An object or list on the way down from the state, as it was before its `toJSON`. */
interface Level {
  readonly given: unknown;
  readonly parent: Level | undefined;
  readonly depth: number;
}

/**
 * Turns state into the plain JSON that `JSON.stringify` would write. The caller's objects never change: one
 * that is plain JSON already is used as it is, and any other is copied.
 */
export class StateConverter {
  constructor(
    private readonly replacer?: Replacer,
    /** For state that may change before it is written, and so is copied whole. */
    private readonly alwaysCopies = false,
  ) {}

  get hasReplacer(): boolean {
    return this.replacer !== undefined;
  }

  /** The same, but keeping nothing of the caller's. */
  copying(): StateConverter {
    return new StateConverter(this.replacer, true);
  }

  convert(given: unknown): JsonObject {
    let state = throughToJson(given);
    if (typeof this.replacer === 'function' && isRecord(state)) {
      state = this.replacer.call({ '': given }, '', state) ?? {};
    }
    if (!isRecord(state) || (state.constructor !== Object && hidesContent(state))) {
      const hint = isList(state) ? ', such as { items: […] }, or put a list of resources in embedded' : '';
      throw wrongValue(state, `an object${hint}`);
    }
    const converted = this.#object(state, { given, parent: undefined, depth: 1 });
    return this.replacer ? alignAliases(given, converted) : converted;
  }

  #object(object: Members, level: Level): JsonObject {
    const { replacer } = this;
    if (isList(replacer)) return this.#listed(object, replacer, level);
    const isReusable = !this.alwaysCopies && !replacer && object.constructor === Object;
    let copy = isReusable ? undefined : { ...object };
    let hasGaps = false;
    const members = copy ?? object;
    for (const key in members) {
      // Unlike Object.hasOwn, this spelling costs nothing inside for…in.
      if (!Object.prototype.hasOwnProperty.call(members, key)) {
        copy ??= { ...object };
        break;
      }
      const given = members[key];
      if (!replacer && isScalar(given)) continue;
      const value = this.#value(given, key, object, level);
      if (value === undefined) hasGaps = true;
      if (value !== given) (copy ??= { ...object })[key] = value;
    }
    return (hasGaps ? withoutGaps(copy ?? object) : (copy ?? object)) as JsonObject;
  }

  #listed(object: Members, keys: readonly string[], level: Level): JsonObject {
    const copy: Record<string, Json> = {};
    for (const key of keys) {
      const value = this.#value(object[key], key, object, level);
      if (value !== undefined) put(copy, key, value);
    }
    return copy;
  }

  #list(list: readonly unknown[], level: Level): readonly Json[] {
    const { replacer } = this;
    let copy: Json[] | undefined = this.alwaysCopies || list.constructor !== Array ? [] : undefined;
    for (let index = 0; index < list.length; index++) {
      const given = list[index];
      const value = !replacer && isScalar(given) ? given : (this.#value(given, index, list, level) ?? null);
      if (value !== given) copy ??= list.slice(0, index) as Json[];
      copy?.push(value);
    }
    return copy ?? (list as Json[]);
  }

  #value(given: unknown, key: string | number, holder: object, parent: Level): Json | undefined {
    const name = typeof key === 'string' ? key : String(key);
    let value = given instanceof Date ? dateToJson(given, name) : throughToJson(given, name);
    if (typeof this.replacer === 'function') value = this.replacer.call(holder, name, value);
    if (typeof value !== 'object' || value === null) return toScalar(value);
    if (!isList(value) && value.constructor !== Object && types.isBoxedPrimitive(value)) {
      return toScalar(value.valueOf());
    }
    try {
      const level = levelBelow(parent, given);
      return isList(value) ? this.#list(value, level) : this.#object(value as Members, level);
    } catch (error) {
      throw within(error, key);
    }
  }
}

/** For state that is no resource's, such as a problem's members. It shares nothing with what was given. */
export function toState(given: unknown): JsonObject {
  return new StateConverter(undefined, true).convert(given);
}

function levelBelow(parent: Level, given: unknown): Level {
  for (let level: Level | undefined = parent; level; level = level.parent) {
    if (level.given === given) throw new UsageError('contains itself. Use a link, or give it a toJSON.');
  }
  if (parent.depth >= MAX_STATE_DEPTH) {
    throw new UsageError(`is nested more than ${MAX_STATE_DEPTH} levels deep.`, RangeError);
  }
  return { given, parent, depth: parent.depth + 1 };
}

function isScalar(value: unknown): value is string | number | boolean | null {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value);
}

function toScalar(value: unknown): Json | undefined {
  if (isScalar(value)) return value;
  if (typeof value === 'bigint') return String(value);
  return typeof value === 'number' ? null : undefined;
}

function hidesContent(object: object): boolean {
  return types.isPromise(object) || types.isMap(object) || types.isSet(object);
}

/** A new object, since `delete` would make this one slow to read. */
function withoutGaps(object: Members): Members {
  const copy: Members = {};
  for (const key of Object.keys(object)) if (object[key] !== undefined) put(copy, key, object[key]);
  return copy;
}
