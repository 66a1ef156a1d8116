import { Server } from 'node:net';
import { isDictionary } from '../values/json';
import { checkOptions, rule, wholeNumber } from '../values/options';
import { show } from '../values/usage-error';
import { Client } from './client';
import type { Target } from './exchange';
import { leavesOrigin, Resource, type BrowsedResource, type RequestOptions } from './resource';

export interface BrowseOptions {
  /**
   * Sent with every request, and so only to the target. An `Accept` chooses the format.
   * @example { Authorization: 'Bearer ann' }
   */
  headers?: Readonly<Record<string, string>> | undefined;
  /** The milliseconds that one request may take. @default 10000 */
  timeout?: number | undefined;
}

/** One caller of an API. */
export interface Browser {
  /**
   * GETs a path, or a URL on the target's origin. Redirects are followed within that origin.
   *
   * @typeParam State What you expect of the resource's `state`. It is not checked.
   */
  get<State = Record<string, unknown>>(
    href: string,
    options?: RequestOptions,
  ): Promise<BrowsedResource<State>>;
}

const headers = rule(
  'an object whose values are strings',
  (value) => isDictionary(value) && Object.values(value).every((one) => typeof one === 'string'),
);

const clients = new WeakMap<object, Client>();

/** The client behind a browser. `undefined` for anything that `browse` did not return. */
export const clientOf = (browser: unknown): Client | undefined => clients.get(browser as object);

/**
 * A hypermedia client for tests, which follows links and submits forms by their names. It never sends a request to
 * another origin than the target's.
 *
 * @param target An Express application, a server whether it listens or not, or the base URL of a running API.
 * @example
 * const ann = browse(app, { headers: { Authorization: annsToken } });
 * const page = await (await ann.get('/')).follow('tasks', { status: 'todo' });
 * const started = await page.items[0].submit('start');
 */
export function browse(target: Target, options: BrowseOptions = {}): Browser {
  if (!isTarget(target)) {
    throw new TypeError(
      `browse: the target is ${show(target)}. Give an Express application, a server, or a URL such as "http://localhost:3000".`,
    );
  }
  checkOptions('browse', options, { headers, timeout: wholeNumber(1) });
  const client = new Client(target, options.headers ?? {}, options.timeout ?? 10_000);
  const browser: Browser = {
    async get(href: unknown, given = {}) {
      if (typeof href !== 'string') {
        throw new TypeError(`get: the href is ${show(href)}. Give a path, such as "/".`);
      }
      checkOptions('get', given, { headers });
      const path = client.origin.pathOfGiven(href);
      if (path === undefined) throw leavesOrigin('get', href);
      return new Resource(client, await client.get(path, given.headers));
    },
  };
  clients.set(browser, client);
  return browser;
}

function isTarget(target: unknown): boolean {
  if (typeof target === 'function' || target instanceof Server) return true;
  const url = target instanceof URL ? target.href : target;
  return typeof url === 'string' && /^https?:\/\//i.test(url) && URL.canParse(url);
}
