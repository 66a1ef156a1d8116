import type { Request } from 'express';
import {
  pageOf,
  sliceOf,
  type CursorOptions,
  type Page,
  type PageOptions,
  type Slice,
} from '../../resources/paging/page';
import { requestHref } from '../../urls/hrefs';
import { settingsOf } from '../request-state';
import type { AnyRequest } from '../types';

/** The page that the query asks for, to give to your database and then to `paginate`. Throws a 400 problem. */
export function readPage(req: AnyRequest, options: PageOptions = {}): Page {
  return pageOf(urlOf(req), options);
}

/** The cursor and limit that the query asks for. What a cursor means is up to you. */
export function readCursor(req: AnyRequest, options: CursorOptions = {}): Slice {
  return sliceOf(urlOf(req), options);
}

function urlOf(req: AnyRequest): string {
  return requestHref(req.originalUrl, settingsOf(req as Request).omitQuery);
}
