export type Json = string | number | boolean | null | readonly Json[] | JsonObject;

export interface JsonObject {
  readonly [key: string]: Json;
}

/** An object's members by name, whatever their values are. */
export type Members = Record<string, unknown>;

/** Any object with named members, of whatever class. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A record that keeps its content in its properties, unlike a Map or a promise. */
export function isDictionary(value: unknown): value is Record<string, unknown> {
  return (
    isRecord(value) &&
    (value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]')
  );
}

/** `Array.isArray` that also narrows read-only arrays, and never to `any[]`. */
export const isList = Array.isArray as (value: unknown) => value is readonly unknown[];

export function toList<T>(value: T | readonly T[]): readonly T[] {
  return isList(value) ? value : [value];
}

/**
 * Like `push`, but makes the list with its first item. V8 reserves 17 slots on a push to `[]`, and most of these
 * lists have one item.
 */
export function append<T>(list: T[] | undefined, item: T): T[] {
  if (!list) return [item];
  list.push(item);
  return list;
}

/** Reads a member whose name is data, so that `constructor` is not found on the prototype. */
export function ownMember<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Sets a member whose name is data, so that `__proto__` is a name like any other. */
export function put<T>(record: Record<string, T>, key: string, value: NoInfer<T>): void {
  if (key === '__proto__') {
    Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    record[key] = value;
  }
}

export type Path = readonly (string | number)[];

export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const step of path) {
    if (typeof value !== 'object' || value === null) return undefined;
    value = ownMember(value as Record<string, unknown>, String(step));
  }
  return value;
}

/** The steps of a JSON Pointer (RFC 6901). */
export function parsePointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** What `JSON.stringify` would go on to write for this value. */
export function throughToJson(value: unknown, key = ''): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === 'function' ? toJSON.call(value, key) : value;
}

/** The name that JSON Schema has for a value's type, with every number a `number`. */
export function jsonType(value: unknown): string {
  return value === null ? 'null' : isList(value) ? 'array' : typeof value;
}
