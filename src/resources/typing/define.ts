import type { OutputOf, Schema } from '../../schema/schema';
import type { ParamTexts } from '../../urls/route-params';
import type { Flatten, Untyped } from '../../values/types';
import type { Case } from '../case';
import type { ResourceDefinition } from '../definition';
import type { PagingSpec } from '../paging/options';
import type {
  AnyRoute,
  CollectionFormSpec,
  CollectionSpec,
  CommonSpec,
  EmbedSpec,
  FieldsSpec,
  FormSpec,
  Key,
  LinkSpec,
  ViewSpec,
} from '../spec';
import type { EmbedFaults, Faultless, FormFaults, LateFault, LinkFaults, MemberOf } from './faults';
import type { StateFor } from './state';

/** A plain JSON Schema tells the compiler nothing, so what it has checked is as untyped as `req.body`. */
type Checked<Given> = Given extends undefined
  ? undefined
  : unknown extends OutputOf<Given>
    ? Untyped
    : OutputOf<Given>;

/** A type argument that nothing was inferred for stands at its constraint. This makes it `undefined`. */
type Inferred<Given, Constraint> = [Constraint] extends [Given] ? undefined : Given;

/** The same for a record, whose names are inferred apart. */
type Entries<Given, Name> = { [Entry in Name & keyof Given]: Given[Entry] };

type PathOf<Link> = Link extends { readonly path: infer Path extends string }
  ? // Below a path that is only a `string` it is untyped, and would pass for `null` too.
    string extends Path
    ? string
    : Path
  : Link extends string
    ? Link
    : Link extends { readonly href: infer Href extends string }
      ? Href
      : string;

type ParamsOf<Link, ParamsSchema> =
  Link extends AnyRoute<infer Path extends string>
    ? {
        [Name in keyof ParamTexts<Path>]: Name extends keyof Checked<ParamsSchema>
          ? Checked<ParamsSchema>[Name]
          : ParamTexts<Path>[Name];
      }
    : object;

type RowOf<Reference> = Reference extends () => infer Definition
  ? RowOf<Definition>
  : Reference extends { readonly '~types'?: { readonly row: infer Row } }
    ? Row
    : never;

/** What `resourceRouter` must know about each form. `Owner` is the link or the href that is its default target. */
type FormFacts<Forms, Owner, ParamsSchema, Row, HasRow> = {
  -readonly [Name in keyof Forms]: {
    hasRow: HasRow;
    params: Flatten<ParamsOf<Owner, ParamsSchema> & ParamsOf<MemberOf<Forms[Name], 'target'>, ParamsSchema>>;
    input: Checked<MemberOf<Forms[Name], 'schema'>>;
    /** `undefined` where the handler need not give a row. */
    answer: 'returns' extends keyof Forms[Name] ? RowOf<Forms[Name]['returns']> : Row | undefined;
    method: Uppercase<MemberOf<Forms[Name], 'method'> & string>;
    /** `null` for a function, and `string` where the compiler cannot tell. */
    path: 'target' extends keyof Forms[Name] ? AddressOf<Forms[Name]['target']> : AddressOf<Owner>;
  };
};

type AddressOf<Link> = Link extends AnyRoute
  ? PathOf<Link>
  : Link extends (...row: never[]) => unknown
    ? null
    : PathOf<Link>;

type EmbeddedProperty<Embedded> = {
  [Rel in keyof Embedded]: MemberOf<Embedded[Rel], 'from'> extends string
    ? MemberOf<Embedded[Rel], 'from'>
    : Rel;
}[keyof Embedded];

/** `defineResource` once it has been given the row and the context. */
export type Define<Row, Context> = <
  const Fields extends FieldsSpec<Row, Context>,
  const Links extends Readonly<Record<string, LinkSpec<Row, Context, AnyRoute>>>,
  const Embedded extends Readonly<Record<string, EmbedSpec<Row, Context, object>>>,
  const Forms extends Readonly<Record<string, FormSpec<Row, Context, AnyRoute, object>>>,
  const CollectionForms extends Readonly<
    Record<string, CollectionFormSpec<ParamsOf<Href, ParamsSchema>, Context, object>>
  >,
  const Href extends string | AnyRoute = never,
  ParamsSchema extends Schema | undefined = undefined,
  Query extends Schema | undefined = undefined,
  By extends PagingSpec['by'] = 'page',
  Omitted extends Key<Row> = never,
  KeyCase extends Case = never,
  LinkRel extends string = never,
  EmbedRel extends string = never,
  FormName extends string = never,
  CollectionFormName extends string = never,
  View extends string = never,
>(
  spec: CommonSpec<Row, Context> & {
    /** @default every property that is not embedded */
    fields?: Fields;
    /** Never shown: not in a view, an embed or a form's values. */
    omit?: readonly Omitted[];
    /** The case of the state's top-level keys. @default as they are */
    case?: KeyCase;
    /** Checks and converts the parameters of the paths that `resourceRouter` serves. */
    params?: ParamsSchema;
    /** A route takes its parameters from the row, and gives no link when one of them is `null`. */
    links?: Faultless<Links, LinkFaults<Links, Row>, LinkRel>;
    embedded?: Faultless<Embedded, EmbedFaults<Embedded, Row, Context>, EmbedRel>;
    forms?: Faultless<Forms, FormFaults<Forms, FormSpec<Row, Context>, Row, Context>, FormName>;
    views?: Record<View, NoInfer<ViewSpec<Row, Context, LinkRel, EmbedRel, FormName>>>;
    collection?: CollectionSpec<
      Href,
      NoInfer<View>,
      Query,
      PagingSpec & { by: By },
      Faultless<
        CollectionForms,
        FormFaults<CollectionForms, CollectionFormSpec<never, never>, ParamsOf<Href, ParamsSchema>, Context>,
        CollectionFormName
      >,
      NoInfer<ParamsOf<Href, ParamsSchema>>,
      Context
    >;
  },
) => ResourceDefinition<
  Row,
  Context,
  View,
  {
    state: StateFor<
      Row,
      Inferred<Fields, FieldsSpec<Row, Context>>,
      Omitted,
      EmbeddedProperty<Entries<Embedded, EmbedRel>>,
      KeyCase
    >;
    embed: EmbedRel;
    self: 'self' extends LinkRel
      ? { params: ParamsOf<Links['self'], ParamsSchema>; path: AddressOf<Links['self']> }
      : undefined;
    collection: [Href] extends [never]
      ? undefined
      : { params: ParamsOf<Href, ParamsSchema>; query: Checked<Query>; by: By };
    forms: FormFacts<
      Entries<Forms, FormName>,
      'self' extends LinkRel ? Links['self'] : string,
      ParamsSchema,
      Row,
      true
    >;
    collectionForms: FormFacts<Entries<CollectionForms, CollectionFormName>, Href, ParamsSchema, Row, false>;
    fault:
      | LateFault<Entries<Embedded, EmbedRel>, 'resource', Context>
      | LateFault<Entries<Forms, FormName>, 'returns', Context>
      | LateFault<Entries<CollectionForms, CollectionFormName>, 'returns', Context>;
  }
>;
