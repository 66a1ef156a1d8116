import { isRecord } from '../../values/json';
import type { Answer } from '../client';

/** Something that a crawl found. */
export interface Fault {
  /**
   * - `link`: a link that the caller was given does not answer with success.
   * - `format`: a format that the API offers fails.
   * - `schema`: an answer differs from the OpenAPI document that the API serves.
   * - `paging`: a row repeats between pages, or they do not add up to the total.
   * - `leak`: a stranger can read a resource that their own crawl never reached, or submit one of its forms.
   * - `edit`: submitting a PUT or PATCH form untouched changes the state.
   * - `limit`: strangers were given, and `limit` ended a crawl before every leak could be looked for.
   */
  readonly kind: 'link' | 'format' | 'schema' | 'paging' | 'leak' | 'edit' | 'limit';
  /** The path and query at which to look. */
  readonly href: string;
  /** What happened, in words for a person. */
  readonly detail: string;
}

/** What the checks of one crawl report. */
export class Findings {
  readonly faults: Fault[] = [];
  readonly inconclusive: Fault[] = [];

  fault(kind: Fault['kind'], href: string, detail: string): void {
    this.faults.push({ kind, href, detail });
  }

  /** Notes a check that could not be made, and so proves nothing either way. */
  undecided(kind: Fault['kind'], href: string, detail: string): void {
    this.inconclusive.push({ kind, href, detail });
  }
}

/** An answer, or the error of a request that got none. */
export type Outcome = Answer | Error;

export const isAnswer = (outcome: Outcome | undefined): outcome is Answer =>
  outcome !== undefined && 'response' in outcome;

/** A broken connection or a timeout is something to report, and must not end the crawl. */
export const attempt = (request: Promise<Answer>): Promise<Outcome> =>
  request.catch((error: unknown) => new Error(isRecord(error) ? String(error.message) : String(error)));

/** As in `answers 404 (There is no order 7.)`. */
export function describe(outcome: Outcome): string {
  if (!isAnswer(outcome)) return `gives no whole answer (${outcome.message})`;
  const { status, body } = outcome.response;
  const detail = status >= 400 && isRecord(body) ? body.detail : undefined;
  return `answers ${status}${typeof detail === 'string' ? ` (${detail})` : ''}`;
}

/** The first few of a list that may be long. */
export function some(names: readonly string[]): string {
  return names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
}
