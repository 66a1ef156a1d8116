import { types } from 'node:util';
import { linkEntry } from '../../http/link-header';
import { checkOptions, HREF, required, rule } from '../../values/options';
import { appendExposed, setExposed } from './headers';
import { hrefsFor } from '../request/hrefs';
import { settingsOf } from '../request/state';
import { asMiddleware, type Middleware } from '../middleware';

export interface DeprecateOptions {
  /** When the resource was, or will be, deprecated: a Date or an ISO date. */
  since: Date | string;
  /** When it will stop working. */
  sunset?: Date | string | undefined;
  /** A page that says what to use instead. */
  link?: string | URL | undefined;
}

const DATE = rule(
  'a Date, or an ISO date such as "2030-01-31"',
  (value) =>
    (types.isDate(value) || (typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value))) &&
    !Number.isNaN(new Date(value).getTime()),
);
const RULES = {
  since: required(DATE),
  sunset: DATE,
  link: HREF,
};

/** Middleware that sends the `Deprecation` and `Sunset` headers (RFC 9745, RFC 8594). */
export function deprecate(options: DeprecateOptions): Middleware {
  checkOptions('deprecate', options, RULES);
  const since = new Date(options.since);
  const sunset = options.sunset === undefined ? undefined : new Date(options.sunset);
  if (sunset && sunset < since) throw new TypeError('deprecate: sunset is before since. Give a later date.');
  const link = options.link?.toString();
  return asMiddleware((req, res, next) => {
    setExposed(res, 'Deprecation', `@${Math.floor(since.getTime() / 1000)}`);
    if (sunset) setExposed(res, 'Sunset', sunset.toUTCString());
    if (link) {
      appendExposed(res, 'Link', linkEntry('deprecation', hrefsFor(req, settingsOf(req)).resolve(link)));
    }
    next();
  });
}
