import { STATUS_CODES } from 'node:http';
import { ACCESS_MESSAGES } from './access';
import { DOCUMENTATION_MESSAGES } from './documentation';
import { FIELD_MESSAGES } from './fields';
import { PAGE_WORDS } from './page';
import { PROBLEM_MESSAGES } from './problems';
import { QUERY_MESSAGES } from './query';
import { UPLOAD_MESSAGES } from './uploads';

const TEMPLATES = [
  ...FIELD_MESSAGES,
  ...PROBLEM_MESSAGES,
  ...QUERY_MESSAGES,
  ...ACCESS_MESSAGES,
  ...UPLOAD_MESSAGES,
  ...Object.values(PAGE_WORDS),
  ...DOCUMENTATION_MESSAGES,
  // The title of a collection's query form, and of a problem whose status has no phrase.
  'Search',
  'Error',
] as const;

/** Words for a client can be made from nothing else, so none can be missing from `messages`. */
export type Message = (typeof TEMPLATES)[number];

const PROBLEM_TITLES = Object.entries(STATUS_CODES).flatMap(([status, title]) =>
  Number(status) >= 400 && title ? title : [],
);

/** Every text of the library's own that `translate` may be given. A name in braces is filled in afterwards. */
export const messages: readonly string[] = Object.freeze([...new Set([...TEMPLATES, ...PROBLEM_TITLES])]);
