import type { Field } from '../schema/fields/fields';
import type { Json, JsonObject } from '../values/json';

/** What a link says about its target, and any extension members. */
export type LinkAttributes = JsonObject & {
  readonly title?: string;
  readonly name?: string;
  readonly type?: string;
  readonly profile?: string;
  readonly hreflang?: string;
  readonly deprecation?: string;
};

export interface Link {
  /** A valid URI reference or template, with the base URL applied. It has no quote, backslash or control character. */
  readonly href: string;
  readonly templated: boolean;
  readonly attributes: LinkAttributes | undefined;
}

/** The links, or the embedded resources, of one rel. */
export interface Relation<T> {
  /** As the handler wrote it. */
  readonly rel: string;
  /** The rel with its CURIE expanded, for formats that have no CURIEs. */
  readonly expandedRel: string;
  /** Whether it was given as an array. If not, there is exactly one item. */
  readonly isList: boolean;
  readonly items: readonly T[];
}

export interface ResourceForm {
  readonly name: string;
  /** In upper case. */
  readonly method: string;
  readonly target: string;
  readonly title: string | undefined;
  readonly contentType: string;
  /** Nested: a member that is an object is one field, which has `fields` of its own. */
  readonly fields: readonly Field[];
  /** Flat: a member that is an object is replaced by its members, under dotted names such as `address.city`. */
  readonly flatFields: readonly Field[];
  /** What a field starts with: its value, else its default. `undefined` for none, and for any secret. */
  prefill(field: Field): Json | undefined;
}

export interface Collection {
  readonly rel: string;
  readonly total: number | undefined;
  /** Also found in `embedded`. */
  readonly members: Relation<Resource>;
}

/** The titles that a definition gives to the parts of a resource, in the response's language. */
export interface Labels {
  /** The kind of resource: the title of the definition's `schema`. */
  readonly type: string | undefined;
  /** Describes a key of the state, with its `label` and those of its `choices`. */
  field(key: string): Field | undefined;
  /** The title of a rel, or of a variable in a link's template. */
  title(name: string): string | undefined;
}

/** What a definition knows of the resources under one rel, whether or not they are embedded. */
export interface Linkage {
  /** As the definition has it. */
  readonly rel: string;
  readonly expandedRel: string;
  /** The type of the related resources, if their definition has one. */
  readonly type: string | undefined;
  readonly isList: boolean;
  /** Each is the `id` of a related resource's state, or its address where it has none. Empty for an empty relation. */
  readonly ids: readonly string[];
}

/** A representation that has been checked, with final hrefs and plain JSON state. Formatters read this. */
export interface Resource {
  readonly type: string | undefined;
  /** The state's `id`, where a client's `fields` parameter has left it out of `state`. */
  readonly id?: Json | undefined;
  readonly title: string | undefined;
  readonly state: JsonObject;
  /** The href of the `self` link, which is also in `links`. */
  readonly self: string | undefined;
  readonly links: readonly Relation<Link>[];
  readonly embedded: readonly Relation<Resource>[];
  readonly forms: readonly ResourceForm[];
  readonly collection: Collection | undefined;
  /** Given to a formatter that is `forPeople`, for a resource whose definition has titles. */
  readonly labels?: Labels | undefined;
  /** Given to a formatter that `wantsLinkage`, where a definition knows more of its relations than `embedded` shows. */
  readonly linkage?: readonly Linkage[] | undefined;
}

export const FORM_ENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

/** Whether a form's fields travel in the query string. */
export function isQueryMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD';
}
