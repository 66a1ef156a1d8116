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
import { writeOpenApi, type OpenApiEdition } from './open-api';
import type { Translation, Translations } from './translations';

export const OPEN_API_TYPE = 'application/json';

interface Kept {
  document?: OpenApiDocument;
  /** The bytes for the last base URL, which a client may choose through its Host header. */
  latest?: { readonly base: string; readonly body: Buffer };
}

/** Gives a handler that makes the document once for each language of each `hypermedia()` before it. */
export function openApiEndpoint(
  translations: Translations,
  { version, extend }: OpenApiEdition,
): (req: Request, res: Response) => void {
  const keptFor = memoByObject<OfferedTypes, (translation: Translation) => Kept>(() =>
    memoByObject(() => ({})),
  );
  const hasOwnServers = extend !== undefined && 'servers' in extend;
  return (req, res) => {
    const settings = settingsOf(req);
    const { base } = hrefsFor(req, settings);
    const language = languageFor(req, settings);
    const translation = translations(language);
    const kept = keptFor(settings.offers)(translation);
    if (kept.latest?.base !== base) {
      const formatters = [...new Set(settings.offers.all.map(({ formatter }) => formatter))];
      kept.document ??= explained('apiDocumentation', 'the options argument', () =>
        writeOpenApi(translation, settings.curies, { version, extend, formatters, base }),
      );
      const text = JSON.stringify(
        hasOwnServers ? kept.document : { ...kept.document, servers: serversAt(base) },
      );
      kept.latest = { base, body: Buffer.from(laidOut(req, OPEN_API_TYPE, text)) };
    }
    const { body } = kept.latest;
    setLanguageHeaders(res, settings);
    sendBytes(res, OPEN_API_TYPE, body, variantTag(res, variantIn(variantOf(OPEN_API_TYPE), language), body));
  };
}
