import { isAbsent, type Count, type Maybe, type Representation } from '../../model/representation';
import type { UrlValue } from '../../urls/value';
import { throughToJson } from '../../values/json';
import {
  ANYTHING,
  checkOptions,
  COUNT,
  FLAG,
  FUNCTION,
  LIST,
  NAME,
  OBJECT,
  required,
  rule,
  TEXT,
} from '../../values/options';
import { originOf, type Origin, type Page, type Slice } from './page';
import { wordedProblem } from '../../model/worded-problem';
import { phrase, type Phrase } from '../../words/phrase';

interface Content extends Pick<
  Representation,
  'type' | 'title' | 'links' | 'embedded' | 'forms' | 'version' | 'lockVersion'
> {
  items: readonly Maybe<Representation>[];
  /** The rel of the members. @default 'item' */
  rel?: string | undefined;
  /** The size of the whole collection, if you know it. */
  total?: Count | undefined;
}

export interface PageInfo {
  readonly page: number;
  /** Only with `offsetParam`. */
  readonly offset?: number;
  readonly limit: number;
  readonly count: number;
  readonly total?: number;
  readonly pages?: number;
}

export interface PageContent extends Content {
  /** Decides whether there is a `next` link when there is no `total`. */
  hasMore?: boolean | undefined;
  /** Replaces the state. */
  state?: ((info: PageInfo) => object) | undefined;
}

export interface SliceInfo {
  readonly limit: number;
  readonly count: number;
  readonly total?: number;
}

/** A Date or an ObjectId is written as its `toJSON` gives it. */
type Cursor = Exclude<UrlValue, boolean>;

export interface SliceContent extends Content {
  /** The cursor of the next slice, if there is one. */
  next?: Maybe<Cursor>;
  prev?: Maybe<Cursor>;
  /** Replaces the state. */
  state?: ((info: SliceInfo) => object) | undefined;
}

const RULES = {
  items: required(LIST),
  rel: NAME,
  total: COUNT,
  state: FUNCTION,
  type: TEXT,
  title: TEXT,
  links: OBJECT,
  embedded: OBJECT,
  forms: OBJECT,
  version: ANYTHING,
  lockVersion: ANYTHING,
};
const CURSOR = rule(
  'a string, a number, a Date or nothing',
  (value) => isAbsent(value) || cursorText(value) !== undefined,
);
const PAGE_RULES = { ...RULES, hasMore: FLAG };
const SLICE_RULES = { ...RULES, next: CURSOR, prev: CURSOR };

/**
 * One page of a collection, with its paging links.
 *
 * @example res.hal(paginate(readPage(req), { rel: 'orders', items, total }));
 */
export function paginate(page: Page, content: PageContent): Representation;
export function paginate(slice: Slice, content: SliceContent): Representation;
export function paginate(position: Page | Slice, content: PageContent | SliceContent): Representation {
  const origin = originOf(position);
  if (!origin) throw new TypeError('paginate: give the very object that readPage or readCursor returned.');
  checkOptions('paginate', content, 'page' in position ? PAGE_RULES : SLICE_RULES);
  const { items, rel = 'item', type, title, links, embedded, forms, version, lockVersion } = content;
  const total = content.total === undefined ? undefined : Number(content.total);
  const count = items.reduce((sum, item) => (isAbsent(item) ? sum : sum + 1), 0);
  const size = total === undefined ? { count } : { count, total };
  const navigation =
    'page' in position
      ? numbered(position, content, size, origin)
      : byCursor(position, content as SliceContent, size, origin);
  return {
    type,
    title,
    state: navigation.state,
    links: { self: origin.self, ...navigation.links, ...links },
    embedded: { ...embedded, [rel]: items },
    forms,
    collection: { rel, total },
    version,
    lockVersion,
  };
}

type Size = Pick<SliceInfo, 'count' | 'total'>;
type Navigation = Required<Pick<Representation, 'state' | 'links'>>;

function numbered(
  { page, limit, offset }: Page,
  { hasMore, state }: PageContent,
  size: Size,
  { paging, hrefAt }: Origin,
): Navigation {
  const { count, total } = size;
  const byOffset = paging.by === 'offset';
  const positionAt = (skipped: number) => (byOffset ? skipped : skipped / limit + paging.start);
  const at = (skipped: number) => hrefAt(String(positionAt(skipped)));
  const pages = total === undefined ? undefined : Math.max(1, Math.ceil(total / limit));
  const last = total === undefined ? undefined : lastOffset(offset, limit, total);
  const isPastEnd = last !== undefined && offset > last;
  if (paging.conflicts && (isPastEnd || (last === undefined && offset > 0 && count === 0))) {
    const detail = noSuchPage(byOffset, positionAt(offset), last === undefined ? last : positionAt(last));
    throw wordedProblem({ status: 409, detail, ...(byOffset ? { offset, total } : { page, pages }) });
  }
  const info = { page, limit, ...size, ...(pages !== undefined && { pages }) };
  return {
    state: state
      ? state(byOffset ? { ...info, offset } : info)
      : byOffset
        ? { offset, limit, ...size }
        : info,
    links: {
      first: at(0),
      prev: offset > 0 && !isPastEnd && at(Math.max(0, offset - limit)),
      next: (last === undefined ? hasMore : offset < last) && at(offset + limit),
      last: last !== undefined && at(last),
    },
  };
}

/**
 * The offset of the last page that following `next` reaches. For an offset past the end, it is counted from the first
 * page.
 */
function lastOffset(offset: number, limit: number, total: number): number {
  const from = offset < total ? offset : 0;
  return from + Math.max(0, Math.ceil((total - from) / limit) - 1) * limit;
}

function byCursor(
  { limit }: Slice,
  { next, prev, state }: SliceContent,
  size: Size,
  { hrefAt }: Origin,
): Navigation {
  const at = (cursor: Maybe<Cursor>) => {
    const text = cursorText(cursor);
    return text ? hrefAt(text) : undefined;
  };
  const info = { limit, ...size };
  return {
    state: state ? state(info) : info,
    links: { first: hrefAt(undefined), prev: at(prev), next: at(next) },
  };
}

function cursorText(cursor: unknown): string | undefined {
  const scalar = throughToJson(cursor);
  const isScalar = typeof scalar === 'string' || typeof scalar === 'bigint' || Number.isFinite(scalar);
  return isScalar ? String(scalar) : undefined;
}

function noSuchPage(byOffset: boolean, position: number, last: number | undefined): Phrase {
  const [page, offset] = [position, position];
  if (last === undefined) {
    return byOffset
      ? phrase('There is no page at offset {offset}.', { offset })
      : phrase('There is no page {page}.', { page });
  }
  return byOffset
    ? phrase('There is no page at offset {offset}: the last is at {last}.', { offset, last })
    : phrase('There is no page {page}: the last is {last}.', { page, last });
}
