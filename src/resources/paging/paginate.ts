import { Problem } from '../../model/problem';
import { isAbsent, type Maybe, type Representation } from '../../model/representation';
import {
  ANYTHING,
  checkOptions,
  either,
  FLAG,
  FUNCTION,
  LIST,
  NAME,
  OBJECT,
  required,
  rule,
  TEXT,
  wholeNumber,
} from '../../values/options';
import { originOf, type Origin, type Page, type Slice } from './page';

interface Content extends Pick<
  Representation,
  'type' | 'title' | 'links' | 'embedded' | 'forms' | 'version'
> {
  items: readonly Maybe<Representation>[];
  /** The rel of the members. @default 'item' */
  rel?: string | undefined;
  /** The size of the whole collection, if you know it. */
  total?: number | undefined;
}

export interface PageInfo {
  readonly page: number;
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

export interface SliceContent extends Content {
  /** The cursor of the next slice, if there is one. */
  next?: Maybe<string | number>;
  prev?: Maybe<string | number>;
  /** Replaces the state. */
  state?: ((info: SliceInfo) => object) | undefined;
}

const RULES = {
  items: required(LIST),
  rel: NAME,
  total: wholeNumber(0),
  state: FUNCTION,
  type: TEXT,
  title: TEXT,
  links: OBJECT,
  embedded: OBJECT,
  forms: OBJECT,
  version: ANYTHING,
};
const CURSOR = either(TEXT, rule('a number', Number.isFinite), rule('nothing', isAbsent));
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
  const { items, rel = 'item', total, type, title, links, embedded, forms, version } = content;
  const count = items.reduce((sum, item) => (isAbsent(item) ? sum : sum + 1), 0);
  const paging =
    'page' in position
      ? numbered(position, content, count, origin)
      : byCursor(position, content as SliceContent, count, origin);
  return {
    type,
    title,
    state: paging.state,
    links: { self: origin.self, ...paging.links, ...links },
    embedded: { ...embedded, [rel]: items },
    forms,
    collection: { rel, total },
    version,
  };
}

type Paging = Required<Pick<Representation, 'state' | 'links'>>;

function numbered(
  { page, limit }: Page,
  { total, hasMore, state }: PageContent,
  count: number,
  origin: Origin,
): Paging {
  const pages = total === undefined ? undefined : Math.max(1, Math.ceil(total / limit));
  const isPastEnd = pages !== undefined && page > pages;
  if (origin.conflicts && (isPastEnd || (pages === undefined && page > 1 && count === 0))) {
    const detail = `There is no page ${page}${pages === undefined ? '' : `: the last is ${pages}`}.`;
    throw new Problem({ status: 409, detail, page, pages });
  }
  const at = (number: number) => origin.hrefAt(String(number));
  const info = total === undefined ? { page, limit, count } : { page, limit, count, total, pages };
  return {
    state: state ? state(info) : info,
    links: {
      first: at(1),
      prev: page > 1 && !isPastEnd && at(page - 1),
      next: (pages === undefined ? hasMore : page < pages) && at(page + 1),
      last: pages !== undefined && at(pages),
    },
  };
}

function byCursor(
  { limit }: Slice,
  { total, next, prev, state }: SliceContent,
  count: number,
  origin: Origin,
): Paging {
  const at = (cursor: Maybe<string | number>) =>
    !isAbsent(cursor) && cursor !== '' && origin.hrefAt(String(cursor));
  const info = total === undefined ? { limit, count } : { limit, count, total };
  return {
    state: state ? state(info) : info,
    links: { first: origin.hrefAt(undefined), prev: at(prev), next: at(next) },
  };
}
