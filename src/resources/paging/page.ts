import { invalid } from '../../model/invalid';
import type { Problem } from '../../model/problem';
import { toPointer } from '../../schema/check/violation';
import { changeQuery, queryValues } from '../../urls/query';
import { show } from '../../values/mistake';
import { checkOptions, NAME, oneOf, wholeNumber } from '../../values/options';

interface LimitOptions {
  /** @default 20 */
  defaultLimit?: number | undefined;
  /** A larger limit is lowered to this. @default 200 */
  maxLimit?: number | undefined;
  /** @default 'limit' */
  limitParam?: string | undefined;
}

export interface PageOptions extends LimitOptions {
  /** @default 'page' */
  pageParam?: string | undefined;
  /** What `paginate` does with a page past the end: an empty page, or a 409 problem. @default 'empty' */
  outOfRange?: 'empty' | 'conflict' | undefined;
}

export interface CursorOptions extends LimitOptions {
  /** @default 'cursor' */
  cursorParam?: string | undefined;
}

export interface Page {
  /** From 1. */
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
  /** The request's URL at another page or cursor. */
  readonly hrefAt: (position: string | undefined) => string;
  readonly conflicts: boolean;
}

const ORIGIN = Symbol('page origin');
const LIMIT_RULES = { defaultLimit: wholeNumber(1), maxLimit: wholeNumber(1), limitParam: NAME };
const PAGE_RULES = { ...LIMIT_RULES, pageParam: NAME, outOfRange: oneOf('empty', 'conflict') };
const CURSOR_RULES = { ...LIMIT_RULES, cursorParam: NAME };

export const originOf = (position: unknown): Origin | undefined =>
  (position as { [ORIGIN]?: Origin } | null | undefined)?.[ORIGIN];

export function pageOf(url: string, options: PageOptions): Page {
  checkOptions('readPage', options, PAGE_RULES);
  const { pageParam = 'page', outOfRange } = options;
  const { limit, base } = readLimit(url, options);
  const page = readCount(url, pageParam) ?? 1;
  if (!Number.isSafeInteger(page * limit)) {
    throw badParameter(pageParam, readOne(url, pageParam), 'must be smaller than');
  }
  const origin = toOrigin(url, base, pageParam, outOfRange === 'conflict');
  return Object.defineProperty({ page, limit, offset: (page - 1) * limit }, ORIGIN, { value: origin });
}

export function sliceOf(url: string, options: CursorOptions): Slice {
  checkOptions('readCursor', options, CURSOR_RULES);
  const { cursorParam = 'cursor' } = options;
  const { limit, base } = readLimit(url, options);
  const origin = toOrigin(url, base, cursorParam, false);
  return Object.defineProperty({ cursor: readOne(url, cursorParam), limit }, ORIGIN, { value: origin });
}

function toOrigin(self: string, base: string, parameter: string, conflicts: boolean): Origin {
  return { self, conflicts, hrefAt: (position) => changeQuery(base, new Map([[parameter, position]])) };
}

/** `base` is the URL with the limit that is really used. */
function readLimit(url: string, options: LimitOptions): { limit: number; base: string } {
  const { defaultLimit = 20, maxLimit = Math.max(200, defaultLimit), limitParam = 'limit' } = options;
  const asked = readCount(url, limitParam);
  const limit = Math.min(asked ?? defaultLimit, maxLimit);
  const wasLowered = asked !== undefined && asked !== limit;
  return { limit, base: wasLowered ? changeQuery(url, new Map([[limitParam, String(limit)]])) : url };
}

function readCount(url: string, name: string): number | undefined {
  const text = readOne(url, name);
  if (text === undefined) return undefined;
  if (!/^\d+$/.test(text) || Number(text) < 1) {
    throw badParameter(name, text, 'must be a whole number from 1, not');
  }
  return Number(text);
}

/** An empty value is what a form sends for a control left blank, and counts as none. */
function readOne(url: string, name: string): string | undefined {
  const values = [...new Set(queryValues(url, name))].filter(Boolean);
  if (values.length > 1) throw badParameter(name, values.join(', '), 'must be given once, not as');
  // Bytes that are not UTF-8 have been replaced by this character.
  if (values[0]?.includes('\ufffd')) throw badParameter(name, values[0], 'must be valid UTF-8, not');
  return values[0];
}

function badParameter(name: string, value: string | undefined, complaint: string): Problem {
  return invalid(400, [{ pointer: toPointer([name]), detail: `${name} ${complaint} ${show(value)}` }]);
}
