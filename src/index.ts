export { hypermedia } from './express/hypermedia';
export type { HypermediaOptions } from './express/settings';
export type { Middleware } from './express/middleware';
export type {
  Choices,
  Form,
  LinkInput,
  Maybe,
  Representation,
  RepresentationInput,
  Version,
} from './model/representation';

export { languageOf } from './express/request/language';
export { messages } from './words/messages';

export { route, type BoundRoute, type Route } from './urls/route';
export { url } from './urls/url';

export { problems, type ProblemsOptions } from './express/errors/problems';
export { methodNotAllowed } from './express/errors/method-not-allowed';
export { invalidField } from './model/invalid';
export { Problem, type ProblemDetails } from './model/problem';

export { checkVersion } from './express/input/check-version';
export { deprecate } from './express/respond/deprecate';
export { invalidate } from './express/respond/invalidate';
export type { BodyOptions } from './express/input/body-options';
export { readBody } from './express/input/read-body';
export { validate, validateQuery, type ValidateOptions } from './express/input/validate';
export type { JsonSchema, Schema } from './schema/schema';

export { apiDocumentation, type ApiDocumentationOptions } from './express/documentation/api-documentation';
export { openApi, type OpenApiOptions } from './express/documentation/open-api';
export type { OpenApiDocument } from './description/openapi/document';
export { readCursor, readPage } from './express/input/paging';
export { wantsEmbedded } from './express/input/wants-embedded';
export { resourceRouter } from './express/router/resource-router';
export type { ResourceRouter } from './express/router/typing/router';
export { defineResource } from './resources/define-resource';
export type { Page, Slice } from './resources/paging/page';
export { paginate } from './resources/paging/paginate';
export type { ResourceDefinition, StateOf } from './resources/definition';
export type { ResourceSpec } from './resources/spec';

export { memoryStore, type MemoryStoreOptions, type MemoryTransaction } from './stores/memory';
export {
  StoreRefusal,
  type Column,
  type Filter,
  type Store,
  type StoreList,
  type StoreOrder,
  type StoreQuery,
  type StoreUpdate,
} from './stores/store';

export { collectionJson } from './formats/collection-json';
export { defaultFormatters } from './formats/defaults';
export { hal, halForms } from './formats/hal';
export { halXml } from './formats/hal-xml';
export { html } from './formats/html';
export { ion } from './formats/ion';
export { jsonApi, type JsonApiOptions } from './formats/json-api';
export { jsonLd } from './formats/json-ld';
export { siren } from './formats/siren';

// For writing a formatter.
export type { FormatSchemas, SchemaContext } from './formats/format-schemas';
export type { DocumentStream, Formatter, RenderContext } from './formats/formatter';
export type { Protocol } from './formats/protocol';
export type { Identifier, SentRelation, SentResource } from './model/linkage';
export type {
  ApiDescription,
  CollectionDescription,
  FormDescription,
  RelDescription,
  TypeDescription,
} from './model/api';
export type { DocumentDescription } from './model/api-documents';
export type { OperationDescription } from './model/api-operations';
export type {
  Collection,
  Labels,
  Link,
  Linkage,
  LinkAttributes,
  Relation,
  Resource,
  ResourceForm,
} from './model/resource';
export type { ChoiceSource, Field } from './schema/fields/fields';
export type { Expected } from './schema/input/expected';
export type { FileRules } from './schema/shape/file';
export type { Condition, Search, SortKey } from './stores/conditions';
export type { Choice } from './schema/shape/shape';
export type { Curie } from './urls/curies';
export type { Json, JsonObject } from './values/json';
