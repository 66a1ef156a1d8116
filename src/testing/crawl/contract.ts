import type { ValidateFunction } from 'ajv';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020';
import LinkHeader from 'http-link-header';
import { literal } from '../../formats/shared/schemas/building';
import { splitUrl } from '../../urls/query';
import { isList, isRecord, parsePointer, valueAt, type Members } from '../../values/json';
import { shorten } from '../../values/usage-error';
import type { Answer, Client } from '../client';
import { isJsonType, isSuccess } from '../exchange';
import { hrefOf, recordOf, recordsIn, textOf } from '../read/entity';
import { attempt, describe, isAnswer, type Findings } from './findings';

const KEY = 'openapi';
/** Every answer links to the documentation under this rel where JSON-LD is on, and that links to the document. */
const DOCUMENTATION = 'http://www.w3.org/ns/hydra/core#apiDocumentation';

/** The OpenAPI document that an API serves, as a judge of its answers. Until one is found, it accepts them all. */
export class Contract {
  #document: Members = {};
  #paths: { readonly template: string; readonly pattern: RegExp }[] = [];
  readonly #tried = new Set<string>();
  /** ajv is given no way to load a schema, so a `$ref` to another document is never fetched. */
  readonly #ajv = new Ajv({
    strict: false,
    logger: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false },
  });
  readonly #validators = new Map<string, ValidateFunction | undefined>();

  constructor(
    private readonly client: Client,
    private readonly findings: Findings,
    private readonly skip: (href: string, method: string) => boolean,
  ) {}

  /** Loads the document if this answer links to it. */
  async discover(answer: Answer): Promise<void> {
    if (this.#paths.length) return;
    const direct = linkOf(answer, 'service-desc');
    const href = direct ?? linkOf(answer, DOCUMENTATION);
    if (href === undefined || this.#tried.has(href)) return;
    this.#tried.add(href);
    const path = this.client.origin.pathOf(href, answer.path);
    if (path === undefined || this.skip(path, 'GET')) {
      if (direct) {
        this.findings.undecided(
          'schema',
          href,
          'The OpenAPI document was not fetched: it is on another origin, or skipped.',
        );
      }
      return;
    }
    const outcome = await attempt(this.client.get(path));
    if (!direct) {
      if (isAnswer(outcome)) await this.discover(outcome);
    } else if (!isAnswer(outcome) || !isSuccess(outcome.response)) {
      this.findings.fault('link', path, `The link "service-desc" of ${answer.path} ${describe(outcome)}.`);
    } else if (isRecord(valueAt(outcome.response.body, ['paths']))) {
      this.#load(outcome.response.body as Members, path);
    } else {
      this.findings.undecided(
        'schema',
        path,
        'The link "service-desc" leads to no OpenAPI document in JSON.',
      );
    }
  }

  /** The rels that the document lists for `?embed=` at this path. */
  embedsAt(path: string): string[] {
    const parameters = recordsIn(this.#operationAt('GET', path)?.node.parameters);
    const embed = parameters.map((node) => this.#follow(node, []).node).find(({ name }) => name === 'embed');
    const rels = valueAt(embed, ['schema', 'items', 'enum']);
    return isList(rels) ? rels.map(String) : [];
  }

  /** How an answer differs from the document. A route that the document does not list cannot differ from it. */
  differenceOf(method: string, { path, response: { status, type, body, text } }: Answer): string | undefined {
    const operation = this.#operationAt(method, path);
    if (!operation) return undefined;
    const responses = recordOf(operation.node.responses);
    const code = [String(status), `${String(status).charAt(0)}XX`, 'default'].find((one) => one in responses);
    if (code === undefined) {
      return `${operation.name} answers ${status}, which the OpenAPI document does not list.`;
    }
    const { node, steps } = this.#follow(recordOf(responses[code]), [...operation.steps, 'responses', code]);
    if (!text || '$ref' in node) return undefined;
    const range = [type, type.replace(/\/.*/, '/*'), '*/*'].find((one) => one in recordOf(node.content));
    if (range === undefined) {
      return `${operation.name} answers in ${type}, which the OpenAPI document does not list.`;
    }
    if (!isJsonType(type) || Buffer.isBuffer(body) || !valueAt(node, ['content', range, 'schema'])) {
      return undefined;
    }
    const validate = this.#validatorAt([...steps, 'content', range, 'schema'], path);
    if (!validate || validate(body)) return undefined;
    // Of the errors from a union's branches, the deepest is the nearest to the cause.
    const [error] = (validate.errors ?? []).toSorted((a, b) => b.instancePath.length - a.instancePath.length);
    const { instancePath = '', message = '', params = {} } = error ?? {};
    const found = valueAt(body, parsePointer(instancePath));
    const shown =
      textOf(valueAt(params, ['additionalProperty'])) ??
      (isRecord(found) ? '' : shorten(JSON.stringify(found)));
    return `In ${type}, ${instancePath || 'the body'} ${message}${shown && ` (found ${shown})`}, by the OpenAPI document's ${operation.name}.`;
  }

  #load(document: Members, from: string): void {
    const server = textOf(valueAt(document, ['servers', 0, 'url'])) ?? '/';
    const base = (this.client.origin.pathOf(server, from) ?? server.replace(/^\w+:\/\/[^/]*/, '')).replace(
      /\/$/,
      '',
    );
    this.#document = document;
    this.#paths = Object.keys(recordOf(document.paths))
      // A literal segment wins over a parameter, so `/orders/latest` comes before `/orders/{id}`.
      .toSorted((a, b) => a.split('{').length - b.split('{').length)
      .map((template) => ({
        template,
        pattern: new RegExp(
          `^${(base + template)
            .replace(/\/$/, '')
            .split(/\{[^}]*\}/)
            .map(literal)
            .join('[^/]+')}/?$`,
        ),
      }));
    addFormats(this.#ajv, { keywords: false });
  }

  #operationAt(method: string, path: string) {
    const template = this.#paths.find(({ pattern }) => pattern.test(splitUrl(path).path))?.template ?? '';
    const steps = ['paths', template, method.toLowerCase()];
    const node = valueAt(this.#document, steps);
    return isRecord(node) ? { node, steps, name: `${method} ${template}` } : undefined;
  }

  /** The object that a reference within the document names. Any other node is given back as it is. */
  #follow(node: Members, steps: string[]): { node: Members; steps: string[] } {
    if (typeof node.$ref !== 'string' || !node.$ref.startsWith('#/')) return { node, steps };
    const target = parsePointer(node.$ref);
    return { node: recordOf(valueAt(this.#document, target)), steps: target };
  }

  #validatorAt(steps: readonly string[], path: string): ValidateFunction | undefined {
    const key = JSON.stringify(valueAt(this.#document, steps));
    if (this.#validators.has(key)) return this.#validators.get(key);
    const pointer = steps.map((step) => encodeURIComponent(step.replaceAll('~', '~0').replaceAll('/', '~1')));
    let validate: ValidateFunction | undefined;
    try {
      if (!this.#validators.size) this.#ajv.addSchema(this.#document, KEY);
      validate = this.#ajv.compile({ $ref: `${KEY}#/${pointer.join('/')}` });
    } catch (error) {
      this.findings.undecided('schema', path, `Its schema cannot be compiled: ${(error as Error).message}.`);
    }
    this.#validators.set(key, validate);
    return validate;
  }
}

function linkOf({ response, entity }: Answer, rel: string): string | undefined {
  try {
    return LinkHeader.parse(response.headers.link ?? '').rel(rel)[0]?.uri ?? hrefOf(entity?.links ?? [], rel);
  } catch {
    // The parser throws on a header that the application wrote badly, which is no reason to end a crawl.
    return undefined;
  }
}
