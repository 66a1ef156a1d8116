import { isRecord, throughToJson } from '../values/json';
import { UsageError, show, wrongValue } from '../values/usage-error';
import { encodeValue } from './encode';

/** What can be written into a URL. A Date, an ObjectId or a decimal is written as its `toJSON` gives it. */
export type UrlValue = string | number | bigint | boolean | Date | { toJSON(): string | number };

const PLAIN_SEGMENT = /^[\w-]+$/;

export function writeValue(value: unknown): string {
  if (typeof value === 'string') return encodeValue(value);
  if (Number.isSafeInteger(value) || typeof value === 'bigint' || typeof value === 'boolean') {
    return String(value);
  }
  if (Number.isFinite(value)) return encodeValue(String(value));
  const data = throughToJson(value);
  // A Mongoose reference is an id until it is populated, and then a document that has that id.
  const scalar = isRecord(data) ? throughToJson(data._id) : data;
  if (typeof scalar === 'string' || Number.isFinite(scalar)) return encodeValue(String(scalar));
  throw wrongValue(value, 'a string, a number, a boolean or a Date');
}

/** Clients collapse `.` and `..` even when they are percent-encoded, so these cannot be written at all. */
export function checkSegment(segment: string): string {
  if (segment === '' || segment === '.' || segment === '..') {
    throw new UsageError(
      `makes the path segment ${show(segment)}, which would change the path. Give another.`,
    );
  }
  return segment;
}

/** Whether the value is a path segment as it stands, as an id or a UUID is. */
export function isPlainSegment(value: unknown): boolean {
  return typeof value === 'string' ? PLAIN_SEGMENT.test(value) : Number.isSafeInteger(value);
}
