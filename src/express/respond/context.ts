import type { Request } from 'express';
import type { RenderContext } from '../../formats/formatter';
import type { Language } from '../../http/languages';
import type { ApiDescription } from '../../model/api';
import { Resolver } from '../../model/resolver';
import { StateConverter } from '../../model/state';
import { Curies, type Curie } from '../../urls/curies';
import type { Translate } from '../../words/phrase';
import { replacerFor } from './json-settings';
import { languageFor } from '../request/language';
import { hrefsFor } from '../request/hrefs';
import { stateOf } from '../request/state';
import type { Settings } from '../settings';

function resolverFor(req: Request, settings: Settings, mediaType: string): Resolver {
  const hrefs = hrefsFor(req, settings);
  return new Resolver(
    hrefs,
    new Curies(settings.curies, hrefs),
    new StateConverter(replacerFor(req)),
    languageFor(req, settings)?.translate,
    settings.offers.all.find((offer) => offer.mediaType === mediaType)?.formatter,
  );
}

/** The `RenderContext` of one response, and the resolver that feeds it. */
export class Context implements RenderContext {
  readonly mediaTypes: readonly string[];
  readonly method: string;
  readonly url: string;
  readonly language: string | undefined;
  readonly translate: Translate | undefined;
  readonly embeds: ReadonlySet<string> | undefined;
  readonly #language: Language | undefined;
  readonly #settings: Settings;
  #api: ApiDescription | undefined;

  constructor(
    req: Request,
    settings: Settings,
    readonly mediaType: string,
    readonly status: number,
    readonly etag?: string,
    readonly resolver = resolverFor(req, settings, mediaType),
  ) {
    this.#settings = settings;
    this.#language = languageFor(req, settings);
    this.language = this.#language?.tag;
    this.translate = this.#language?.translate;
    this.mediaTypes = settings.offers.mainTypes;
    this.method = req.method === 'HEAD' ? 'GET' : req.method;
    this.embeds = stateOf(req).embeds;
    this.url = resolver.hrefs.self;
  }

  get curies(): readonly Curie[] {
    return this.resolver.curies.used;
  }

  get api(): ApiDescription | undefined {
    return (this.#api ??= this.#settings.describeApi?.(
      this.resolver.hrefs,
      this.#settings.curies,
      this.#language,
    ));
  }

  resolve(href: string): string {
    return this.resolver.hrefs.resolve(href);
  }

  absolute(href: string): string {
    return this.resolver.hrefs.absolute(href);
  }
}
