import type { Request } from 'express';
import {
  cursorPaging,
  numberedPaging,
  type CursorOptions,
  type PageOptions,
} from '../../resources/paging/options';
import { pageOf, sliceOf, type Page, type Slice } from '../../resources/paging/page';
import { requestHref } from '../../urls/hrefs';
import { explained } from '../../values/usage-error';
import { settingsOf } from '../request/state';
import type { AnyRequest } from '../middleware';

/** The page that the query asks for, to give to your database and then to `paginate`. Throws a 400 problem. */
export function readPage(req: AnyRequest, options: PageOptions = {}): Page {
  const paging = explained('readPage', 'the options argument', () => numberedPaging(options));
  return pageOf(urlOf(req), paging);
}

/** The cursor and limit that the query asks for. What a cursor means is up to you. */
export function readCursor(req: AnyRequest, options: CursorOptions = {}): Slice {
  const paging = explained('readCursor', 'the options argument', () => cursorPaging(options));
  return sliceOf(urlOf(req), paging);
}

function urlOf(req: AnyRequest): string {
  return requestHref(req.originalUrl, settingsOf(req as Request).omitQuery);
}
