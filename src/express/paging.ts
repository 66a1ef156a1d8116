import type { Request } from 'express';
import {
  pageOf,
  sliceOf,
  type CursorOptions,
  type Page,
  type PageOptions,
  type Slice,
} from '../resources/page';
import { requestHref } from '../urls/hrefs';
import { settingsOf } from './request-state';

/** The page that the query asks for, to give to your database and then to `paginate`. Throws a 400 problem. */
export function readPage(req: Request, options: PageOptions = {}): Page {
  return pageOf(urlOf(req), options);
}

/** The cursor and limit that the query asks for. What a cursor means is up to you. */
export function readCursor(req: Request, options: CursorOptions = {}): Slice {
  return sliceOf(urlOf(req), options);
}

function urlOf(req: Request): string {
  return requestHref(req.originalUrl, settingsOf(req).omitQuery);
}
