import { PROBLEM_TYPE, type ProblemDetails } from '../model/problem';
import { isQueryMethod } from '../model/resource';
import { decodeValue } from '../urls/encode';
import { isRecord, type Members } from '../values/json';
import { checkOptions, OBJECT } from '../values/options';
import { explained, show, wrongValue } from '../values/usage-error';
import type { Answer, Client } from './client';
import type { HttpResponse } from './exchange';
import type { Entity, EntityForm } from './read/entity';
import { preconditionOf, requestFor } from './submission';
import { expand, requiredVariables, withQuery } from './template';

/** Options of one request. */
export interface RequestOptions {
  /** Sent beside the browser's own headers, and in place of any with the same name. */
  headers?: Readonly<Record<string, string>> | undefined;
}

/**
 * An answer, or a resource that is embedded in one. An error status does not throw: look at `status` and `problem`.
 *
 * @typeParam State What you expect of `state`. It is not checked.
 */
export interface BrowsedResource<State = Record<string, unknown>> {
  /** The HTTP status of the answer that it came in. */
  readonly status: number;
  /** Its path and query on the server: that of its `self` link, or else of the request. */
  readonly href: string;
  /** Its own data, without links, embeds and forms. It is `{}` for an error, an empty answer and a download. */
  readonly state: State;
  /** The rels of its links. */
  readonly links: string[];
  /** The names of the forms that this caller is offered. */
  readonly forms: string[];
  /** The members of a collection. Any other resource has none. */
  readonly items: BrowsedResource[];
  /** The problem details (RFC 9457), if the answer is an error that has them. */
  readonly problem: BrowsedProblem | undefined;
  /** The answer that it came in, for headers and the raw body. */
  readonly response: HttpResponse;

  /**
   * The resources that are embedded under a rel, as a list even if there is one.
   *
   * @throws If there is no such embed. The error lists those that there are.
   */
  embedded<Embed = Record<string, unknown>>(rel: string): BrowsedResource<Embed>[];

  /**
   * GETs the link with this rel. A CURIE's prefix may be left out: `orders` finds `shop:orders`.
   *
   * @param variables Fill the link's template. Those that it does not have are added to the query.
   * @throws If there is no such link, or it leads to another origin. The error lists the rels that there are.
   * @example await home.follow('tasks', { status: 'todo' })
   */
  follow<Next = Record<string, unknown>>(
    rel: string,
    variables?: object,
    options?: RequestOptions,
  ): Promise<BrowsedResource<Next>>;

  /**
   * Sends a form as a client would: with the values that it starts with, in its content type, and with `If-Match`.
   *
   * @param values Replace the form's own. `undefined` leaves a field out, and a `File`, `Blob` or `Buffer` is
   *   uploaded. A name that the form does not have is sent too, so that you can test its refusal.
   * @throws If there is no such form, or it is aimed at another origin. The error lists the forms that there are.
   * @example await task.submit('edit', { title: 'Order tea' })
   */
  submit<Next = Record<string, unknown>>(
    name: string,
    values?: object,
    options?: RequestOptions,
  ): Promise<BrowsedResource<Next>>;
}

/** Problem details, with the `errors` of refused input. */
export type BrowsedProblem = ProblemDetails & {
  readonly errors?: readonly {
    readonly detail: string;
    readonly pointer?: string;
    readonly parameter?: string;
  }[];
};

const NOTHING: Entity = {
  self: undefined,
  state: {},
  links: [],
  embedded: new Map(),
  forms: [],
  members: [],
};

export class Resource<State> implements BrowsedResource<State> {
  readonly status: number;
  readonly href: string;
  readonly state: State;
  readonly links: string[];
  readonly forms: string[];
  readonly problem: BrowsedProblem | undefined;
  // Truly private, so that a failed assertion prints the resource and not the machinery.
  readonly #client: Client;
  readonly #answer: Answer;
  readonly #entity: Entity;

  constructor(client: Client, answer: Answer, entity = answer.entity ?? NOTHING) {
    const { status, type, body } = answer.response;
    this.#client = client;
    this.#answer = answer;
    this.#entity = entity;
    this.status = status;
    this.href = client.origin.pathOf(entity.self ?? '', answer.path) ?? entity.self ?? answer.path;
    this.state = entity.state as State;
    this.links = [...new Set(entity.links.map(({ rel }) => rel))];
    this.forms = entity.forms.map(({ name }) => name);
    this.problem = type === PROBLEM_TYPE && isRecord(body) ? (body as BrowsedProblem) : undefined;
  }

  get response(): HttpResponse {
    return this.#answer.response;
  }

  get items(): BrowsedResource[] {
    return (this.#entity.members ?? []).map((member) => new Resource(this.#client, this.#answer, member));
  }

  embedded<Embed>(wanted: string): BrowsedResource<Embed>[] {
    const { embedded } = this.#entity;
    const rel = this.#find('embedded', 'embed', wanted, [...embedded.keys()]);
    return (embedded.get(rel) ?? []).map((embed) => new Resource(this.#client, this.#answer, embed));
  }

  async follow<Next>(wanted: string, variables: object = {}, options: RequestOptions = {}) {
    const values = checkArguments('follow', 'variables', variables, options);
    const { links, embedded, forms } = this.#entity;
    // Formats differ in what stands for a link: an embed may replace one, and a template may become a GET form.
    const searches = forms.filter(({ method }) => method === 'GET');
    const targets = [
      ...links,
      ...[...embedded].flatMap(([rel, [first]]) =>
        first?.self ? [{ rel, href: first.self, templated: false }] : [],
      ),
    ];
    const rels = [...targets.map(({ rel }) => rel), ...searches.map(({ name }) => name)];
    const rel = this.#find('follow', 'link', wanted, rels);
    const [link, search] = [
      targets.find((one) => one.rel === rel),
      searches.find(({ name }) => name === rel),
    ];
    if (search && !link) return this.#send<Next>('follow', search, values, options);
    const { href = '', templated } = link ?? {};
    const missing = templated && requiredVariables(href).find((name) => (values[name] ?? '') === '');
    if (missing) {
      throw new TypeError(`follow: the link ${show(rel)} is ${href}. Give a value for ${missing}.`);
    }
    const path = this.#pathOf('follow', templated ? expand(href, values) : withQuery(href, values));
    return new Resource<Next>(this.#client, await this.#client.get(path, options.headers));
  }

  async submit<Next>(wanted: string, values: object = {}, options: RequestOptions = {}) {
    const given = checkArguments('submit', 'values', values, options);
    const form = this.#entity.forms[this.forms.indexOf(this.#find('submit', 'form', wanted, this.forms))];
    return this.#send<Next>('submit', form as EntityForm, given, options);
  }

  async #send<Next>(caller: string, form: EntityForm, values: Members, { headers }: RequestOptions) {
    const client = this.#client;
    const request = await requestFor(form, this.#pathOf(caller, form.target), this.#entity.state, values);
    const send = (precondition: object) =>
      client.send({ ...request, headers: { ...precondition, ...headers } });
    const isEmbed = this.#entity !== this.#answer.entity;
    let answer = await send(isEmbed || isQueryMethod(form.method) ? {} : preconditionOf(this.#answer));
    // An embed has no ETag of its own. Where the server insists on one, a client must fetch the resource first.
    if (isEmbed && answer.response.status === 428 && this.#entity.self !== undefined) {
      answer = await send(preconditionOf(await client.get(this.#pathOf(caller, this.#entity.self))));
    }
    return new Resource<Next>(client, answer);
  }

  #pathOf(caller: string, href: string): string {
    const path = this.#client.origin.pathOf(href, this.#answer.path);
    if (path === undefined) throw leavesOrigin(caller, href);
    return path;
  }

  /** The offered name that is meant. Siren, Ion and JSON-LD write a CURIE as a URI, so its last part is enough. */
  #find(caller: string, noun: string, wanted: string, given: readonly string[]): string {
    const offered = [...new Set(given)];
    if (offered.includes(wanted)) return wanted;
    const hasOtherPrefix = (name: string) => wanted.includes(':') && !name.includes('/');
    const [match, another] = offered.filter(
      (name) => !hasOtherPrefix(name) && lastPart(name) === lastPart(wanted),
    );
    if (match !== undefined && another === undefined) return match;
    const cause = this.problem?.detail ?? this.problem?.title;
    const answered =
      this.#entity === NOTHING ? ` It answered ${this.status}${cause ? `: ${cause}` : '.'}` : '';
    throw new Error(
      `${caller}: ${this.href} has no ${noun} ${show(wanted)}.` +
        (answered || (offered.length ? ` It offers ${offered.join(', ')}.` : ' It offers none.')),
    );
  }
}

function lastPart(rel: unknown): string {
  const part = String(rel).replace(/^.*[:/#]/, '');
  return decodeValue(part) ?? part;
}

function checkArguments(caller: string, name: string, values: object, options: RequestOptions): Members {
  checkOptions(caller, options, { headers: OBJECT });
  return explained(caller, name, () => {
    if (!OBJECT.test(values)) throw wrongValue(values, 'an object');
    return values as Members;
  });
}

export function leavesOrigin(caller: string, href: string): Error {
  return new Error(
    `${caller}: ${show(href)} is not on the origin that browse() was given, so nothing was sent.`,
  );
}
