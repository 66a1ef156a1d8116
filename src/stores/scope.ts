import { isDate } from 'node:util/types';
import { isList, isRecord, put, toList, type Members } from '../values/json';
import { explained, UsageError, within, wrongValue } from '../values/usage-error';
import { findColumn, namesOf } from './columns';
import { isDecimalObject } from './convert';
import type { Filter, Store } from './store';

export interface Scope {
  readonly where: readonly Filter[];
  /** The single values, which an insert writes. */
  readonly values: Members;
}

/** A store with no columns yet, such as a `memoryStore` of no rows, cannot tell: that gives `undefined`. */
export function hasProperty(store: Store, property: string): boolean | undefined {
  if (findColumn(store, property)) return true;
  return store.schemaless && !Object.keys(store.columns).length ? undefined : false;
}

/** Reads what a router's `scope` gave. Whatever could be taken for "no condition" by mistake is a `TypeError`. */
export function readScope(store: Store, given: unknown): Scope {
  return explained('resourceRouter: scope', 'the result', () => {
    if (!isPlain(given)) {
      if (given !== undefined && store.isNative?.(given)) return { where: [{ native: given }], values: {} };
      throw wrongValue(given, 'an object of the values that a row must have, or {} for every row');
    }
    refuseUndefined(given);
    const where: Filter[] = [];
    const values: Members = {};
    // Prisma's conditions are plain objects too, so `{ tenantId: 1, OR: [...] }` is partly ours and partly native.
    let native: Members | undefined;
    for (const [property, value] of Object.entries(given)) {
      const isKnown = hasProperty(store, property) !== false;
      if (isKnown && toList(value).every(isScalar)) {
        where.push(isList(value) ? { property, operator: 'in', value } : { property, operator: 'eq', value });
        if (!isList(value) && !findColumn(store, property)?.array) put(values, property, value);
      } else if (store.isNative?.({ [property]: value })) {
        put((native ??= {}), property, value);
      } else {
        const unknown = new UsageError(`is not a column of the store. Use ${namesOf(store)}.`);
        throw within(isKnown ? wrongValue(value, 'a value, a list of values or null') : unknown, property);
      }
    }
    if (native) where.push({ native });
    return { where, values };
  });
}

/** An object literal, from any realm. An instance of a class may keep its members where `Object.entries` misses them. */
function isPlain(value: unknown): value is Members {
  if (!isRecord(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (Object.getOwnPropertySymbols(value).length) return false;
  return (
    prototype === null ||
    (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, 'isPrototypeOf'))
  );
}

function isScalar(value: unknown): boolean {
  if (typeof value !== 'object') return typeof value !== 'function' && typeof value !== 'symbol';
  return value === null || isDate(value) || value instanceof Uint8Array || isDecimalObject(value);
}

function refuseUndefined(value: unknown): void {
  if (value === undefined) {
    throw new UsageError('is undefined, which could match every row. Give a value, null, or [] for no row.');
  }
  const members = isList(value) ? value.entries() : isPlain(value) ? Object.entries(value) : [];
  for (const [step, member] of members) {
    try {
      refuseUndefined(member);
    } catch (error) {
      throw within(error, step);
    }
  }
}
