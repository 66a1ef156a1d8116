import { isList, isRecord, put, type Members } from './json';

/** An object literal or parsed JSON, from whichever realm, and not an instance of a class. */
export function isPlainObject(value: unknown): value is Members {
  if (!isRecord(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Copies lists, plain objects and Dates, to any depth. Other instances, such as files, are shared. */
export function copyOf(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (isList(value)) return value.map(copyOf);
  if (value instanceof Date) return new Date(value);
  if (!isPlainObject(value)) return value;
  const copy: Members = {};
  for (const name of Object.keys(value)) put(copy, name, copyOf(value[name]));
  return copy;
}
