import type { Schema } from '../../schema/schema';
import type { Untyped } from '../../values/types';
import type { Case } from '../case';
import type { ResourceDefinition } from '../definition';
import type { PagingSpec } from '../paging/options';
import type {
  AnyRoute,
  CollectionFormSpec,
  CollectionSpec,
  CommonSpec,
  EmbedSpec,
  FieldAccess,
  FieldsSpec,
  FormSpec,
  Key,
  LinkSpec,
  ViewSpec,
} from '../spec';
import type { SpecErrors, StoredRelation } from './compile-errors';
import type { AccessName, InferredTypes, ParamsOf } from './inferred';
import type { MemberOf, NamesOf } from './members';
import type { PropertyFields } from './state';

/*
 * The compiler infers the whole spec as one type, `Spec`. To add a member, declare it in spec.ts, or below if its type
 * depends on other members. Check it in compile-errors.ts if assignability cannot, and add it to inferred.ts if the
 * router's types need it.
 */

/** The compiler checks a spec once before it has read the spec's functions, with `Spec` still `unknown`. */
type OnceInferred<Spec, Names> = NoInfer<unknown extends Spec ? string : Names>;

/** The embeds that have `key` or `inverse`, each of which gives a link too. */
type StoredRels<Embeds> = {
  [Rel in keyof Embeds & string]: Embeds[Rel] extends StoredRelation ? Rel : never;
}[keyof Embeds & string];

/** What a spec must be assignable to. Its functions get their parameters' types from here, so those never use `Spec`. */
interface ExpectedSpec<Row, Context, Spec, Href, ParamsSchema> extends CommonSpec<Row, Context> {
  /** @default every property that is not embedded */
  fields?: FieldsSpec<Row, Context>;
  /** Never shown: not in a view, an embed or a form's values. */
  omit?: readonly Key<Row>[];
  /** The case of the state's top-level keys. @default as they are */
  case?: Case;
  /** Who may read and write a field, by the field's name in the state. */
  access?: Partial<Readonly<Record<OnceInferred<Spec, AccessName<Row, Spec>>, FieldAccess<Row, Context>>>>;
  /** Checks and converts the parameters of the paths that `resourceRouter` serves. */
  params?: ParamsSchema;
  /** A route takes its parameters from the row, and gives no link when one of them is `null`. */
  links?: Readonly<Record<string, LinkSpec<Row, Context, AnyRoute>>>;
  embedded?: Readonly<Record<string, EmbedSpec<Row, Context, object>>>;
  forms?: Readonly<Record<string, FormSpec<Row, Context, AnyRoute, object>>>;
  views?: Readonly<
    Record<
      string,
      ViewSpec<
        Row,
        Context,
        OnceInferred<Spec, NamesOf<Spec, 'links'> | StoredRels<MemberOf<Spec, 'embedded'>>>,
        OnceInferred<Spec, NamesOf<Spec, 'embedded'>>,
        OnceInferred<Spec, NamesOf<Spec, 'forms'>>
      >
    >
  >;
  collection?: CollectionSpec<
    Href,
    OnceInferred<Spec, NamesOf<Spec, 'views'>>,
    Schema | undefined,
    PagingSpec,
    Readonly<Record<string, CollectionFormSpec<NoInfer<ParamsOf<Href, ParamsSchema>>, Context, object>>>,
    NoInfer<ParamsOf<Href, ParamsSchema>>,
    Context,
    OnceInferred<Spec, keyof PropertyFields<Row, Spec> & string>
  >;
}

/**
 * `Expected`, unless there are `Errors`. No spec is `never`: the first branch is only there for the compiler to infer
 * `Spec` from. Checking the argument against `Spec` itself would let a misspelt member through.
 */
type Argument<Spec, Errors, Expected> = [Spec] extends [never]
  ? Spec
  : [Errors] extends [never]
    ? Expected
    : NoInfer<Errors>;

/**
 * `defineResource` once it has been given the row and the context. `Href` and `ParamsSchema` are inferred apart from
 * `Spec`, because the collection's functions need their `params` before the whole spec has been read.
 */
export type Define<Row, Context> = <
  const Spec,
  const Href extends string | AnyRoute = never,
  ParamsSchema extends Schema | undefined = undefined,
>(
  spec: Argument<
    Spec,
    SpecErrors<Row, Context, Spec, ParamsOf<Href, ParamsSchema>>,
    ExpectedSpec<Row, Context, Spec, Href, ParamsSchema>
  >,
) => ResourceDefinition<
  Row,
  Context,
  unknown extends Spec ? Untyped : NamesOf<Spec, 'views'>,
  InferredTypes<Row, Context, Spec, ParamsSchema>
>;
