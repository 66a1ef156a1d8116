import type { Formatter } from '../../formats/formatter';
import type { FullApiDescription } from '../../model/api';
import { decodeValue } from '../../urls/encode';
import {
  isDictionary,
  parsePointer,
  put,
  toList,
  valueAt,
  type JsonObject,
  type Members,
} from '../../values/json';
import { UsageError, show, within } from '../../values/usage-error';
import type { Translate } from '../../words/phrase';
import { copyPart, OTHER_METHODS } from './copy';
import { merge } from './extend';
import { Links } from './links';
import { toParameters, toRequestBody } from './requests';
import { namedHeader, namedResponse, toResponses } from './responses';
import { originOf, routesOf, type Route } from './routes';
import { SchemaBook } from './schema-book';

/** An OpenAPI 3.1 document, as plain JSON. */
export type OpenApiDocument = JsonObject & {
  readonly openapi: string;
  readonly info: JsonObject & { readonly title: string; readonly version: string };
  readonly paths: Readonly<Record<string, JsonObject>>;
  readonly components: JsonObject & { readonly schemas: Readonly<Record<string, JsonObject>> };
};

export interface DocumentSettings {
  readonly version: string;
  readonly formatters: readonly Formatter[];
  /** What goes in front of every path. */
  readonly base: string;
  readonly extend: object | undefined;
  /** Translates the words that this writer adds. The API's description is translated already. */
  readonly translate: Translate;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

export const serversAt = (base: string) => [{ url: base || '/' }];

interface Tag {
  readonly name: string;
  readonly description: string | undefined;
}

/**
 * Writes the OpenAPI document. The hrefs in `api` must have no base URL. Throws a `UsageError` if a `$ref` in `extend`
 * points at nothing.
 */
export function toOpenApi(
  api: FullApiDescription,
  { version, formatters, base, extend, translate }: DocumentSettings,
): OpenApiDocument {
  const book = new SchemaBook(api, formatters, translate);
  const routes = routesOf(api.operations);
  const links = new Links(routes, formatters);
  const tagOf = tagger(api);
  const refs = new Set<string>();
  const paths: Record<string, Members> = {};
  for (const route of routes) {
    const item = (paths[route.path] ??= {});
    const { method } = route.main;
    const operation = copyPart(toOperation(route, tagOf(route).name, book, links), refs);
    if (METHODS.includes(method.toLowerCase())) item[method.toLowerCase()] = operation;
    else item[OTHER_METHODS] = { ...(item[OTHER_METHODS] as Members | undefined), [method]: operation };
  }
  const heading = {
    openapi: '3.1.0',
    info: { title: api.title, description: api.description, version },
    servers: serversAt(base),
    // An empty list means no authentication. Linters want that stated.
    security: [],
    tags: [...new Set(routes.map(tagOf))],
  };
  // Every document gets its schemas, even a view that no operation answers with.
  for (const { name } of api.documents) copyPart(book.content(name), refs);
  const theirRefs = new Set<string>();
  const theirs = extend && copyPart(extend, theirRefs);
  const document = merge(
    { ...(copyPart(heading, refs) as JsonObject), paths, components: {} },
    theirs,
  ) as Members;
  addUnauthorized(document, refs);
  document.components = merge(gatherComponents(new Set([...refs, ...theirRefs]), book), document.components);
  for (const ref of theirRefs) {
    if (!ref.startsWith('#/') || valueAt(document, stepsOf(ref)) !== undefined) continue;
    const message = `has the $ref ${show(ref)}, which points at nothing. Add its target under components.`;
    throw within(new UsageError(message), 'extend');
  }
  return document as OpenApiDocument;
}

/** Lists 401 for each operation that has security requirements, of its own or of the whole document. */
function addUnauthorized({ paths, security }: Members, refs: Set<string>): void {
  const $ref = '#/components/responses/Problem401';
  const valuesOf = (members: unknown) => (isDictionary(members) ? Object.values(members) : []);
  const operations = valuesOf(paths).flatMap((item) => [
    ...METHODS.map((method) => valueAt(item, [method])),
    ...valuesOf(valueAt(item, [OTHER_METHODS])),
  ]);
  for (const operation of operations.filter(isDictionary)) {
    const { responses } = operation;
    // The empty requirement, `{}`, stands for a caller without credentials.
    const isSecured = toList(operation.security ?? security).some((one) => valuesOf(one).length);
    if (!isSecured || !isDictionary(responses) || (responses[401] ?? responses['4XX'])) continue;
    responses[401] = { $ref };
    refs.add($ref);
  }
}

/** Operations are grouped by type, so two definitions of one type share a tag. */
function tagger({ types }: FullApiDescription): (route: Route) => Tag {
  const byName = new Map(types.map((type) => [type.name, type]));
  const tags = new Map<string, Tag>();
  return ({ main: { owner } }) => {
    const { type: name = owner, description } = byName.get(owner) ?? {};
    const tag = tags.get(name) ?? { name, description };
    tags.set(name, tag);
    return tag;
  };
}

function toOperation(route: Route, tag: string, book: SchemaBook, links: Links): object {
  const { id, summary } = route.main;
  const parameters = toParameters(route, book);
  const url = originOf(route.main);
  return {
    operationId: id,
    tags: [tag],
    summary,
    servers: url && [{ url }],
    parameters: parameters.length ? parameters : undefined,
    requestBody: toRequestBody(route, book),
    responses: toResponses(route, book, links.from(route)),
  };
}

const stepsOf = (ref: string) => parsePointer(decodeValue(ref) ?? ref);

/** Builds the components that `refs` point at, and those that they refer to in turn. Unused ones are left out. */
function gatherComponents(refs: Set<string>, book: SchemaBook): object {
  const makers = new Map<string, (name: string) => object | undefined>([
    ['schemas', (name) => book.schema(name)],
    ['responses', (name) => namedResponse(name, book)],
    ['headers', (name) => namedHeader(name, book.translate)],
  ]);
  const components: Record<string, Members> = {};
  // A set is iterated as it grows.
  for (const ref of refs) {
    const [, kind = '', name = ''] = /^#\/components\/(\w+)\/([\w.-]+)/.exec(ref) ?? [];
    const component = makers.get(kind)?.(name);
    if (component) put((components[kind] ??= {}), name, copyPart(component, refs));
  }
  const sorted = (members: Members = {}) =>
    Object.entries(members).sort(([one], [other]) => (one < other ? -1 : 1));
  return Object.fromEntries(
    [...makers.keys()].map((kind) => [kind, Object.fromEntries(sorted(components[kind]))]),
  );
}
