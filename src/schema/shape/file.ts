import { isList, isRecord } from '../../values/json';
import { keyword } from './parts';
import type { JsonSchema } from '../schema';

/** What a schema asks of an uploaded file. */
export interface FileRules {
  /** The types that it may have, such as `image/png` or `image/*`. Absent when any will do. */
  readonly mediaTypes?: readonly string[] | undefined;
  /** In bytes, inclusive. */
  readonly minSize?: number | undefined;
  readonly maxSize?: number | undefined;
}

export const FILE_SCHEMA = { type: 'string', format: 'binary' } as const;

/** A file is a string of the format `binary`. Its lengths are sizes, and several types are a union of them. */
export function fileRulesOf(parts: readonly JsonSchema[]): FileRules | undefined {
  if (!keyword(parts, 'format').includes(FILE_SCHEMA.format)) return undefined;
  const bound = (name: string, tightest: (...sizes: number[]) => number) => {
    const sizes = keyword(parts, name).filter((size) => typeof size === 'number');
    return sizes.length ? tightest(...sizes) : undefined;
  };
  const unions = [...keyword(parts, 'anyOf'), ...keyword(parts, 'oneOf')].filter(isList);
  const mediaTypes = [...parts.map((part) => [part]), ...unions].map(mediaTypesOf).find(Boolean);
  return { mediaTypes, minSize: bound('minLength', Math.max), maxSize: bound('maxLength', Math.min) };
}

function mediaTypesOf(branches: readonly unknown[]): string[] | undefined {
  const types = branches.map((branch) => (isRecord(branch) ? branch.contentMediaType : undefined));
  if (!types.every((type) => typeof type === 'string')) return undefined;
  // This is how OpenAPI says "any bytes", while a client labels a file with what it is.
  if (types.length === 1 && types[0] === 'application/octet-stream') return undefined;
  return types.flatMap((list) => list.split(',')).map((type) => type.trim());
}
