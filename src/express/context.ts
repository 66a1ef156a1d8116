import type { Request } from 'express';
import type { RenderContext } from '../formats/formatter';
import type { ApiDescription } from '../model/api';
import { Resolver } from '../model/resolver';
import { Curies, type Curie } from '../urls/curies';
import type { Hrefs } from '../urls/hrefs';
import { hrefsFor } from './request-hrefs';
import type { Settings } from './settings';

/** The `RenderContext` of one response, and the resolver that feeds it. */
export class Context implements RenderContext {
  readonly mediaTypes: readonly string[];
  readonly method: string;
  readonly url: string;
  readonly resolver: Resolver;
  readonly #settings: Settings;
  readonly #hrefs: Hrefs;
  readonly #curies: Curies;
  #api: ApiDescription | undefined;

  constructor(
    req: Request,
    settings: Settings,
    readonly mediaType: string,
    readonly status: number,
    readonly etag?: string,
  ) {
    this.#settings = settings;
    this.#hrefs = hrefsFor(req, settings);
    this.#curies = new Curies(settings.curies, this.#hrefs);
    this.mediaTypes = settings.offers.mainTypes;
    this.method = req.method === 'HEAD' ? 'GET' : req.method;
    this.url = this.#hrefs.self;
    this.resolver = new Resolver(this.#hrefs, this.#curies);
  }

  get curies(): readonly Curie[] {
    this.resolver.finish();
    return this.#curies.used;
  }

  get api(): ApiDescription | undefined {
    return (this.#api ??= this.#settings.describeApi?.(this.#hrefs, this.#settings.curies));
  }

  resolve(href: string): string {
    return this.#hrefs.resolve(href);
  }

  absolute(href: string): string {
    return this.#hrefs.absolute(href);
  }
}
