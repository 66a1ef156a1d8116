import type { PropertyFor, RouteParams } from '../../urls/route-params';
import type { Reference } from '../reference';
import type { AnyRoute, CollectionFormSpec, EmbedSpec, FormSpec, Key, RouteRow, RowRoute } from '../spec';
import type { EntriesOf, IsUntyped, KeysOf, MemberOf, Resolved } from './members';
import type { PropertyFields } from './state';

/*
 * The checks of a definition that ordinary assignability cannot make, or would report unreadably. Each gives a
 * sentence, or `never` when all is well. The wrong member is then required to have that sentence as its type, so the
 * compiler prints it on the first line of its error:
 *
 *   Type 'Route<"/issues/:issueId">' is not assignable to type '"the row has no property issueId. …"'.
 */

/** An embed that says how it is stored, and so is loaded through a router. */
export type StoredRelation = { key: string } | { inverse: string };

/** The members of `Errors` that are not `never`, or `never` if that leaves none. */
type Failing<Errors> = {
  [Name in keyof Errors as [Errors[Name]] extends [never] ? never : Name]-?: Errors[Name];
} extends infer Failed
  ? [keyof Failed] extends [never]
    ? never
    : Failed
  : never;

/** The row's properties that a route reads. Optional parameters may be missing, unless `with` names them. */
type RequiredProperty<Path extends string, Names> =
  | {
      [Name in keyof RouteParams<Path>]-?: undefined extends RouteParams<Path>[Name]
        ? never
        : PropertyFor<Name, Names>;
    }[keyof RouteParams<Path>]
  | Names[keyof Names];

type RouteError<Link, Row> =
  IsUntyped<Link> extends true
    ? never
    : Link extends AnyRoute<infer Path extends string, infer Names>
      ? Exclude<RequiredProperty<Path, Names>, KeysOf<RouteRow<Row>>> extends infer Missing extends string
        ? [Missing] extends [never]
          ? Link extends RowRoute<Row>
            ? never
            : `a property that fills ${Path} may be undefined, or cannot be written in a URL`
          : `the row has no property ${Missing}. Name the one that fills ${Path} in with()`
        : never
      : never;

type UnknownMemberError<
  Given,
  Known,
  Kind extends string,
> = `${Exclude<keyof Given & string, keyof Known>} is not a member of ${Kind}`;

/** `Name`, where it is given, must be a property of `Row`. */
type PropertyError<Name, Row, Whose extends string> = Name extends string
  ? string extends Name
    ? never
    : Name extends Key<Row>
      ? never
      : `${Whose} has no property ${Name}`
  : never;

/** What is wrong with the definition that an embed or a form (the `Entry`) refers to. */
type RelatedError<Definition, Context, Entry> =
  IsUntyped<Definition> extends true
    ? never
    : Definition extends { readonly '~types'?: { readonly view: infer View; readonly row: infer Row } }
      ? | (Definition extends Reference<Context>
            ? never
            : 'its definition needs a context that this one does not have')
        | `its definition has no view ${Exclude<MemberOf<Entry, 'view'>, View> & string}`
        | PropertyError<
            MemberOf<Entry, Entry extends { key: string } ? 'references' : 'inverse'>,
            Row,
            'its row'
          >
      : 'it refers to something that is no definition';

/** A definition that is given as a function may refer back to this one, so it is left to `DeferredError`. */
type DirectRelatedError<Given, Context, Entry> = Given extends () => void
  ? never
  : RelatedError<Given, Context, Entry>;

/** An embed must say where its rows are: in a property of the row, or by `key` or `inverse`. */
type EmbedSourceError<Embed, Rel, Row> = Embed extends { key: string; inverse: string }
  ? 'give key or inverse, not both'
  : Embed extends { inverse: string }
    ? PropertyError<MemberOf<Embed, 'references'>, Row, 'the row'>
    : [Extract<keyof Embed, 'key' | 'from'>] extends [never]
      ? Rel extends Key<Row>
        ? never
        : `the row has no property ${Rel & string}. Name the one to embed in from, or give key or inverse`
      : never;

/**
 * The context that an embed's definition must make do with. Rows that only their own router can find come with that
 * router's context, so nothing is asked of this one: every definition takes `never`.
 */
type EmbedContext<Embed, Rel, Row, Context> = Embed extends StoredRelation
  ? 'from' extends keyof Embed
    ? Context
    : Rel extends Key<Row>
      ? Context
      : never
  : Context;

type EmbedErrors<Embedded, Row, Context> = Failing<{
  [Rel in keyof Embedded]:
    | UnknownMemberError<Embedded[Rel], EmbedSpec<Row, Context>, 'an embed'>
    | DirectRelatedError<
        MemberOf<Embedded[Rel], 'resource'>,
        EmbedContext<Embedded[Rel], Rel, Row, Context>,
        Embedded[Rel]
      >
    | EmbedSourceError<Embedded[Rel], Rel, Row>;
}>;

type ChoiceError<Choices, Row> = Choices extends object
  ? { [Name in keyof Choices]: RouteError<MemberOf<Choices[Name], 'href'>, Row> }[keyof Choices]
  : never;

type FormErrors<Forms, Known, Row, Context> = Failing<{
  [Name in keyof Forms]:
    | UnknownMemberError<Forms[Name], Known, 'this form'>
    | RouteError<MemberOf<Forms[Name], 'target'>, Row>
    | ChoiceError<MemberOf<Forms[Name], 'choices'>, Row>
    | DirectRelatedError<NonNullable<MemberOf<Forms[Name], 'returns'>>, Context, Forms[Name]>;
}>;

type LinkErrors<Links, Row> = Failing<{ [Rel in keyof Links]: RouteError<Links[Rel], Row> }>;

/** The field names in an order such as `'-dueOn,title'`. */
export type SortedField<Order> = Order extends `${infer First},${infer Rest}`
  ? SortedField<First> | SortedField<Rest>
  : Order extends `-${infer Name}`
    ? Name
    : Order;

type DefaultSortError<Order, Row, Spec> = Order extends string
  ? string extends Order
    ? never
    : `${Exclude<SortedField<Order>, keyof PropertyFields<Row, Spec>> & string} is not a field that shows a property of the row`
  : never;

type CollectionErrors<Collection, Row, Context, Spec, Params> = Failing<{
  defaultSort: DefaultSortError<MemberOf<Collection, 'defaultSort'>, Row, Spec>;
  forms: FormErrors<EntriesOf<Collection, 'forms'>, CollectionFormSpec<never, never>, Params, Context>;
}>;

/** The errors of a spec, each at its member's place: `{ links: { self: 'the row has no …' } }`. Or `never`. */
export type SpecErrors<Row, Context, Spec, CollectionParams> = Failing<{
  links: LinkErrors<EntriesOf<Spec, 'links'>, Row>;
  embedded: EmbedErrors<EntriesOf<Spec, 'embedded'>, Row, Context>;
  forms: FormErrors<EntriesOf<Spec, 'forms'>, FormSpec<Row, Context>, Row, Context>;
  collection: CollectionErrors<EntriesOf<Spec, 'collection'>, Row, Context, Spec, CollectionParams>;
}>;

type DeferredEntryError<Entries, Member extends string, Row, Context> = {
  [Name in keyof Entries & string]: MemberOf<Entries[Name], Member> extends () => void
    ? `${Name}: ${RelatedError<Resolved<MemberOf<Entries[Name], Member>>, EmbedContext<Entries[Name], Name, Row, Context>, Entries[Name]>}`
    : never;
}[keyof Entries & string];

/** The errors of the definitions that a spec gives as functions. They are reported where the definition is used. */
export type DeferredError<Row, Context, Spec> =
  | DeferredEntryError<EntriesOf<Spec, 'embedded'>, 'resource', Row, Context>
  | DeferredEntryError<EntriesOf<Spec, 'forms'>, 'returns', Row, Context>
  | DeferredEntryError<EntriesOf<EntriesOf<Spec, 'collection'>, 'forms'>, 'returns', Row, Context>;
