import type { Request, Response } from 'express';
import type { Page, Slice } from '../../resources/paging/page';
import type { PageContent, SliceContent } from '../../resources/paging/paginate';
import type { BodyLimits } from '../input/body-options';
import type { FormFacts } from './facts';
import type { TxOf } from './transaction';

type Awaitable<T> = T | PromiseLike<T>;

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a handler may end without a return
type Nothing = null | undefined | false | void;

type Fact<Facts, Name extends string> = Facts extends Record<Name, infer Value> ? Value : never;

/** What every function gets. */
interface Call<Context, Params, Rel> {
  readonly context: Context;
  /** The parameters of the path, after the definition's `params` has checked them. */
  readonly params: Params;
  /** The rels that the client asked to have embedded. */
  readonly embed: ReadonlySet<Rel>;
  readonly req: Request;
  readonly res: Response;
}

interface LoadCall<Context, Params, Rel, Tx> extends Call<Context, Params, Rel> {
  /** What `transaction` passed to its work, when the row is loaded for a form. */
  readonly tx: Tx | undefined;
}

interface ListCall<Context, Params, Rel, Query, By> extends Call<Context, Params, Rel> {
  /** What the collection's `query` made of the query string. */
  readonly query: Query;
  /** What `readPage` or `readCursor` gives. */
  readonly page: string extends By ? Page & Slice : By extends 'cursor' ? Slice : Page;
}

interface FormCall<Context, Params, Rel, Row, Input, Tx> extends Call<Context, Params, Rel> {
  /** What `load` gave. A form of the collection has none. */
  readonly row: Row;
  /** What the form's schema made of the submission. It is complete, for a PATCH too. */
  readonly input: Input;
  /** What `transaction` passed to its work. */
  readonly tx: Tx;
}

type Numbered = Pick<PageContent, 'total' | 'hasMore'>;
type ByCursor = Pick<SliceContent, 'total' | 'next' | 'prev'>;

type Listing<Row, By> = { rows: readonly Row[] } & (string extends By
  ? Numbered & ByCursor
  : By extends 'cursor'
    ? ByCursor
    : Numbered);

/** What a DELETE gives is not looked at, unless the form has `returns`. */
type Answer<Form> = Form extends FormFacts
  ? undefined extends Form['answer']
    ? Form['method'] extends 'DELETE'
      ? unknown
      : Form['answer'] | Nothing
    : Form['answer']
  : never;

/** Where the definition names no context, the functions get the type that `context` gives. */
type ContextOf<Needed, Made> = unknown extends Needed ? Made : Needed;

/*
 * No member may have a conditional type at its top. The compiler would work that out before it has read
 * `transaction`, and `tx` would have no type. So `Needs` says apart which of them must be given.
 */
interface Functions<
  Row,
  Needed,
  Made,
  Known,
  Given,
  Context = ContextOf<Needed, Made>,
  Self = Fact<Known, 'self'>,
  Collection = Fact<Known, 'collection'>,
> {
  /**
   * Gives the context, which the definition's functions and those below get. Throw a `Problem` to refuse the request.
   */
  context?: (req: Request, res: Response) => Awaitable<Made>;
  /**
   * Runs each submission, from `load` to its handler, in one transaction. What it passes to `work` is their `tx`.
   * For the compiler to know that type, put this before them, and return what `work` gives.
   *
   * @example (work) => db.transaction(work)
   */
  transaction?: Given;
  /** Finds the row. Nothing is a 404. */
  load?: (
    call: LoadCall<NoInfer<Context>, Fact<Self, 'params'>, Fact<Known, 'embed'>, TxOf<Given>>,
  ) => Awaitable<NoInfer<Row> | Nothing>;
  /** Finds a page of the collection. Nothing is a 404. `null` leaves the collection to another route. */
  list?:
    | ((
        call: ListCall<
          NoInfer<Context>,
          Fact<Collection, 'params'>,
          Fact<Known, 'embed'>,
          Fact<Collection, 'query'>,
          Fact<Collection, 'by'>
        >,
      ) => Awaitable<Listing<NoInfer<Row>, Fact<Collection, 'by'>> | Nothing>)
    | null;
  /** A handler for each form of the resource and of its collection, or `null` where another route serves it. */
  forms?: FormHandlers<Fact<Known, 'forms'>, NoInfer<Row>, NoInfer<Context>, Fact<Known, 'embed'>, Given>;
}

type FormHandlers<Forms, Row, Context, Rel, Given> = {
  [Name in keyof Forms & string]:
    | ((
        call: FormCall<
          Context,
          Fact<Forms[Name], 'params'>,
          Rel,
          Fact<Forms[Name], 'hasRow'> extends true ? Row : undefined,
          Fact<Forms[Name], 'input'>,
          TxOf<Given>
        >,
      ) => Awaitable<Answer<Forms[Name]>>)
    | null;
};

type Needs<Context, Known> = (undefined extends Context ? unknown : { context: unknown }) &
  (undefined extends Fact<Known, 'self'> ? unknown : { load: unknown }) &
  (undefined extends Fact<Known, 'collection'> ? unknown : { list: unknown }) &
  ([keyof Fact<Known, 'forms'>] extends [never]
    ? { forms?: Record<string, 'the definition has no form of this name'> }
    : string extends keyof Fact<Known, 'forms'>
      ? unknown
      : { forms: unknown });

/** The second argument of `resourceRouter`. */
export type Handlers<Row, Needed, Made, Known, Given> = Functions<Row, Needed, Made, Known, Given> &
  BodyLimits &
  Needs<Needed, Known>;
