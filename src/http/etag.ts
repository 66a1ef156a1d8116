import * as crypto from 'node:crypto';
import { types } from 'node:util';
import { encodeValue } from '../urls/encode';
import { throughToJson } from '../values/json';
import { memoByText } from '../values/memo';
import { wrongValue } from '../values/usage-error';

/*
 * Every tag is `"<identity>@<variant>"`. The identity is the version, or the tag that the application would
 * have sent. The variant tells apart the forms in which one URL is served. The tag of a `lockVersion`
 * ends in a hash of the body, since that may change while the version does not.
 */

/** From Node 20.12 on. It is faster than `createHash`, since it leaves no native object for the garbage collector. */
const { hash: hashAtOnce } = crypto as Partial<typeof crypto>;

/** The first `length` characters of a hash, in base64url. */
export function digest(algorithm: string, data: string | Buffer, length: number): string {
  const hash =
    hashAtOnce?.(algorithm, data, 'base64url') ??
    crypto.createHash(algorithm).update(data).digest('base64url');
  return hash.slice(0, length);
}

export const variantOf = memoByText((description) => digest('sha256', description, 8));

export function versionText(given: unknown): string {
  const version = types.isDate(given) ? given.getTime() : throughToJson(given);
  if (typeof version === 'string' || typeof version === 'bigint' || Number.isFinite(version)) {
    return encodeValue(String(version));
  }
  throw wrongValue(types.isDate(given) ? version : given, 'a string, a number or a Date');
}

export function versionTag(version: unknown, variant: string): string {
  return `"${versionText(version)}@${variant}"`;
}

/**
 * Adds the body's hash to a tag. A streamed body has no hash yet, so it gets random bytes and never a stale
 * 304.
 */
export function withBodyHash(tag: string, body: Buffer | undefined): string {
  const hash = body ? digest('sha1', body, 20) : crypto.randomBytes(15).toString('base64url');
  return `${tag.slice(0, -1)}.${hash}"`;
}

export function withVariant(tag: string, variant: string): string {
  return tag.endsWith('"') ? `${tag.slice(0, -1)}@${variant}"` : `${tag}@${variant}`;
}

/** Weakness is ignored, because a proxy that compresses a response makes its strong tag weak. */
const opaque = (tag: string) => tag.trim().replace(/^W\//, '').replaceAll('"', '');

export function matchesTag(ifNoneMatch: string, tag: string | undefined): boolean {
  const ours = tag && opaque(tag);
  return ifNoneMatch.trim() === '*' || ifNoneMatch.split(',').some((one) => opaque(one) === ours);
}

/** `version` is from `versionText`. The tag may be that of any variant. */
export function matchesVersion(ifMatch: string, version: string): boolean {
  return ifMatch.trim() === '*' || ifMatch.split(',').some((one) => opaque(one).split('@', 1)[0] === version);
}
