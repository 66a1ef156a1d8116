import type { Request, Response } from 'express';
import type { Unless } from '../../../resources/definition';
import type { Awaitable } from '../../../stores/store';
import type { BodyLimits } from '../../input/body-options';
import type { AnyTransaction, TxOf } from '../transaction';
import type { Answer, EmbedSet, FormCall, ListCall, Listing, LoadCall, Nothing, ScopeCall } from './calls';
import type { Get } from './known';
import type { ContextOfRouter, ResourceRouter, RowOfRouter } from './router';
import type { DefaultForm, ScopeError, StoreError, StoreTypes } from './store';

/*
 * The second argument of `resourceRouter`.
 *
 * `Needed` is the context that the definition names, and `Made` the one that the router has. `Parent`, `GivenStore`
 * and `Transaction` are the types of the members `parent`, `store` and `transaction`, and `Scope` is what `scope` gives.
 */

/** Where the definition names no context, the functions get the router's. */
type ContextOf<Needed, Made> = unknown extends Needed ? Made : Needed;

/** A router's own `transaction` wins over its store's. */
type TxFrom<Transaction, GivenStore> = [GivenStore] extends [undefined]
  ? TxOf<Transaction>
  : AnyTransaction extends Transaction
    ? Get<StoreTypes<GivenStore>, 'tx'>
    : TxOf<Transaction>;

/**
 * A function that gives a router. It has no signature, so the compiler does not ask what it gives, which lets routers
 * refer to each other. A router is a function too, and must not pass as one of these.
 */
type LazyRouter = CallableFunction & { readonly '~types'?: undefined };

type RelatedRouters<Rows> = { readonly [Rel in keyof Rows]: ResourceRouter<Rows[Rel]> | LazyRouter };

/*
 * No member that holds a function may have a conditional type at its top. The compiler would work that out before it
 * has read `transaction`, and `tx` would have no type. So all are optional here, and `RequiredMembers` says which
 * must be given.
 */
interface Members<
  Row,
  Needed,
  Made,
  Known,
  Transaction,
  Parent,
  GivenStore,
  Scope,
  Context = NoInfer<ContextOf<Needed, Made>>,
  ParentRow = NoInfer<RowOfRouter<Parent>>,
  Embed = NoInfer<EmbedSet<Row, Known>>,
  Tx = TxFrom<Transaction, GivenStore>,
  Collection = Get<Known, 'collection'>,
> extends BodyLimits {
  /** The router of the resource that this one lives under. Its row is found first, as this caller, or it is a 404. */
  parent?: Parent;
  /**
   * Gives the context, which the definition's functions and those below get. Throw a `Problem` to refuse the request.
   * The third argument is the row of `parent`.
   *
   * @default the context of `parent`
   */
  context?: (req: Request, res: Response, parent: ParentRow) => Awaitable<Made>;
  /**
   * Where the rows are. It gives `load`, `list`, `transaction`, and handlers for the collection's POST and for PUT,
   * PATCH and DELETE aimed at `self`. Any of them may still be given, and then wins.
   */
  store?: Unless<StoreError<GivenStore, Row, Known>, GivenStore>;
  /**
   * The rows of `store` that this caller may see: an object from property to a value or a list of values, or the ORM's
   * own condition. `{}` is every row.
   *
   * @example ({ context }) => ({ tenantId: context.tenantId })
   */
  scope?: ScopeFunction<CheckedScope<Scope, GivenStore>, ScopeCall<Context, ParentRow, Known>>;
  /** For each embed that has `key` or `inverse`, the router that finds its rows, or a function that gives it. */
  related?: NoInfer<RelatedRouters<Get<Known, 'related'>>>;
  /**
   * Runs each submission, from `load` to its handler, in one transaction. What it passes to `work` is their `tx`.
   * For the compiler to know that type, put this before them, and return what `work` gives.
   *
   * @example (work) => db.transaction(work)
   */
  transaction?: Transaction;
  /** Finds the row. Nothing is a 404. */
  load?: (
    call: LoadCall<Context, ParentRow, Get<Get<Known, 'self'>, 'params'>, Embed, Tx>,
  ) => Awaitable<NoInfer<Row> | Nothing>;
  /** Finds a page of the collection. Nothing is a 404. `null` leaves the collection to another route. */
  list?:
    | ((
        call: ListCall<NoInfer<Row>, Context, ParentRow, Embed, Collection>,
      ) => Awaitable<Listing<NoInfer<Row>, Get<Collection, 'by'>> | Nothing>)
    | null;
  /** A handler for each form of the resource and of its collection, or `null` where another route serves it. */
  forms?: FormHandlers<
    WithOptional<Get<Known, 'forms'>, DefaultForm<NoInfer<Row>, Known, GivenStore>>,
    NoInfer<Row>,
    Context,
    ParentRow,
    Embed,
    Tx,
    GivenStore
  >;
}

/** `Result` comes first, because it may be an error message, and the compiler cuts a long type short. */
type ScopeFunction<Result, Call> = (call: Call) => Result;

/** Until `Scope` has been inferred, it is the store's own condition, which types the `row` of `() => (row) => …`. */
type CheckedScope<Scope, GivenStore> = unknown extends Scope
  ? NoInfer<Get<StoreTypes<GivenStore>, 'native'>>
  : Unless<ScopeError<Awaited<Scope>, GivenStore>, Scope>;

type WithOptional<Source, Names> = [Names] extends [never]
  ? Source
  : Omit<Source, Names & keyof Source> & Partial<Pick<Source, Names & keyof Source>>;

type FormHandlers<Forms, Row, Context, ParentRow, Embed, Tx, GivenStore> = {
  [Name in keyof Forms]:
    | ((
        call: FormCall<Row, Context, ParentRow, Embed, NonNullable<Forms[Name]>, Tx, GivenStore>,
      ) => Awaitable<Answer<Forms[Name]>>)
    | null;
};

/** Requires the member `Name` if `Keys`, which are the keys that it must have, are known and there are any. */
type RequiredFor<Keys, Name extends string> = [Keys] extends [never]
  ? unknown
  : string extends Keys
    ? unknown
    : Record<Name, unknown>;

/** Refuses every key of the member `Name` if it has no `Keys`. The compiler would let an empty type take any. */
type EmptyWithout<Keys, Name extends string, Message> = [Keys] extends [never]
  ? Partial<Record<Name, Record<string, Message>>>
  : unknown;

type RequiredMembers<Row, Needed, Known, Parent, GivenStore> = (undefined extends Needed
  ? unknown
  : [ContextOfRouter<Parent>] extends [Needed]
    ? unknown
    : { context: unknown }) &
  ([GivenStore] extends [undefined]
    ? (undefined extends Get<Known, 'self'> ? unknown : { load: unknown }) &
        (undefined extends Get<Known, 'collection'> ? unknown : { list: unknown })
    : unknown) &
  RequiredFor<Exclude<keyof Get<Known, 'forms'>, DefaultForm<Row, Known, GivenStore>>, 'forms'> &
  RequiredFor<keyof Get<Known, 'related'>, 'related'> &
  EmptyWithout<keyof Get<Known, 'forms'>, 'forms', 'the definition has no form of this name'> &
  EmptyWithout<keyof Get<Known, 'related'>, 'related', 'no embed of this name has key or inverse'>;

export type TypedOptions<Row, Needed, Made, Known, Transaction, Parent, GivenStore, Scope> = Members<
  Row,
  Needed,
  Made,
  Known,
  Transaction,
  Parent,
  GivenStore,
  Scope
> &
  NoInfer<RequiredMembers<Row, Needed, Known, Parent, GivenStore>>;
