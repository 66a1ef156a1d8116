import { Catalog } from '../../description/catalog';
import { toDescription } from '../../description/describer';
import { toOpenApi, type DocumentSettings, type OpenApiDocument } from '../../description/openapi/document';
import { defaultFormatters } from '../../formats/defaults';
import type { Formatter } from '../../formats/formatter';
import { LANGUAGE_TAGS } from '../../http/languages';
import { parseBase } from '../../urls/base';
import { checkCuries } from '../../urls/curies';
import { Hrefs } from '../../urls/hrefs';
import { explained } from '../../values/usage-error';
import { checkMembers, FUNCTION, NAME, OBJECT, required } from '../../values/options';
import { BASE_URL, checkFormatters, FORMATTERS, toLanguages, type HypermediaOptions } from '../settings';
import { DOCUMENTATION_RULES, type DocumentationOptions } from './options';
import { translationsOf, type Translation } from './translations';

export interface OpenApiDocumentOptions {
  /** The version of your API, such as `'1.2.0'`. */
  version: string;
  /**
   * Part of an OpenAPI document, which is merged in last: for security, and for routes that no definition has.
   * @example { security: [{ token: [] }], components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } } }
   */
  extend?: object | undefined;
}

export interface OpenApiOptions
  extends DocumentationOptions, OpenApiDocumentOptions, Pick<HypermediaOptions, 'languages' | 'translate'> {
  /**
   * The same formatters that you give to `hypermedia()`.
   * @default defaultFormatters
   */
  formatters?: readonly Formatter[] | undefined;
  /** The same CURIEs that you give to `hypermedia()`. Ion and JSON-LD use the expanded rels as keys. */
  curies?: Readonly<Record<string, string>> | undefined;
  /**
   * The URL or path that every path of the API is under.
   * @default '/'
   */
  baseUrl?: string | undefined;
}

export const DOCUMENT_RULES = { version: required(NAME), extend: OBJECT };
const RULES = {
  ...DOCUMENTATION_RULES,
  ...DOCUMENT_RULES,
  formatters: FORMATTERS,
  curies: OBJECT,
  baseUrl: BASE_URL,
  languages: LANGUAGE_TAGS,
  translate: FUNCTION,
};

/**
 * The OpenAPI 3.1 document of an API. The same definitions always give the same document.
 *
 * @example writeFileSync('openapi.json', JSON.stringify(openApi({ title: 'Shop', version: '1.0.0', resources })));
 */
export function openApi(options: OpenApiOptions): OpenApiDocument {
  return explained('openApi', 'the options argument', () => {
    checkMembers(options, RULES);
    const { version, extend, formatters = defaultFormatters, curies = {}, baseUrl = '/' } = options;
    checkFormatters(formatters);
    const { origin = '', prefix = '' } = parseBase(baseUrl) ?? {};
    const translation = translationsOf(new Catalog(options.resources), options)(toLanguages(options)?.all[0]);
    return writeOpenApi(translation, checkCuries(curies), {
      version,
      extend,
      formatters,
      base: origin + prefix,
    });
  });
}

/** Throws a `UsageError` for the first thing that the document would have to leave out. */
export function writeOpenApi(
  { staticDescription, title, description, translate }: Translation,
  curies: ReadonlyMap<string, string>,
  settings: Omit<DocumentSettings, 'translate'>,
): OpenApiDocument {
  const [usageError] = staticDescription.usageErrors;
  if (usageError) throw usageError;
  // Hrefs get no origin and no base here, so that only `servers` differs between deployments.
  const heading = { href: '/', entrypoint: '/', openApiHref: undefined, title, description };
  return toOpenApi(toDescription(staticDescription, heading, new Hrefs('/', '', () => ''), curies), {
    ...settings,
    translate,
  });
}
