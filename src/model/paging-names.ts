/** The usual names of the parameters that choose a page. A collection's `paging` may rename them. */
export const PAGING_NAMES = { page: 'page', offset: 'offset', cursor: 'cursor', limit: 'limit' } as const;

/** The same, as JSON:API's clients spell them. */
export const PAGE_FAMILY = {
  page: 'page[number]',
  offset: 'page[offset]',
  cursor: 'page[cursor]',
  size: 'page[size]',
  limit: 'page[limit]',
} as const;
