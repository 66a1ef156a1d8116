import type { Request } from 'express';
import { defaultFormatters } from '../formats/defaults';
import type { Formatter } from '../formats/formatter';
import { LANGUAGE_TAGS, Languages, type Language } from '../http/languages';
import type { LinkHeaderOptions } from '../http/link-header';
import { OfferedTypes } from '../http/offers';
import { parseMediaType } from '../http/syntax';
import type { ApiDescription } from '../model/api';
import { parseBase, type Base } from '../urls/base';
import { checkCuries } from '../urls/curies';
import type { Hrefs } from '../urls/hrefs';
import { isList, isRecord } from '../values/json';
import { at, explained, UsageError, show, within, wrongValue } from '../values/usage-error';
import { checkMembers, either, FLAG, FUNCTION, NAMES, OBJECT, rule, wholeNumber } from '../values/options';
import { throwingErrors } from './middleware';

export interface HypermediaOptions {
  /**
   * The formats to offer. The first is the default.
   * @default defaultFormatters
   * @example [...defaultFormatters, html()]
   */
  formatters?: readonly Formatter[] | undefined;
  /**
   * Goes in front of every root-relative href, whatever the request's headers say.
   * @example 'https://api.example.com/v1'
   */
  baseUrl?: string | ((req: Request) => string) | undefined;
  /**
   * Makes hrefs absolute with the request's own origin. Forwarded headers count only under `trust proxy`.
   * @default false
   */
  absolute?: boolean | undefined;
  /**
   * Query parameters to keep out of every link that is made from the request's URL.
   * @example ['api_key']
   */
  omitQuery?: readonly string[] | undefined;
  /** @example { shop: 'https://shop.example/rels/{rel}' } */
  curies?: Readonly<Record<string, string>> | undefined;
  /** `false` sends no links in the header. */
  linkHeader?: boolean | LinkHeaderOptions | undefined;
  /**
   * How many members `res.halStream` gathers for a format that cannot stream, before it tries another.
   * @default 10000
   */
  collectLimit?: number | undefined;
  /**
   * The languages to offer by `Accept-Language`. The first is the default.
   * @example ['en', 'de']
   */
  languages?: readonly string[] | undefined;
  /**
   * Looks up a text that you wrote, or one of `messages`. `undefined` keeps it. Each answer is remembered.
   * @example (text, language) => catalogue[language]?.[text]
   */
  translate?: ((text: string, language: string) => string | null | undefined) | undefined;
}

export interface Settings {
  readonly offers: OfferedTypes;
  readonly base: Base | ((req: Request) => string) | undefined;
  readonly absolute: boolean;
  readonly omitQuery: readonly string[];
  readonly curies: ReadonlyMap<string, string>;
  readonly linkHeader: LinkHeaderOptions | undefined;
  readonly collectLimit: number;
  readonly languages: Languages | undefined;
  /** Added by `apiDocumentation()`, so that it reaches as far as the `hypermedia()` before it. */
  readonly describeApi?:
    | ((hrefs: Hrefs, curies: Settings['curies'], language: Language | undefined) => ApiDescription)
    | undefined;
}

export const BASE_URL = rule(
  'an HTTP URL or a path, with no query, such as "https://example.com/api"',
  (value) => typeof value === 'string' && parseBase(value) !== undefined,
);

export const FORMATTERS = rule(
  'an array of at least one formatter',
  (value) => isList(value) && value.length > 0,
);

const RULES = {
  formatters: FORMATTERS,
  baseUrl: either(BASE_URL, FUNCTION),
  absolute: FLAG,
  omitQuery: NAMES,
  curies: OBJECT,
  linkHeader: either(FLAG, OBJECT),
  collectLimit: wholeNumber(0),
  languages: LANGUAGE_TAGS,
  translate: FUNCTION,
};

export function toSettings(options: HypermediaOptions): Settings {
  return explained('hypermedia', 'the options argument', () => {
    checkMembers(options, RULES);
    const {
      formatters = defaultFormatters,
      baseUrl,
      linkHeader = true,
      omitQuery = [],
      curies = {},
    } = options;
    const header = linkHeader === true ? {} : linkHeader || undefined;
    if (header) at(['linkHeader'], () => checkMembers(header, { maxBytes: wholeNumber(0), rels: NAMES }));
    checkFormatters(formatters);
    return {
      offers: new OfferedTypes(formatters),
      base: typeof baseUrl === 'string' ? parseBase(baseUrl) : baseUrl && throwingErrors('baseUrl', baseUrl),
      absolute: options.absolute ?? false,
      omitQuery: [...omitQuery],
      curies: checkCuries(curies),
      linkHeader: header && { maxBytes: header.maxBytes, rels: header.rels?.slice() },
      collectLimit: options.collectLimit ?? 10_000,
      languages: toLanguages(options),
    };
  });
}

export function toLanguages({
  languages: [first, ...others] = [],
  translate,
}: Pick<HypermediaOptions, 'languages' | 'translate'>): Languages | undefined {
  if (first !== undefined) {
    return new Languages([first, ...others], translate && throwingErrors('translate', translate));
  }
  if (!translate) return undefined;
  throw within(
    new UsageError('is given without languages. Name them, as in languages: ["en", "de"].'),
    'translate',
  );
}

export function checkFormatters(formatters: readonly unknown[]): void {
  const seen = new Set<string>();
  formatters.forEach((formatter, index) => {
    at(['formatters', index], () => {
      if (typeof formatter === 'function') throw wrongValue(formatter, 'its result, as in hal()');
      const { mediaTypes, render } = isRecord(formatter) ? formatter : {};
      if (typeof render !== 'function' || !isList(mediaTypes) || !mediaTypes.length) {
        throw wrongValue(formatter, 'a formatter: { mediaTypes, render }');
      }
      for (const type of mediaTypes) {
        if (typeof type !== 'string' || !/^\w[ -)+-~]*$/.test(type) || !parseMediaType(type)) {
          throw within(
            new UsageError(`has ${show(type)}. Give media types such as "text/csv".`),
            'mediaTypes',
          );
        }
        if (!/^utf-8$/i.test(parseMediaType(type)?.parameters.get('charset') ?? 'utf-8')) {
          throw within(
            new UsageError(`has ${show(type)}, but text is sent as UTF-8. Leave the charset out.`),
            'mediaTypes',
          );
        }
        if (seen.has(type.toLowerCase())) {
          throw new UsageError(`writes ${type}, as an earlier one does. Remove one.`);
        }
        seen.add(type.toLowerCase());
      }
    });
  });
}
