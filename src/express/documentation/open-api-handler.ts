import type { Request, Response } from 'express';
import { serversAt, type OpenApiDocument } from '../../description/openapi/document';
import { variantOf } from '../../http/etag';
import type { OfferedTypes } from '../../http/offers';
import { memoByObject } from '../../values/memo';
import { explained } from '../../values/usage-error';
import { laidOut } from '../respond/json-settings';
import { languageFor, setLanguageHeaders, variantIn } from '../request/language';
import { hrefsFor } from '../request/hrefs';
import { settingsOf } from '../request/state';
import { sendBytes, variantTag } from '../respond/send-bytes';
import { writeOpenApi, type OpenApiDocumentOptions } from './open-api';
import type { Translation, Translations } from './translations';

export const OPEN_API_TYPE = 'application/json';

interface Cached {
  document?: OpenApiDocument;
  /** The bytes for the last base URL. Only one is cached, since a client can vary it through the Host header. */
  latest?: { readonly base: string; readonly body: Buffer };
}

/** Returns the handler that serves `openapi.json`. It builds the document once for each `hypermedia()` and language. */
export function openApiHandler(
  translations: Translations,
  { version, extend }: OpenApiDocumentOptions,
): (req: Request, res: Response) => void {
  const cacheFor = memoByObject<OfferedTypes, (translation: Translation) => Cached>(() =>
    memoByObject(() => ({})),
  );
  const hasOwnServers = extend !== undefined && 'servers' in extend;
  return (req, res) => {
    const settings = settingsOf(req);
    const { base } = hrefsFor(req, settings);
    const language = languageFor(req, settings);
    const translation = translations(language);
    const cached = cacheFor(settings.offers)(translation);
    if (cached.latest?.base !== base) {
      const formatters = [...new Set(settings.offers.all.map(({ formatter }) => formatter))];
      cached.document ??= explained('apiDocumentation', 'the options argument', () =>
        writeOpenApi(translation, settings.curies, { version, extend, formatters, base }),
      );
      const text = JSON.stringify(
        hasOwnServers ? cached.document : { ...cached.document, servers: serversAt(base) },
      );
      cached.latest = { base, body: Buffer.from(laidOut(req, OPEN_API_TYPE, text)) };
    }
    const { body } = cached.latest;
    setLanguageHeaders(res, settings);
    sendBytes(res, OPEN_API_TYPE, body, variantTag(res, variantIn(variantOf(OPEN_API_TYPE), language), body));
  };
}
