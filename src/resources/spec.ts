import type { Form, LinkInput, Maybe, Representation, Version } from '../model/representation';
import type { Schema } from '../schema/schema';
import type { BINDING, RouteBinding } from '../urls/route';
import type { Case } from './case';

/** A row as a definition reads it: the result of its `toJSON`, where it has one. */
export type RowData<Row> = Row extends { toJSON(): infer Data } ? (object extends Data ? Row : Data) : Row;

/** Of a union, the properties of any branch. */
type Key<Row> =
  RowData<Row> extends infer Data ? (Data extends unknown ? keyof Data & string : never) : never;
type FromRow<Row, Context, T> = (row: RowData<Row>, context: Context) => T;

/** A route whose parameters are all properties of the row. */
interface RowRoute<Row> {
  readonly [BINDING]: RouteBinding<RowData<Row>>;
}

type Links = Maybe<LinkInput | readonly Maybe<LinkInput>[]>;

/** The row's properties to show, or a map from each state key to a property or a function. */
type FieldsSpec<Row, Context> =
  readonly Key<Row>[] | Readonly<Record<string, Key<Row> | FromRow<Row, Context, unknown>>>;

export interface EmbedSpec<Row, Context> {
  /**
   * The related row's definition, or a function that gives it. The function's result has no type here,
   * because that is what lets two definitions refer to each other.
   */
  resource:
    { readonly represent: (row: never, options: { context: Context }) => Representation } | (() => void);
  /** Where the related row or rows are. Nothing is embedded for `null` or `undefined`. @default the rel */
  from?: Key<Row> | FromRow<Row, Context, Maybe<object>>;
  /** A view of that definition. */
  view?: string;
}

export interface FormSpec<Row, Context> extends Omit<Form, 'target' | 'values'> {
  /** @default the resource's `self` */
  target?: string | URL | RowRoute<Row> | FromRow<Row, Context, string | URL> | undefined;
  /** Under the schema's names. @default for PUT and PATCH, the resource's state */
  values?: object | FromRow<Row, Context, object> | undefined;
  /** The form is offered only when this is truthy. */
  when?: FromRow<Row, Context, unknown>;
}

export interface ViewSpec<Row, Context> {
  /** Replaces the definition's fields. A property in a list keeps the key that the definition gives it. */
  fields?: FieldsSpec<Row, Context>;
  /** Omitted as well as those that the definition omits. */
  omit?: readonly Key<Row>[];
  /** The rels to keep; `self` always stays. @default all */
  links?: readonly string[];
  /** The rels to embed. @default all */
  embedded?: readonly string[];
  /** The forms to keep. @default all but those that edit a field which this view does not show */
  forms?: readonly string[];
}

/** Where the resources of a type are listed. Only `apiDocumentation()` reads this. */
export interface CollectionSpec {
  href: string;
  /** The rel by which the entry point links to it. @default the last segment of `href` */
  rel?: string;
  /** @default the member's type and `Collection` */
  type?: string;
  forms?: Readonly<Record<string, Form>>;
}

export interface ResourceSpec<Row, Context = unknown, View extends string = string> {
  type?: string;
  title?: string | FromRow<Row, Context, string | undefined>;
  /** For `apiDocumentation()`. */
  description?: string;
  /** @default every property that is not embedded */
  fields?: FieldsSpec<Row, Context>;
  /** Never shown: not in a view, an embed or a form's values. */
  omit?: readonly Key<Row>[];
  /** The case of the state's top-level keys. @default as they are */
  case?: Case;
  /** A route takes its parameters from the row, and gives no link when one of them is `null`. */
  links?: Readonly<Record<string, Links | RowRoute<Row> | FromRow<Row, Context, Links | 0>>>;
  embedded?: Readonly<Record<string, EmbedSpec<Row, Context>>>;
  forms?: Readonly<Record<string, FormSpec<Row, Context>>>;
  version?: FromRow<Row, Context, Version>;
  views?: Readonly<Record<View, ViewSpec<Row, Context>>>;
  /** Checks the state that `parse` is given, under the document's names. */
  schema?: Schema;
  collection?: CollectionSpec;
}

/** The number is the index that `rows.map(Order.represent)` passes. */
type RepresentArguments<Context, View> = undefined extends Context
  ? [options?: { context?: Context; view?: View | undefined } | number]
  : [options: { context: Context; view?: View | undefined }];

export interface ResourceDefinition<Row, Context = unknown, View extends string = string> {
  /** What `defineResource` was given. */
  readonly spec: Readonly<ResourceSpec<Row, Context, View>>;
  /** The row as a plain representation, which you may change or spread before `res.hal`. */
  readonly represent: (row: Row, ...options: RepresentArguments<Context, View>) => Representation;
  /** A HAL document, or plain state, back to a partial row. */
  readonly parse: (document: unknown) => Partial<RowData<Row>>;
}

export type AnyRow = Readonly<Record<string, unknown>>;
export type AnySpec = ResourceSpec<AnyRow>;
