import type { Field } from '../schema/fields/fields';
import type { JsonSchema } from '../schema/schema';
import type { DocumentDescription } from './api-documents';
import type { OperationDescription } from './api-operations';

export interface FormDescription {
  readonly name: string;
  readonly method: string;
  readonly title: string | undefined;
  /** Whether it is aimed at the resource itself. */
  readonly onSelf: boolean;
  /** Where else it is aimed, when that is a constant or a route. */
  readonly target: string | undefined;
  readonly fields: readonly Field[];
  readonly flatFields: readonly Field[];
}

export interface RelDescription {
  readonly rel: string;
  readonly expandedRel: string;
  readonly title: string | undefined;
  /** An href or a template, unless it is computed. */
  readonly href: string | undefined;
  /** The type of the resource that can be embedded under this rel. */
  readonly embeds: string | undefined;
  /** The type of the resource or collection whose path its route has. */
  readonly leadsTo?: string | undefined;
}

export interface CollectionDescription {
  readonly type: string;
  readonly title?: string | undefined;
  readonly rel: string;
  readonly expandedRel: string;
  /** A template, where the collection is nested in another resource. */
  readonly href: string;
  readonly forms: readonly FormDescription[];
}

export interface TypeDescription {
  /** Unique in the API, where two definitions may have one `type`. It names the document of its whole state. */
  readonly name?: string;
  readonly type: string;
  readonly description: string | undefined;
  /** The state's keys, with what the definition's schemas say about each. */
  readonly properties: readonly Field[];
  readonly rels: readonly RelDescription[];
  readonly forms: readonly FormDescription[];
  readonly collection: CollectionDescription | undefined;
}

/** What `apiDocumentation()` knows about an API, with final hrefs and in no particular format. */
export interface ApiDescription {
  /** Where the documentation is served. */
  readonly href: string;
  readonly title: string;
  readonly description: string | undefined;
  readonly entrypoint: string;
  /** Where the OpenAPI document is served, if it is. */
  readonly openApiHref?: string | undefined;
  readonly types: readonly TypeDescription[];
  readonly operations?: readonly OperationDescription[];
  /** One for each type, view and collection. */
  readonly documents?: readonly DocumentDescription[];
  /** What a `$ref` of the form `#/components/schemas/Name` in any of its schemas points at. */
  readonly schemas?: Readonly<Record<string, JsonSchema>>;
}

/** As the library makes it. Members are optional above only so that a program may build a description without them. */
export interface FullApiDescription extends Required<Omit<ApiDescription, 'openApiHref'>> {
  readonly openApiHref: string | undefined;
  readonly types: readonly Required<TypeDescription>[];
}
