import type { Field } from '../schema/fields/fields';
import type { JsonSchema } from '../schema/schema';

export interface ParameterDescription {
  readonly in: 'path' | 'query' | 'header';
  /** Its name and description, whether it is required, and its bounds. */
  readonly field: Field;
  readonly schema: JsonSchema;
}

export interface BodyDescription {
  /** The main one first. */
  readonly contentTypes: readonly string[];
  readonly description: string | undefined;
  readonly required: boolean;
  readonly schema: JsonSchema;
  readonly fields: readonly Field[];
  readonly flatFields: readonly Field[];
}

export interface ResponseDescription {
  /** A status from 400 on is answered with a problem document. */
  readonly status: number;
  readonly description: string;
  /** Whether it has a body. */
  readonly hasContent: boolean;
  /** The name of the body's `DocumentDescription`. `undefined` for a problem, and where nothing says. */
  readonly document: string | undefined;
}

/** An operation that a rel or a form of the answer leads to. */
export interface FollowUpDescription {
  /** The rel, or the name of the form. */
  readonly name: string;
  /** The `id` of the operation. */
  readonly operation: string;
  /** For each parameter of its path, the key of the answer's state or the parameter of the request that fills it. */
  readonly values: readonly { readonly from: 'state' | 'path'; readonly name: string }[];
}

/** One method at one path. */
export interface OperationDescription {
  /** Unique in the API, such as `getOrder` or `payOrder`. */
  readonly id: string;
  /** The `name` of the type that it belongs to. */
  readonly owner: string;
  /** Whether it belongs to the type's collection. */
  readonly ofCollection: boolean;
  /** Whether it is aimed at the resource itself, or at the collection if it belongs to that. */
  readonly onSelf: boolean;
  /** The name of the form that it submits. */
  readonly form: string | undefined;
  /** Whether it is another way to an operation that is listed too: a PATCH for a PUT, or a shorter path. */
  readonly isVariant: boolean;
  readonly summary: string;
  readonly method: string;
  /** With `{name}` for each parameter of the path, and no query. `undefined` where a function computes it. */
  readonly href: string | undefined;
  /** Those of the path come first, in its order. */
  readonly parameters: readonly ParameterDescription[];
  readonly body: BodyDescription | undefined;
  /** The usual answer first, then the others by status. */
  readonly responses: readonly ResponseDescription[];
  /** The type of the usual answer. `undefined` where it has no body, or nothing says. */
  readonly returns: string | undefined;
  readonly followUps: readonly FollowUpDescription[];
}
