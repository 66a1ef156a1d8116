import { invalid } from '../../model/invalid';
import type { Problem } from '../../model/problem';
import { fieldMessage, toPointer, type FieldMessage } from '../../schema/check/validation-error';
import { queryValues, withParameter } from '../../urls/query';
import { show } from '../../values/usage-error';
import type { Paging } from './options';

export interface Page {
  /** From 1, or from `firstPage`. With `offsetParam`, the page in which the offset lies. */
  readonly page: number;
  readonly limit: number;
  readonly offset: number;
}

export interface Slice {
  /** `undefined` at the start. */
  readonly cursor: string | undefined;
  readonly limit: number;
}

/** What `paginate` needs to know about the request, kept out of the way of the object that handlers use. */
export interface Origin {
  readonly self: string;
  /** The request's URL at another page, offset or cursor. */
  readonly hrefAt: (position: string | undefined) => string;
  readonly paging: Paging;
}

const ORIGIN = Symbol('page origin');

export const originOf = (position: unknown): Origin | undefined =>
  (position as { [ORIGIN]?: Origin } | null | undefined)?.[ORIGIN];

export function pageOf(url: string, paging: Paging): Page {
  const { by, positionParam, start } = paging;
  const { limit, origin } = readLimit(url, paging);
  const position = readCount(url, positionParam, start) ?? start;
  const offset = by === 'offset' ? position : (position - start) * limit;
  if (!Number.isSafeInteger(offset + limit)) {
    const value = show(readOne(url, positionParam));
    throw badParameter(positionParam, fieldMessage('{field} must be smaller than {value}', { value }));
  }
  const page = by === 'offset' ? Math.floor(offset / limit) + 1 : position;
  return Object.defineProperty({ page, limit, offset }, ORIGIN, { value: origin });
}

export function sliceOf(url: string, paging: Paging): Slice {
  const { limit, origin } = readLimit(url, paging);
  const cursor = readOne(url, paging.positionParam);
  return Object.defineProperty({ cursor, limit }, ORIGIN, { value: origin });
}

/** Reads the limit, and lowers it to `maxLimit`. The paging links then have the lowered one. */
function readLimit(self: string, paging: Paging): { limit: number; origin: Origin } {
  const { positionParam, limitParam, defaultLimit, maxLimit } = paging;
  const asked = readCount(self, limitParam, 1) ?? defaultLimit;
  const limit = Math.min(asked, maxLimit);
  const base = asked === limit ? self : withParameter(self, limitParam, String(limit));
  const hrefAt = (position: string | undefined) => withParameter(base, positionParam, position);
  return { limit, origin: { self, paging, hrefAt } };
}

function readCount(url: string, name: string, least: number): number | undefined {
  const text = readOne(url, name);
  if (text === undefined) return undefined;
  if (!/^\d+$/.test(text) || Number(text) < least) {
    throw badParameter(
      name,
      fieldMessage('{field} must be a whole number from {min}, not {value}', {
        min: least,
        value: show(text),
      }),
    );
  }
  return Number(text);
}

/** An empty value is what a form sends for a control left blank, and counts as none. */
function readOne(url: string, name: string): string | undefined {
  const given = queryValues(url, name);
  if (!given.length) return undefined;
  const values = [...new Set(given)].filter(Boolean);
  if (values.length > 1) {
    throw badParameter(
      name,
      fieldMessage('{field} must be given once, not as {value}', { value: show(values.join(', ')) }),
    );
  }
  // Bytes that are not UTF-8 have been replaced by this character.
  if (values[0]?.includes('\ufffd')) {
    throw badParameter(
      name,
      fieldMessage('{field} must be valid UTF-8, not {value}', { value: show(values[0]) }),
    );
  }
  return values[0];
}

function badParameter(name: string, about: FieldMessage): Problem {
  return invalid(400, [{ pointer: toPointer([name]), detail: about(name) }]);
}
