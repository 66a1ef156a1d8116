import { Server as TlsServer } from 'node:tls';
import { exchange, isSuccess, type HttpRequest, type HttpResponse, type Target } from './exchange';
import { Origin } from './origin';
import { ACCEPT, readEntity } from './read';
import type { Entity } from './read/entity';
import { readHtmlForms } from './read/html';

/** A response, with the resource in it. */
export interface Answer {
  /** Where it came from, after any redirects. */
  readonly path: string;
  readonly response: HttpResponse;
  /** `undefined` for an error, an empty answer, a download, and any other that is not a resource. */
  readonly entity: Entity | undefined;
}

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Makes one caller's requests to one server, and reads the answers. */
export class Client {
  readonly origin: Origin;
  readonly #server: Exclude<Target, URL>;
  readonly #headers: Readonly<Record<string, string>>;
  #knowsPublicName = false;
  #mayOfferHtml = true;

  constructor(
    target: Target,
    headers: Readonly<Record<string, string>>,
    private readonly timeout: number,
  ) {
    const base = baseOf(target);
    this.origin = new Origin(base);
    this.#server = typeof target === 'string' || target instanceof URL ? base.origin : target;
    // supertest gives an application a new port for each request. A constant Host keeps its absolute hrefs valid.
    this.#headers = { host: base.host, accept: ACCEPT, ...inLowerCase(headers) };
  }

  get hasCredentials(): boolean {
    return 'authorization' in this.#headers || 'cookie' in this.#headers;
  }

  get(path: string, headers?: HttpRequest['headers']): Promise<Answer> {
    return this.send({ method: 'GET', path, headers });
  }

  /** Follows redirects within the origin. One that leads elsewhere, or goes round in a circle, is the answer. */
  async send(first: HttpRequest): Promise<Answer> {
    let request = first;
    for (let redirects = 0; ; redirects++) {
      const answer = await this.sendOnce(request);
      const { status, headers } = answer.response;
      const location = REDIRECTS.includes(status) ? headers.location : undefined;
      const path = location && this.origin.pathOf(location, request.path);
      if (!path || redirects === MAX_REDIRECTS) return answer;
      const becomesGet =
        request.method !== 'GET' && (status === 303 || (status < 303 && request.method === 'POST'));
      request = becomesGet ? { method: 'GET', path } : { ...request, path };
    }
  }

  async sendOnce(request: HttpRequest): Promise<Answer> {
    const { method, path } = request;
    const response = await this.#exchange(request);
    const entity = isSuccess(response) ? readEntity(response) : undefined;
    if (!this.#knowsPublicName && method === 'GET' && entity?.self !== undefined) {
      const isServed = async (other: string) =>
        (await this.#exchange({ method, path: other })).status !== 404;
      this.#knowsPublicName = await this.origin.learn(path, entity.self, isServed);
    }
    const isFormatChosen = { ...this.#headers, ...inLowerCase(request.headers ?? {}) }.accept !== ACCEPT;
    const lacksForms = entity && response.type === 'application/hal+json' && !isFormatChosen;
    return { path, response, entity: lacksForms ? await this.#withHtmlForms(entity, request) : entity };
  }

  /** HAL has no forms. If it is the best that the API offers, then an HTML page is the only place that may have them. */
  async #withHtmlForms(entity: Entity, { method, path }: HttpRequest): Promise<Entity> {
    const self = method === 'GET' ? path : entity.self && this.origin.pathOf(entity.self, path);
    if (!self || !this.#mayOfferHtml) return entity;
    const page = await this.#exchange({ method: 'GET', path: self, headers: { accept: 'text/html' } });
    // A long stream is refused as HTML even where HTML is offered.
    if (page.status === 406 && !entity.members) this.#mayOfferHtml = false;
    return isSuccess(page) && page.type === 'text/html'
      ? { ...entity, forms: readHtmlForms(page.text) }
      : entity;
  }

  #exchange(request: HttpRequest): Promise<HttpResponse> {
    const headers = { ...this.#headers, ...inLowerCase(request.headers ?? {}) };
    return exchange(this.#server, { ...request, headers }, this.timeout);
  }
}

function baseOf(target: Target): URL {
  if (typeof target === 'string' || target instanceof URL) return new URL(target);
  const address = typeof target === 'function' ? null : target.address();
  const host = address && typeof address === 'object' ? `127.0.0.1:${address.port}` : 'localhost';
  return new URL(`${target instanceof TlsServer ? 'https' : 'http'}://${host}`);
}

function inLowerCase(headers: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}
