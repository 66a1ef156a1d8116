import type { PropertyFor, RouteParams } from '../../urls/route-params';
import type { Reference } from '../reference';
import type { AnyRoute, EmbedSpec, Key, RouteRow, RowRoute } from '../spec';

/*
 * A fault is a sentence, or `never`. A member that has one is given it as its type, so that the first line of the
 * compiler's error says what is wrong.
 */

/**
 * `Given`, unless one of its entries has a fault. The names are inferred apart, because the compiler can do that
 * before it has looked into the entries' functions. Until then, `Given` is a record of any names.
 */
export type Faultless<Given, Faults, Name extends string> = (string extends keyof Given
  ? Given
  : [Faults[keyof Faults]] extends [never]
    ? Given
    : NoInfer<{
        [Entry in keyof Faults]: [Faults[Entry]] extends [never] ? Given[Entry & keyof Given] : Faults[Entry];
      }>) &
  Record<Name, NoInfer<string extends keyof Given ? Given[keyof Given] : unknown>>;

type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** Optional parameters may be missing from the row, unless `with` names them. */
type Needed<Path extends string, Names> =
  | {
      [Name in keyof RouteParams<Path>]-?: undefined extends RouteParams<Path>[Name]
        ? never
        : PropertyFor<Name, Names>;
    }[keyof RouteParams<Path>]
  | Names[keyof Names];

export type RouteFault<Link, Row> =
  Link extends AnyRoute<infer Path extends string, infer Names>
    ? Exclude<Needed<Path, Names>, KeysOf<RouteRow<Row>>> extends infer Missing extends string
      ? [Missing] extends [never]
        ? Link extends RowRoute<Row>
          ? never
          : `a property that fills ${Path} may be undefined, or cannot be written in a URL`
        : `the row has no property ${Missing}. Name the one that fills ${Path} in with()`
      : never
    : never;

type KeyFault<
  Given,
  Known,
  Kind extends string,
> = `${Exclude<keyof Given & string, keyof Known>} is not a member of ${Kind}`;

/** What is wrong with the definition that an embed or a form refers to. */
export type ReferenceFault<Definition, Context, View> = Definition extends {
  readonly '~types'?: { readonly view: infer Known };
}
  ? | (Definition extends Reference<Context>
        ? never
        : 'its definition needs a context that this one does not have')
    | (View extends string ? (View extends Known ? never : `its definition has no view ${View}`) : never)
  : 'it refers to something that is no definition';

/** One that is given as a function is checked later, since it may refer back to the definition that is being made. */
type DirectFault<Given, Context, View = undefined> = Given extends () => void
  ? never
  : ReferenceFault<Given, Context, View>;

export type MemberOf<Given, Name extends string> = Name extends keyof Given ? Given[Name] : undefined;

export type LinkFaults<Links, Row> = { [Rel in keyof Links]: RouteFault<Links[Rel], Row> };

export type EmbedFaults<Embedded, Row, Context> = {
  [Rel in keyof Embedded]:
    | KeyFault<Embedded[Rel], EmbedSpec<Row, Context>, 'an embed'>
    | DirectFault<MemberOf<Embedded[Rel], 'resource'>, Context, MemberOf<Embedded[Rel], 'view'>>
    | ('from' extends keyof Embedded[Rel]
        ? never
        : Rel extends Key<Row>
          ? never
          : `the row has no property ${Rel & string}. Name the one to embed in from`);
};

type ChoiceFault<Choices, Row> = Choices extends object
  ? { [Name in keyof Choices]: RouteFault<MemberOf<Choices[Name], 'href'>, Row> }[keyof Choices]
  : never;

export type FormFaults<Forms, Known, Row, Context> = {
  [Name in keyof Forms]:
    | KeyFault<Forms[Name], Known, 'this form'>
    | RouteFault<MemberOf<Forms[Name], 'target'>, Row>
    | ChoiceFault<MemberOf<Forms[Name], 'choices'>, Row>
    | DirectFault<NonNullable<MemberOf<Forms[Name], 'returns'>>, Context>;
};

/** The faults of the references that are given as functions. They show where the definition is used. */
export type LateFault<Entries, Member extends string, Context> = {
  [Name in keyof Entries & string]: MemberOf<Entries[Name], Member> extends () => infer Definition
    ? `${Name}: ${ReferenceFault<Definition, Context, MemberOf<Entries[Name], 'view'>>}`
    : never;
}[keyof Entries & string];
