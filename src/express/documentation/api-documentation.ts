import type { Request, RequestHandler, Response } from 'express';
import { Catalog } from '../../description/catalog';
import { cachingDescriber } from '../../description/describer';
import { html } from '../../formats/html';
import { jsonLd } from '../../formats/json-ld';
import { OfferedTypes } from '../../http/offers';
import { isQueryMethod } from '../../model/resource';
import { isRootRelative } from '../../urls/encode';
import { requestHref } from '../../urls/hrefs';
import { splitUrl } from '../../urls/query';
import { memoByObject } from '../../values/memo';
import { at, explained } from '../../values/usage-error';
import { checkMembers, NAME, OBJECT, rule } from '../../values/options';
import { refusePromise, throwingErrors } from '../middleware';
import { Context } from '../respond/context';
import { appendExposed, setFormatterHeaders, varyOnAccept } from '../respond/headers';
import { laidOut } from '../respond/json-settings';
import { languageFor, setLanguageHeaders, variantIn } from '../request/language';
import { hrefsFor } from '../request/hrefs';
import { documentScope, settingsOf } from '../request/state';
import { sendBytes, variantTag } from '../respond/send-bytes';
import { DOCUMENT_RULES, type OpenApiOptions } from './open-api';
import { OPEN_API_TYPE, openApiHandler } from './open-api-handler';
import { DOCUMENTATION_RULES, type DocumentationOptions } from './options';
import { translationsOf, type Translations } from './translations';

export interface ApiDocumentationOptions extends DocumentationOptions {
  /**
   * Where to serve it, below the place where the middleware is mounted.
   * @default '/docs'
   */
  path?: string | undefined;
  /**
   * The href at which clients start.
   * @default the place where the middleware is mounted, or `/` if the documentation itself is there
   */
  entrypoint?: string | undefined;
  /**
   * Serves an OpenAPI document too, at `openapi.json` below `path`.
   * @example { version: '1.2.0' }
   */
  openApi?: Pick<OpenApiOptions, 'version' | 'extend'> | undefined;
}

const RULES = {
  ...DOCUMENTATION_RULES,
  path: rule(
    'a path such as "/docs"',
    (value) => typeof value === 'string' && isRootRelative(value) && !/[?#]/.test(value),
  ),
  entrypoint: NAME,
  openApi: OBJECT,
};

/** The documentation is served to Hydra clients and to browsers even where the API itself is not. */
const describersOf = memoByObject((offers: OfferedTypes): OfferedTypes => {
  const enabled = offers.all
    .map(({ formatter }) => formatter)
    .filter((formatter) => formatter.describe !== undefined);
  const standard = [jsonLd(), html()].map(
    (fallback) => enabled.find(({ mediaTypes }) => mediaTypes[0] === fallback.mediaTypes[0]) ?? fallback,
  );
  return new OfferedTypes([...new Set([...standard, ...enabled])]);
});

/**
 * Serves documentation that is derived from resource definitions: a Hydra `ApiDocumentation` to programs and a
 * page to browsers. It goes after `hypermedia()` and before the routes.
 */
export function apiDocumentation(options: ApiDocumentationOptions): RequestHandler {
  const translations = explained('apiDocumentation', 'the options argument', () => toTranslations(options));
  const { openApi } = options;
  const describe = cachingDescriber();
  const path = requestHref(options.path ?? '/docs', []);
  const openApiPath = `${path.replace(/\/$/, '')}/openapi.json`;
  const sendOpenApi = openApi && openApiHandler(translations, openApi);

  return throwingErrors('apiDocumentation', (req, res, next) => {
    const { baseUrl } = req;
    const href = requestHref(baseUrl + path, []);
    const entrypoint = options.entrypoint ?? requestHref(path === '/' ? '/' : baseUrl, []);
    const openApiHref = openApi && requestHref(baseUrl + openApiPath, []);
    documentScope(req, (hrefs, curies, language) => {
      const { staticDescription, title, description } = translations(language);
      return describe(
        staticDescription,
        { href, title, description, entrypoint, openApiHref },
        hrefs,
        curies,
      );
    });
    if (!isQueryMethod(req.method)) {
      next();
      return;
    }
    const isPage = isAt(req.path, path);
    if (openApiHref && (isPage || isAt(splitUrl(req.originalUrl).path, entrypoint))) {
      const target = hrefsFor(req, settingsOf(req)).resolve(openApiHref);
      appendExposed(res, 'Link', `<${target}>; rel="service-desc"; type="${OPEN_API_TYPE}"`);
    }
    if (isPage) sendPage(req, res);
    else if (sendOpenApi && req.path === openApiPath) sendOpenApi(req, res);
    else next();
  });
}

const isAt = (path: string, place: string) => path === place || path === `${place}/`;

function sendPage(req: Request, res: Response): void {
  const settings = settingsOf(req);
  const describers = describersOf(settings.offers);
  const { formatter, mediaType, contentType, variant } =
    describers.choose(req.headers.accept) ?? describers.default;
  const context = new Context(req, { ...settings, offers: describers }, mediaType, 200);
  const text = (context.api && formatter.describe?.(context.api, context)) ?? '';
  refusePromise(text, `the formatter for ${mediaType}`, 'describe');
  const body = Buffer.from(laidOut(req, mediaType, text));
  setFormatterHeaders(res, formatter, context);
  varyOnAccept(res);
  setLanguageHeaders(res, settings);
  sendBytes(res, contentType, body, variantTag(res, variantIn(variant, languageFor(req, settings)), body));
}

function toTranslations(options: ApiDocumentationOptions): Translations {
  checkMembers(options, RULES);
  const translations = translationsOf(new Catalog(options.resources), options);
  const { staticDescription } = translations();
  if (!options.openApi) return translations;
  at(['openApi'], () => checkMembers(options.openApi, DOCUMENT_RULES));
  const [usageError] = staticDescription.usageErrors;
  if (usageError) throw usageError;
  return translations;
}
