import type { JsonSchema } from '../schema/schema';

/** One key of the state, as a client reads it. */
export interface PropertyDescription {
  readonly key: string;
  readonly schema: JsonSchema;
  /** Whether every document has it. */
  readonly required: boolean;
}

/** What a document may have under one rel. `isList` and `templated` are `undefined` where the row decides. */
export interface RelationDescription {
  readonly rel: string;
  readonly expandedRel: string;
  readonly title: string | undefined;
  readonly link:
    | {
        /** Whether every document has it. */
        readonly required: boolean;
        readonly isList: boolean | undefined;
        readonly templated: boolean | undefined;
      }
    | undefined;
  readonly embed:
    | {
        /** The name of the embedded resource's `DocumentDescription`. */
        readonly document: string;
        readonly isList: boolean | undefined;
      }
    | undefined;
}

/** A form that a document may offer. */
export interface OfferDescription {
  readonly name: string;
  readonly method: string;
  readonly title: string | undefined;
}

/** What the documents of one type, view or collection hold, in no particular format. */
export interface DocumentDescription {
  /** Unique in the API, and without a dot: `Order`, `OrderSummary`, `OrderCollection`. */
  readonly name: string;
  /** The type that the documents state, if that is known. */
  readonly type: string | undefined;
  readonly description: string | undefined;
  readonly state: readonly PropertyDescription[];
  /** Whether the state has keys that nothing declares, as that of a definition without `fields` does. */
  readonly isOpen: boolean;
  /** Whether every document has a `self` link, which is not among the relations. */
  readonly hasSelf: boolean;
  readonly relations: readonly RelationDescription[];
  readonly forms: readonly OfferDescription[];
  /** Of a collection. The rel is `undefined` where a handler chooses it. */
  readonly members: { readonly rel: string | undefined; readonly document: string } | undefined;
}
