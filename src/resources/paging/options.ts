import { PAGING_NAMES } from '../../model/paging-names';
import { isDictionary } from '../../values/json';
import { UsageError, within, wrongValue } from '../../values/usage-error';
import { checkMembers, NAME, oneOf, required, wholeNumber } from '../../values/options';

interface LimitOptions {
  /** The size of a page when the client names none. @default 20 */
  defaultLimit?: number | undefined;
  /** A larger limit is lowered to this. @default 200 */
  maxLimit?: number | undefined;
  /** @default 'limit' */
  limitParam?: string | undefined;
}

export interface PageOptions extends LimitOptions {
  /** @default 'page' */
  pageParam?: string | undefined;
  /** The number of the first page. @default 1 */
  firstPage?: 0 | 1 | undefined;
  /**
   * Pages by the number of members to skip, under this name, in place of a page number.
   * @example 'offset'
   */
  offsetParam?: string | undefined;
  /** What `paginate` does with a page past the end: an empty page, or a 409 problem. @default 'empty' */
  outOfRange?: 'empty' | 'conflict' | undefined;
}

export interface CursorOptions extends LimitOptions {
  /** @default 'cursor' */
  cursorParam?: string | undefined;
}

/** How a definition's collection is paged: `by`, beside the options of `readPage` or `readCursor`. */
export type PagingSpec =
  | ({ by: 'page' } & Omit<PageOptions, 'offsetParam'>)
  | ({ by: 'offset' } & Omit<PageOptions, 'pageParam' | 'firstPage'>)
  | ({ by: 'cursor' } & CursorOptions);

/** Paging options that have been checked, with their defaults filled in. */
export interface Paging {
  readonly by: PagingSpec['by'];
  /** The query parameter that has the page number, the offset or the cursor. */
  readonly positionParam: string;
  /** The least page number or offset, which is also its default. It means nothing for a cursor. */
  readonly start: number;
  /** Its least value is 1. */
  readonly limitParam: string;
  readonly defaultLimit: number;
  /** A larger limit is lowered, not refused. */
  readonly maxLimit: number;
  /** Whether a page past the end is a 409. */
  readonly conflicts: boolean;
}

const LIMIT_RULES = { defaultLimit: wholeNumber(1), maxLimit: wholeNumber(1), limitParam: NAME };
const OUT_OF_RANGE = oneOf('empty', 'conflict');
const PAGE_RULES = {
  ...LIMIT_RULES,
  pageParam: NAME,
  firstPage: oneOf(0, 1),
  offsetParam: NAME,
  outOfRange: OUT_OF_RANGE,
};
const CURSOR_RULES = { ...LIMIT_RULES, cursorParam: NAME };
const BY = { by: required(oneOf('page', 'offset', 'cursor')) };

// These three throw a `UsageError` for a wrong option.

export function numberedPaging(options: PageOptions): Paging {
  checkMembers(options, PAGE_RULES);
  const { pageParam = PAGING_NAMES.page, firstPage = 1, offsetParam, outOfRange } = options;
  const conflicts = outOfRange === 'conflict';
  if (offsetParam === undefined) return withLimits(options, 'page', pageParam, firstPage, conflicts);
  const clash = (['pageParam', 'firstPage'] as const).find((key) => options[key] !== undefined);
  if (clash) throw within(new UsageError('is for page numbers, but this pages by offset. Remove it.'), clash);
  return withLimits(options, 'offset', offsetParam, 0, conflicts);
}

export function cursorPaging(options: CursorOptions): Paging {
  checkMembers(options, CURSOR_RULES);
  return withLimits(options, 'cursor', options.cursorParam ?? PAGING_NAMES.cursor, 0, false);
}

export function toPaging(spec: PagingSpec): Paging {
  const given: unknown = spec;
  if (!isDictionary(given)) throw wrongValue(spec, "an object, such as { by: 'page' }");
  const { by, ...options }: PageOptions & CursorOptions & Pick<PagingSpec, 'by'> = spec;
  checkMembers({ by }, BY);
  if (by === 'cursor') return cursorPaging(options);
  if (by === 'offset') {
    return numberedPaging({ ...options, offsetParam: options.offsetParam ?? PAGING_NAMES.offset });
  }
  if (options.offsetParam === undefined) return numberedPaging(options);
  throw within(new UsageError("is for offsets, but this pages by number. Give by: 'offset'."), 'offsetParam');
}

function withLimits(
  options: LimitOptions,
  by: Paging['by'],
  positionParam: string,
  start: number,
  conflicts: boolean,
): Paging {
  const {
    defaultLimit: wished = 20,
    maxLimit = Math.max(200, wished),
    limitParam = PAGING_NAMES.limit,
  } = options;
  if (limitParam === positionParam) {
    throw within(wrongValue(limitParam, `another name than that of the ${by}`), 'limitParam');
  }
  const defaultLimit = Math.min(wished, maxLimit);
  return { by, positionParam, start, limitParam, defaultLimit, maxLimit, conflicts };
}
