import type { Choices, Form, LinkInput, Maybe, Version, VersionInput } from '../model/representation';
import type { Schema } from '../schema/schema';
import type { Fillable } from '../urls/route';
import type { BINDING } from '../urls/route-binding';
import type { Untyped } from '../values/types';
import type { Case } from './case';
import type { PagingSpec } from './paging/options';
import type { Reference } from './reference';

/**
 * A row as a definition reads it: the result of its `toJSON`, where it has one. The compiler would normally infer from
 * the last overload of `toJSON`. In Mongoose the one before it names the fields, so both are read.
 */
export type RowData<Row> = Row extends { toJSON: { (): infer Earlier; (): infer Last } }
  ? object extends Last
    ? Row
    : [Earlier] extends [Last]
      ? Earlier
      : Last
  : Row;

/** The names of a row's properties. For a union of rows, those of every branch. */
export type Key<Row> =
  RowData<Row> extends infer Data ? (Data extends unknown ? keyof Data & string : never) : never;

/** What a route's parameters can be filled from: the row's data, and the properties that its `toJSON` leaves out. */
export type RouteRow<Row> = Row extends { toJSON(): unknown } ? RowData<Row> & Omit<Row, Key<Row>> : Row;

/** The third argument of a definition's functions, which is the row itself, before any `toJSON`. */
type Source<Row> = [source: Row];

export type FromRow<Row, Context, T, Rest extends unknown[] = Source<Row>> = (
  row: RowData<Row>,
  context: Context,
  ...rest: Rest
) => T;

/** A route whose parameters are all properties of the row. */
export interface RowRoute<Row> {
  readonly [BINDING]: Fillable<RouteRow<Row>, unknown>;
}

type Links = Maybe<LinkInput | readonly Maybe<LinkInput>[]>;

export type LinkSpec<Row, Context, Route = RowRoute<Row>, Rest extends unknown[] = Source<Row>> =
  Links | Route | FromRow<Row, Context, Links | 0, Rest>;

/** The row's properties to show, or a map from each state key to a property or a function. */
export type FieldsSpec<Row, Context, Rest extends unknown[] = Source<Row>> =
  readonly Key<Row>[] | Readonly<Record<string, Key<Row> | FromRow<Row, Context, unknown, Rest>>>;

/**
 * A function that gives a definition. It has no signature, so the compiler does not work out its return type, which
 * lets definitions refer to each other.
 */
type Lazy = CallableFunction;

/** A route, or the result of its `with`. */
export interface AnyRoute<Path = string, Names = unknown> {
  readonly path: Path;
  readonly [BINDING]: Fillable<never, Names>;
}

/** The answer of a `permit`, `read` or `write`. A promise is refused, because it is truthy and would always allow. */
type NotPromise = Maybe<boolean | number | string | (object & { then?: never })>;

export interface EmbedSpec<
  Row,
  Context,
  Definition = Reference<Context>,
  Rest extends unknown[] = Source<Row>,
> {
  /** The related row's definition, or a function that gives it. */
  resource: Definition | Lazy;
  /** Where the related row or rows are. Nothing is embedded for `null`, `undefined` or a bare id. @default the rel */
  from?: Key<Row> | FromRow<Row, Context, Maybe<object | string | number | bigint>, Rest>;
  /** A view of that definition. */
  view?: string;
  /** Whether there is a list of them, for OpenAPI, whose schemas otherwise allow both one and a list. */
  many?: boolean;
  /** Heads the embed, and labels its link, on the HTML page. @default the title of the `key` field */
  title?: string;
  /** The property of this row that holds the related row's id, or a list of ids. Give this or `inverse`. */
  key?: Key<Row>;
  /** The property of the related rows that holds this row's id. Give this or `key`. */
  inverse?: string;
  /**
   * The property that the stored id refers to: of the related row for `key`, and of this row for `inverse`.
   * @default the property that fills the last parameter of that row's `self`
   */
  references?: string;
}

/** Who may read and write one field. The row is `undefined` in a form that creates, and in a filter or sort. */
export interface FieldAccess<Row, Context> {
  /** Whether the caller is shown the field. @default everyone is */
  read?: (row: RowData<Row> | undefined, context: Context) => NotPromise;
  /** Whether the caller may change the field. @default `read` */
  write?: (row: RowData<Row> | undefined, context: Context) => NotPromise;
}

/** By field name. Each is a list, a collection whose `href` may be a route, or a function that gives one. */
type ChoicesSpec<Route, Parameters extends unknown[]> = Readonly<
  Record<
    string,
    Maybe<Choices<string | URL | Route>> | ((...given: Parameters) => Maybe<Choices<string | URL | Route>>)
  >
>;

interface Outcome<Definition> {
  /** The definition of what the form answers with, or a function that gives it. */
  returns?: Definition | Lazy | undefined;
  /** The status of that answer. @default 201 for the collection's POST, 204 for a DELETE, else 200 */
  status?: number | undefined;
}

export interface FormSpec<
  Row,
  Context,
  Route = RowRoute<Row>,
  Definition = Reference<Context>,
  Rest extends unknown[] = Source<Row>,
>
  extends Omit<Form, 'target' | 'values' | 'choices'>, Outcome<Definition> {
  /** @default the resource's `self` */
  target?: string | URL | Route | FromRow<Row, Context, string | URL, Rest> | undefined;
  /** Under the schema's names. @default for PUT and PATCH, the resource's state */
  values?: object | FromRow<Row, Context, object, Rest> | undefined;
  /** What fields offer, by name. Each may be a function of the row and the context, and `href` a route. */
  choices?: ChoicesSpec<Route, [row: RowData<Row>, context: Context, ...rest: Rest]> | undefined;
  /** Whether the resource's state allows the form. If not, it is hidden, and `resourceRouter` answers 409. */
  when?: FromRow<Row, Context, unknown, Rest>;
  /** Whether the caller may use the form. If not, it is hidden, and `resourceRouter` answers 403. */
  permit?: FromRow<Row, Context, NotPromise, Rest>;
  /** Makes `resourceRouter` answer 428 to a submission that has no `If-Match`. */
  requireVersion?: boolean | undefined;
}

/** A collection has no row, so the functions of its forms get the parameters of its path. */
export interface CollectionFormSpec<Params, Context, Definition = Reference<Context>>
  extends Omit<Form, 'target' | 'values' | 'choices'>, Outcome<Definition> {
  /** @default the collection */
  target?: string | URL | AnyRoute | undefined;
  values?: object | ((params: Params, context: Context) => object) | undefined;
  choices?: ChoicesSpec<AnyRoute, [params: Params, context: Context]> | undefined;
  when?: (params: Params, context: Context) => unknown;
  permit?: (params: Params, context: Context) => NotPromise;
}

export interface ViewSpec<
  Row,
  Context,
  LinkRel = string,
  EmbedRel = string,
  FormName = string,
  Rest extends unknown[] = Source<Row>,
> {
  /** Replaces the definition's fields. A property in a list keeps the key that the definition gives it. */
  fields?: FieldsSpec<Row, Context, Rest>;
  /** Omitted as well as those that the definition omits. */
  omit?: readonly Key<Row>[];
  /** The rels to keep; `self` always stays. @default all */
  links?: readonly LinkRel[];
  /** The rels to embed. @default all */
  embedded?: readonly EmbedRel[];
  /** The forms to keep. @default all but those that edit a field which this view does not show */
  forms?: readonly FormName[];
}

/** Where the resources of a type are listed, for `resourceRouter` and the documentation. */
export interface CollectionSpec<
  Href,
  View,
  Query,
  Paging,
  Forms,
  Params = Untyped,
  Context = Untyped,
  Field = string,
> {
  /** A path, or a route, which may have parameters. */
  href: Href;
  /** The rel by which the entry point links to it. @default the last segment of `href` */
  rel?: string;
  /** @default the member's type and `Collection` */
  type?: string;
  title?: string;
  /** The view that the members are shown in. */
  view?: View;
  /** Checks the query string, and gives the search form and the search template. */
  query?: Query;
  /** What the fields of the search form offer, as a form's `choices` do. */
  choices?: ChoicesSpec<AnyRoute, [params: Params, context: Context]>;
  /** @default { by: 'page' } */
  paging?: Paging;
  /** The fields of the state that a client may filter by, as in `?status=todo` or `?dueOn[lt]=2030-01-01`. */
  filter?: readonly Field[];
  /** The fields of the state in which `?q=tea` looks for the text. */
  search?: readonly Field[];
  /** The fields of the state that a client may sort by, as in `?sort=-dueOn,title`. */
  sort?: readonly Field[];
  /** The order when the client asks for none, written as in the query: `'-dueOn,title'`. */
  defaultSort?: string;
  forms?: Forms;
}

/** The members that have the same type in both ways of calling `defineResource`. */
export interface CommonSpec<Row, Context, Rest extends unknown[] = Source<Row>> {
  type?: string;
  title?: string | FromRow<Row, Context, string | undefined, Rest>;
  /** For the documentation. */
  description?: string;
  /** Describes the state, under the document's names, and checks what `parse` is given. */
  schema?: Schema;
  /** Must change whenever the representation does, embeds and forms included. Gives 304 without rendering. */
  version?: FromRow<Row, Context, Version, Rest>;
  /** The version of the stored row, which `If-Match` is compared with. Give this or `version`, not both. */
  lockVersion?: FromRow<Row, Context, VersionInput, Rest>;
  /** Lets a client ask for part of the state, as in `?fields=title,status` or `?fields[Member]=name`. */
  sparseFields?: boolean;
}

interface MemberSpec<Row, Context, View extends string, Rest extends unknown[]> extends CommonSpec<
  Row,
  Context,
  Rest
> {
  /** @default every property that is not embedded */
  fields?: FieldsSpec<Row, Context, Rest>;
  /** Never shown: not in a view, an embed or a form's values. */
  omit?: readonly Key<Row>[];
  /** The case of the state's top-level keys. @default as they are */
  case?: Case;
  /** Who may read and write a field, by the field's name in the state. */
  access?: Readonly<Record<string, FieldAccess<Row, Context>>>;
  /** A route takes its parameters from the row, and gives no link when one of them is `null`. */
  links?: Readonly<Record<string, LinkSpec<Row, Context, RowRoute<Row>, Rest>>>;
  embedded?: Readonly<Record<string, EmbedSpec<Row, Context, Reference<Context>, Rest>>>;
  forms?: Readonly<Record<string, FormSpec<Row, Context, RowRoute<Row>, Reference<Context>, Rest>>>;
  views?: Readonly<Record<View, ViewSpec<Row, Context, string, string, string, Rest>>>;
  /** Checks and converts the parameters of the paths that `resourceRouter` serves. */
  params?: Schema;
}

/** The argument of `defineResource` in one call. */
export interface SpecArgument<Row, Context = unknown, View extends string = string> extends MemberSpec<
  Row,
  Context,
  View,
  Source<Row>
> {
  collection?: CollectionSpec<
    string | AnyRoute,
    string,
    Schema,
    PagingSpec,
    Readonly<Record<string, CollectionFormSpec<Untyped, Context>>>,
    Untyped,
    Context
  >;
}

/** A spec to keep or read back: its functions can be called with two arguments, and its hrefs used as text. */
export interface ResourceSpec<Row, Context = unknown, View extends string = string> extends MemberSpec<
  Row,
  Context,
  View,
  [source?: Row]
> {
  collection?: CollectionSpec<
    Untyped,
    string,
    Schema,
    PagingSpec,
    Readonly<
      Record<
        string,
        Omit<CollectionFormSpec<Untyped, Context>, 'target' | 'choices'> & {
          target?: Untyped;
          choices?: Untyped;
        }
      >
    >
  >;
}

export type AnyRow = Readonly<Record<string, unknown>>;
export type AnySpec = SpecArgument<AnyRow>;
export type AnyFormSpec = FormSpec<AnyRow, unknown, unknown>;
