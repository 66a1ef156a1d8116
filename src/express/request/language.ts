import type { Request, Response } from 'express';
import type { Language } from '../../http/languages';
import { settingsOf } from './state';
import type { Settings } from '../settings';
import type { AnyRequest } from '../middleware';

/**
 * The one of `hypermedia()`'s `languages` that this request is answered in. Asking makes the response vary on
 * `Accept-Language`. Without that option it is `'en'`, the language of the library's own words.
 */
export function languageOf(request: AnyRequest): string {
  const req = request as Request;
  const settings = settingsOf(req);
  if (req.res && !req.res.headersSent) varyOnLanguage(req.res, settings);
  return languageFor(req, settings)?.tag ?? 'en';
}

export function languageFor(req: Request, { languages }: Settings): Language | undefined {
  return languages?.choose(req.headers['accept-language'] ?? '');
}

export function setLanguageHeaders(res: Response, settings: Settings): void {
  const language = languageFor(res.req, settings);
  if (!language) return;
  varyOnLanguage(res, settings);
  // A handler may know better, as for an article that exists in one language only.
  if (!res.hasHeader('content-language')) res.setHeader('Content-Language', language.tag);
}

function varyOnLanguage(res: Response, { languages }: Settings): void {
  if (!languages || languages.all.length < 2) return;
  // Express parses the header to add to it, which takes longer than the rest of a translation.
  if (res.getHeader('vary') === 'Accept') res.setHeader('Vary', 'Accept, Accept-Language');
  else res.vary('Accept-Language');
}

/** Adds the language to an ETag's variant, so that each translation has a tag of its own. */
export function variantIn(variant: string, language: Language | undefined): string {
  return language ? `${variant}-${language.tag}` : variant;
}
