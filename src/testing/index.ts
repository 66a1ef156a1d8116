export { browse, type BrowseOptions, type Browser } from './browse';
export type { HttpResponse } from './exchange';
export type { BrowsedProblem, BrowsedResource, RequestOptions } from './resource';
export { crawl, type CrawlOptions, type CrawlResult } from './crawl';
export type { Fault } from './crawl/findings';
