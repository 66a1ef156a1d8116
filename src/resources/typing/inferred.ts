import type { OutputOf } from '../../schema/schema';
import type { ParamTexts, PropertyFor } from '../../urls/route-params';
import type { Flatten, Untyped } from '../../values/types';
import type { AnyRoute } from '../spec';
import type { DeferredError, SortedField, StoredRelation } from './compile-errors';
import type {
  EntriesOf,
  IsUntyped,
  ItemOf,
  ItemsOf,
  KeysOf,
  MemberOf,
  MemberOr,
  NamesOf,
  Resolved,
} from './members';
import type { PropertyFields, StateFor, StateKey } from './state';

/*
 * What a definition's type remembers of its spec, for `StateOf` and `resourceRouter`.
 *
 * Users' declaration files spell these types out. So each must resolve to plain data, and none may hold the type of
 * another definition, which could refer back to this one without end.
 */

/** What a schema gives. A plain JSON Schema tells the compiler nothing, so its output is as untyped as `req.body`. */
type Checked<Given> = Given extends undefined
  ? undefined
  : unknown extends OutputOf<Given>
    ? Untyped
    : OutputOf<Given>;

/** The path of a link or a target: `null` for a function, and `string` where the compiler cannot tell. */
type PathOf<Link> =
  IsUntyped<Link> extends true
    ? string
    : Link extends { readonly path: infer Path extends string }
      ? // The child of a route whose path is only a `string` has an untyped path, which would pass for `null` too.
        string extends Path
        ? string
        : Path
      : Link extends string
        ? Link
        : Link extends { readonly href: infer Href extends string }
          ? Href
          : Link extends (...row: never[]) => unknown
            ? null
            : string;

/** The parameters of a route, after the definition's `params` schema has converted them. */
export type ParamsOf<Link, ParamsSchema> =
  IsUntyped<Link> extends true
    ? Untyped
    : Link extends AnyRoute<infer Path extends string>
      ? {
          [Name in keyof ParamTexts<Path>]: Name extends keyof Checked<ParamsSchema>
            ? Checked<ParamsSchema>[Name]
            : ParamTexts<Path>[Name];
        }
      : object;

/** The row's properties that fill a route's parameters. */
type PathProperty<Link> =
  Link extends AnyRoute<infer Path extends string, infer Names>
    ? { [Name in keyof ParamTexts<Path>]-?: PropertyFor<Name, Names> }[keyof ParamTexts<Path>]
    : never;

type AfterLastColon<Path> = Path extends `${string}:${infer Rest}` ? AfterLastColon<Rest> : Path;

/** The row's id: the property that fills the last parameter of `self`. */
type IdProperty<Self> =
  Self extends AnyRoute<infer Path extends string, infer Names>
    ? AfterLastColon<Path> extends infer Last extends keyof ParamTexts<Path>
      ? PropertyFor<Last, Names>
      : PathProperty<Self>
    : 'id';

/** A member of the `~types` of a definition, which may be given as a function. */
type TypeOf<Given, Name extends string, Definition = Resolved<Given>> = Definition extends unknown
  ? '~types' extends keyof Definition
    ? MemberOf<NonNullable<Definition['~types']>, Name>
    : never
  : never;

/** `Owner` is the link or the href that is the forms' default target. */
type InferredForms<Forms, Owner, ParamsSchema, Row, HasRow> = {
  -readonly [Name in keyof Forms]-?: {
    hasRow: HasRow;
    params: Flatten<ParamsOf<Owner, ParamsSchema> & ParamsOf<MemberOf<Forms[Name], 'target'>, ParamsSchema>>;
    input: Checked<MemberOf<Forms[Name], 'schema'>>;
    /** It includes `undefined` where the handler need not give a row. */
    answer: 'returns' extends keyof Forms[Name] ? TypeOf<Forms[Name]['returns'], 'row'> : Row | undefined;
    method: Uppercase<MemberOf<Forms[Name], 'method'> & string>;
    path: 'target' extends keyof Forms[Name] ? PathOf<Forms[Name]['target']> : PathOf<Owner>;
  };
};

/** A definition that was made in one call may have any embeds. */
type PathsOf<Inferred, Level> = Level extends keyof Inferred ? Inferred[Level] & string : string;

/** The paths `rel.…` for each embed, where the rest is a member of its definition's inferred types. */
type PathsBelow<Embedded, Level extends string> = {
  [
    Rel in keyof Embedded & string
  ]: `${Rel}.${PathsOf<TypeOf<MemberOf<Embedded[Rel], 'resource'>, 'inferred'>, Level>}`;
}[keyof Embedded & string];

/** The related row of each embed that has `key` or `inverse`. */
type RelatedRows<Embedded> = {
  -readonly [Rel in keyof Embedded as Embedded[Rel] extends StoredRelation ? Rel : never]: TypeOf<
    MemberOf<Embedded[Rel], 'resource'>,
    'row'
  >;
};

/** The row's properties behind these fields of the state. */
type PropertyOf<Field, Row, Spec> = Field extends keyof PropertyFields<Row, Spec>
  ? PropertyFields<Row, Spec>[Field]
  : never;

/** For each property that can be filtered by, the type that the state's `schema` reads a filter's value as. */
type FilterValues<Field, Row, Spec, State = OutputOf<MemberOf<Spec, 'schema'>>> = {
  [Name in Field & string as PropertyOf<Name, Row, Spec> & string]: Name extends keyof State
    ? NonNullable<ItemOf<State[Name]>>
    : unknown;
};

type InputField<Forms> = {
  [Name in keyof Forms]: MemberOf<Forms[Name], 'schema'> extends undefined
    ? never
    : KeysOf<Checked<MemberOf<Forms[Name], 'schema'>>>;
}[keyof Forms];

/** What `access` may name: a field of the state in any view, a field of a form, or the `key` of an embed. */
export type AccessName<Row, Spec, Embedded = EntriesOf<Spec, 'embedded'>> = string &
  (
    | StateKey<Row, Spec>
    | InputField<EntriesOf<Spec, 'forms'>>
    | InputField<EntriesOf<EntriesOf<Spec, 'collection'>, 'forms'>>
    | { [Rel in keyof Embedded]: MemberOf<Embedded[Rel], 'key'> }[keyof Embedded]
  );

type InferredCollection<Row, Spec, Collection, ParamsSchema, Self> = Collection extends { href: infer Href }
  ? {
      params: ParamsOf<Href, ParamsSchema>;
      path: PathOf<Href>;
      query: Checked<MemberOf<Collection, 'query'>>;
      by: MemberOr<EntriesOf<Collection, 'paging'>, 'by', 'page'>;
      filter: FilterValues<ItemsOf<Collection, 'filter'>, Row, Spec> extends infer Values
        ? Flatten<Values>
        : never;
      search: PropertyOf<ItemsOf<Collection, 'search'>, Row, Spec>;
      sort: [keyof Collection & ('filter' | 'search' | 'sort' | 'defaultSort')] extends [never]
        ? never
        : | PropertyOf<
              ItemsOf<Collection, 'sort'> | SortedField<MemberOf<Collection, 'defaultSort'>>,
              Row,
              Spec
            >
          | IdProperty<Self>;
    }
  : undefined;

/**
 * `Spec` is `unknown` when a compile error in the spec has stopped inference. The definition is then left untyped, so
 * that the one mistake is not reported again wherever the definition is used.
 */
export type InferredTypes<
  Row,
  Context,
  Spec,
  ParamsSchema,
  Self = MemberOf<EntriesOf<Spec, 'links'>, 'self'>,
  Embedded = EntriesOf<Spec, 'embedded'>,
  Collection = EntriesOf<Spec, 'collection'>,
> = unknown extends Spec
  ? { state: Untyped }
  : {
      state: StateFor<Row, Spec>;
      /** The rels of the embeds, and the paths through them that have two and three levels. */
      embed: NamesOf<Spec, 'embedded'>;
      embed2: PathsBelow<Embedded, 'embed'>;
      embed3: PathsBelow<Embedded, 'embed2'>;
      related: RelatedRows<Embedded> extends infer Rows ? Flatten<Rows> : never;
      self: 'self' extends NamesOf<Spec, 'links'>
        ? { params: ParamsOf<Self, ParamsSchema>; path: PathOf<Self>; properties: PathProperty<Self> }
        : undefined;
      collection: InferredCollection<Row, Spec, Collection, ParamsSchema, Self>;
      forms: InferredForms<
        EntriesOf<Spec, 'forms'>,
        'self' extends NamesOf<Spec, 'links'> ? Self : string,
        ParamsSchema,
        Row,
        true
      >;
      collectionForms: InferredForms<
        EntriesOf<Collection, 'forms'>,
        MemberOf<Collection, 'href'>,
        ParamsSchema,
        Row,
        false
      >;
      error: DeferredError<Row, Context, Spec>;
    };
