import { STATUS_CODES } from 'node:http';
import { isDictionary, type JsonObject } from '../values/json';
import { explained, within, wrongValue } from '../values/usage-error';
import { ANYTHING, checkOptions, OBJECT } from '../values/options';
import { toState } from './state';

export interface ProblemInit {
  /** From 400 to 599. */
  status: number;
  /** The same for every problem of one type. @default the status phrase */
  title?: string | undefined;
  /** What went wrong this time, in words that help the client to fix it. */
  detail?: string | undefined;
  /** A URL that names and explains this kind of problem. */
  type?: string | undefined;
  /** A URL for this occurrence. */
  instance?: string | undefined;
  [extension: string]: unknown;
}

export interface ProblemOptions {
  /** Sent with the problem, such as `Allow` or `Retry-After`. */
  headers?: Readonly<Record<string, string | number | readonly string[]>> | undefined;
  /** For your logs. It never reaches the client. */
  cause?: unknown;
}

/** The members of an RFC 9457 document. */
export type ProblemDetails = JsonObject & {
  readonly status: number;
  readonly title: string;
  readonly detail?: string;
  readonly type?: string;
  readonly instance?: string;
};

export const PROBLEM_TYPE = 'application/problem+json';

export function isErrorStatus(status: unknown): status is number {
  return Number.isInteger(status) && Number(status) >= 400 && Number(status) <= 599;
}

/**
 * An error that is meant for the client. `problems()` sends it as RFC 9457 problem details.
 *
 * @example throw new Problem({ status: 409, detail: 'Order 7 has been shipped.' });
 */
export class Problem extends Error {
  override name = 'Problem';
  readonly status: number;
  /** The same as `status`. With `expose`, it lets a framework that knows http-errors answer rightly. */
  declare readonly statusCode: number;
  /** Whether such a framework may send the message: true below 500. `problems()` always sends `details`. */
  declare readonly expose: boolean;
  readonly details: ProblemDetails;
  readonly headers: NonNullable<ProblemOptions['headers']>;

  constructor(init: ProblemInit, options: ProblemOptions = {}) {
    checkOptions('Problem', options, { headers: OBJECT, cause: ANYTHING });
    const details = toDetails(init);
    super(details.detail ?? details.title, options.cause === undefined ? {} : { cause: options.cause });
    this.status = details.status;
    // Not enumerable, so that they stay out of a problem that an application logs or serializes.
    Object.defineProperties(this, {
      statusCode: { value: details.status, writable: true, configurable: true },
      expose: { value: details.status < 500, writable: true, configurable: true },
    });
    this.details = details;
    this.headers = options.headers ?? {};
  }
}

function toDetails(init: ProblemInit): ProblemDetails {
  return explained('Problem', 'the first argument', () => {
    if (!isDictionary(init)) throw wrongValue(init, 'an object, such as { status: 404 }');
    const { status, type, title = STATUS_CODES[status] ?? 'Error', detail, instance, ...extensions } = init;
    if (!isErrorStatus(status)) throw within(wrongValue(status, 'a number from 400 to 599'), 'status');
    for (const [name, value] of Object.entries({ type, title, detail, instance })) {
      if (value !== undefined && typeof value !== 'string') throw within(wrongValue(value, 'a string'), name);
    }
    return toState({ type, title, status, detail, instance, ...extensions }) as ProblemDetails;
  });
}
