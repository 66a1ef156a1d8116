import type { Request, Response } from 'express';
import type { Page, Slice } from '../../../resources/paging/page';
import type { PageContent, SliceContent } from '../../../resources/paging/paginate';
import type { RowData } from '../../../resources/spec';
import type { ItemOf } from '../../../resources/typing/members';
import type { Condition, Search, SortKey } from '../../../stores/conditions';
import type { Flatten } from '../../../values/types';
import type { Get, KnownForm } from './known';
import type { Writes } from './store';

/* What a router passes to the user's functions, and what it takes back from them. */

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a handler may end without a return
export type Nothing = null | undefined | false | void;

/** What every function gets. */
interface Call<Context, Parent, Params, Embed> {
  readonly context: Context;
  /** The row of the `parent` router, as it was found for this caller. */
  readonly parent: Parent;
  /** The parameters of the path, after the definition's `params` has checked them. */
  readonly params: Params;
  /** The rels that the client asked to have embedded. `?embed=comments.author` gives that and `comments`. */
  readonly embed: Embed;
  readonly req: Request;
  readonly res: Response;
}

export interface LoadCall<Context, Parent, Params, Embed, Tx> extends Call<Context, Parent, Params, Embed> {
  /** The transaction, when the row is loaded for a form. */
  readonly tx: Tx | undefined;
}

interface PageCall<Context, Parent, Params, Embed, Query, By> extends Call<Context, Parent, Params, Embed> {
  /** What the collection's `query` made of the query string. */
  readonly query: Query;
  /** What `readPage` or `readCursor` gives. */
  readonly page: string extends By ? Page & Slice : By extends 'cursor' ? Slice : Page;
}

/** What `list` gets as well where the collection has `filter`, `search` or `sort`. All use the row's names. */
interface Criteria<Where, Searched, Sorted> {
  /** The client's filters. A row must pass them all. */
  readonly where: readonly Where[];
  /** What the client searches for, if anything. */
  readonly search: Search<Searched> | undefined;
  /** The order of the rows. It ends with the id, so that there are no ties. */
  readonly sort: readonly SortKey<Sorted>[];
}

/**
 * A filter's value has the row's type, unless the state's schema reads it as another: `z.iso.datetime()` gives text
 * for a property that is a `Date`. A plain JSON Schema does not tell, and may give text for any object.
 */
type FilterValue<OfRow, OfSchema> = unknown extends OfSchema
  ? OfRow | (OfRow extends object | bigint ? string : never)
  : [OfSchema] extends [OfRow]
    ? OfRow
    : OfSchema;

/** One branch for each property, so that testing `property` narrows `value`. */
type ConditionOn<Data, Filters> = {
  [Property in keyof Filters]: Property extends keyof Data
    ? Condition<Property, FilterValue<NonNullable<ItemOf<Data[Property]>>, Filters[Property]>>
    : Condition<Property>;
}[keyof Filters];

export type ListCall<Row, Context, Parent, Embed, Collection> = PageCall<
  Context,
  Parent,
  Get<Collection, 'params'>,
  Embed,
  Get<Collection, 'query'>,
  Get<Collection, 'by'>
> &
  ([Get<Collection, 'sort'>] extends [never]
    ? unknown
    : Criteria<
        ConditionOn<RowData<Row>, Get<Collection, 'filter'>>,
        Get<Collection, 'search'>,
        Get<Collection, 'sort'>
      >);

type Numbered = Pick<PageContent, 'total' | 'hasMore'>;
type ByCursor = Pick<SliceContent, 'total' | 'next' | 'prev'>;

/** What `list` gives. */
export type Listing<Row, By> = { rows: readonly Row[] } & (string extends By
  ? Numbered & ByCursor
  : By extends 'cursor'
    ? ByCursor
    : Numbered);

interface SubmitCall<Context, Parent, Params, Embed, Row, Input, Tx> extends Call<
  Context,
  Parent,
  Params,
  Embed
> {
  /** What `load` gave. A form of the collection has none. */
  readonly row: Row;
  /** What the form's schema made of the submission. It is complete, for a PATCH too. */
  readonly input: Input;
  /** What `transaction` passed to its work, or the store's transaction. */
  readonly tx: Tx;
}

interface Edit<Input> {
  /** The fields of `input` that differ from what this caller was shown. Store these, and leave the rest alone. */
  readonly changes: Partial<Input>;
}

/** Whether a form is a PUT or PATCH of a row, or may be one for all that the compiler can tell. */
type MayEdit<Form> = Form extends KnownForm & { hasRow: true }
  ? [Form['method'] & ('PUT' | 'PATCH')] extends [never]
    ? false
    : true
  : false;

export type FormCall<Row, Context, Parent, Embed, Form, Tx, GivenStore> = SubmitCall<
  Context,
  Parent,
  Get<Form, 'params'>,
  Embed,
  Get<Form, 'hasRow'> extends true ? Row : undefined,
  Get<Form, 'input'>,
  Tx
> &
  (MayEdit<Form> extends true ? Edit<Get<Form, 'input'>> : unknown) &
  Writes<GivenStore, Row, Get<Form, 'input'>>;

/** What a form's handler gives. That of a DELETE is not looked at, unless the form has `returns`. */
export type Answer<Form> = Form extends KnownForm
  ? undefined extends Form['answer']
    ? Form['method'] extends 'DELETE'
      ? unknown
      : Form['answer'] | Nothing
    : Form['answer']
  : never;

/** `scope` serves the collection too, whose path lacks the last parameters of `self`. */
type SharedParams<OfSelf, OfCollection> = [OfCollection] extends [never]
  ? OfSelf
  : [OfSelf] extends [never]
    ? OfCollection
    : unknown extends OfSelf
      ? OfSelf
      : Flatten<Pick<OfSelf, keyof OfSelf & keyof OfCollection> & Partial<OfSelf & OfCollection>>;

export type ScopeCall<Context, Parent, Known> = Pick<
  Call<
    Context,
    Parent,
    SharedParams<Get<Get<Known, 'self'>, 'params'>, Get<Get<Known, 'collection'>, 'params'>>,
    never
  >,
  'context' | 'params' | 'parent'
>;

type RowAt<Row, Name> = Name extends keyof Row ? NonNullable<ItemOf<Row[Name]>> : never;

/** It compares only the keys. Comparing whole rows would follow their relations, which can exhaust the compiler. */
type IsSame<A, B> = [keyof A, keyof B] extends [keyof B, keyof A] ? true : false;

/** Whether a path goes to another type of row and straight back, as `assignee.issues` does from an issue. */
type IsRoundTrip<Path, Row> = Path extends `${infer First}.${infer Second}`
  ? IsSame<RowAt<Row, First>, Row> extends true
    ? false
    : IsSame<RowAt<RowAt<Row, First>, Second extends `${infer Name}.${string}` ? Name : Second>, Row>
  : false;

type Onward<Path, Row> = Path extends unknown ? (IsRoundTrip<Path, Row> extends true ? never : Path) : never;

interface RelSet<Rel, Nested> extends ReadonlySet<Rel> {
  has(name: Rel | Nested): boolean;
}

/**
 * The type of `embed`. Where no embed has `key` or `inverse`, programs rely on its being a set of the rels, so only
 * `has` takes the nested names. Two such definitions that merely embed each other keep exactly that set.
 */
export type EmbedSet<Row, Known> = [keyof Get<Known, 'related'>] extends [never]
  ? [Onward<Get<Known, 'nestedEmbed'>, Row>] extends [never]
    ? ReadonlySet<Get<Known, 'embed'>>
    : RelSet<Get<Known, 'embed'>, Get<Known, 'nestedEmbed'>>
  : ReadonlySet<Get<Known, 'embed'> | Get<Known, 'nestedEmbed'>>;
