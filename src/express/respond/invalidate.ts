import type { Response } from 'express';
import { linkEntry } from '../../http/link-header';
import { hrefText } from '../../model/links';
import { explained } from '../../values/usage-error';
import { appendExposed } from './headers';
import { hrefsFor } from '../request/hrefs';
import { settingsOf } from '../request/state';

/** Tells caching clients that a write has made other resources stale, with `rel="invalidates"` links. */
export function invalidate(res: Response, ...hrefs: (string | URL)[]): void {
  const resolver = hrefsFor(res.req, settingsOf(res.req));
  explained('invalidate', 'an argument', () => {
    const entries = hrefs.map((href) => linkEntry('invalidates', resolver.resolve(hrefText(href))));
    appendExposed(res, 'Link', ...entries);
  });
}
