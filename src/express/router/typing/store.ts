import type { ItemOf, KeysOf, MemberOf } from '../../../resources/typing/members';
import type { Store } from '../../../stores/store';

import type { Flatten } from '../../../values/types';
import type { Get, KnownForm } from './known';

/* The types that follow from a router's `store`. `GivenStore` is `undefined` for a router that has none. */

/** The type arguments of a store. */
export type StoreTypes<GivenStore> =
  GivenStore extends Store<infer Row, infer Tx, infer Native> ? { row: Row; tx: Tx; native: Native } : never;

type StoredRow<GivenStore> = Get<StoreTypes<GivenStore>, 'row'>;

/**
 * What can be written to a column, since a store converts values. A column of text, which may hold a date or a decimal,
 * takes a `Date` or a number only where the form's schema gives one (`Submitted`).
 */
type Writable<Value, Submitted> = Value extends Date
  ? Value | string
  : Value extends bigint | (object & { toFixed(): string })
    ? Value | string | number
    : string extends Value
      ? Value | Extract<Submitted, Date | number | bigint>
      : Value;

/** The store's properties, and those fields of the form that have another name than their property. */
type Values<
  Stored,
  Input,
  Fields = unknown extends Input ? object : Input extends object ? Input : object,
> = Flatten<
  {
    readonly [Name in keyof Stored]?: Writable<Stored[Name], MemberOf<Fields, Name & string>> | undefined;
  } & {
    readonly [Name in Exclude<keyof Fields, keyof Stored>]?: unknown;
  }
>;

/** Each gives the row: in a promise, unless the store answers at once. Return it, or `await` it. */
interface StoreWrites<Given, Row> {
  /** Adds a row. The path's parameters and the single values of `scope` are written too. */
  readonly insert: (values: Given) => Row | Promise<Row>;
  /** Changes these properties of the form's row. */
  readonly update: (changes: Given) => Row | Promise<Row>;
  /** Deletes the form's row. */
  readonly remove: () => Row | Promise<Row>;
}

export type Writes<GivenStore, Row, Input> = [GivenStore] extends [undefined]
  ? unknown
  : StoreWrites<Values<StoredRow<GivenStore>, Input>, Row>;

/**
 * Whether a store has a handler for the form: the collection's POST, or a PUT, PATCH or DELETE aimed at `self`, unless it
 * `returns` another kind of row.
 */
type IsDefault<Form, Known, Row> = Form extends KnownForm & { answer: Row | undefined }
  ? Form['hasRow'] extends true
    ? [Form['method'], Form['path']] extends ['PUT' | 'PATCH' | 'DELETE', Get<Get<Known, 'self'>, 'path'>]
      ? true
      : false
    : [Form['method'], Form['path']] extends ['POST', Get<Get<Known, 'collection'>, 'path'>]
      ? true
      : false
  : false;

/** The names of the forms that need no handler. */
export type DefaultForm<Row, Known, GivenStore, Forms = Get<Known, 'forms'>> = [GivenStore] extends [
  undefined,
]
  ? never
  : { [Name in keyof Forms]: IsDefault<Forms[Name], Known, Row> extends true ? Name : never }[keyof Forms];

/** `Added` names the properties that come from the path where the table has no such column. */
type RowError<Stored, Row, Added> = {
  [Name in keyof Row & string]: Name extends keyof Stored
    ? Stored[Name] extends Row[Name]
      ? never
      : `the store's ${Name} does not have the type of the row's`
    : Name extends Added
      ? never
      : object extends Pick<Row, Name>
        ? never
        : `the store's rows have no property ${Name}`;
}[keyof Row & string];

/** A sentence that says why a store's rows are not the definition's, or `never`. */
export type StoreError<GivenStore, Row, Known, Stored = StoredRow<GivenStore>> = [Stored] extends [Row]
  ? never
  : // The compiler knows nothing of the rows of a `Store` without type arguments.
    [keyof Stored] extends [never]
    ? never
    : RowError<Stored, Row, Get<Get<Known, 'self'>, 'properties'>>;

type ScopeValue<Value> = Value | ItemOf<Value> | readonly ItemOf<Value>[];

/** What `scope` may give for a property: a value, a list of values, or what the ORM's condition takes there. */
type Allowed<Name, Stored, Native> =
  | (Name extends keyof Stored ? ScopeValue<Stored[Name]> : never)
  | (Native extends unknown ? (Name extends keyof Native ? Native[Name] : never) : never);

/** The result of `scope` is inferred as a constant, whose arrays are read-only. An ORM's condition may not take those. */
type Mutable<Value> = Value extends CallableFunction
  ? Value
  : { -readonly [Name in keyof Value]: Mutable<Value[Name]> };

/**
 * Whether a required property, at any of seven levels, may be `undefined`. To Prisma, `{ project: { tenantId: undefined } }`
 * is no condition at all.
 */
type MayBeUndefined<Value, Levels extends unknown[] = []> = unknown extends Value
  ? false
  : Value extends undefined
    ? true
    : Levels['length'] extends 7
      ? false
      : Value extends readonly (infer Item)[]
        ? MayBeUndefined<Item, [...Levels, 1]>
        : Value extends object
          ? {
              [Name in keyof Value]-?: object extends Pick<Value, Name>
                ? false
                : MayBeUndefined<Value[Name], [...Levels, 1]>;
            }[keyof Value]
          : false;

/* An optional property is absent, not `undefined`: `isAdmin ? {} : { ownerId }` has one. */
type ScopeValueError<Scope, Stored, Native, Given = Required<Scope>> = {
  [Name in keyof Given & string]: Name extends keyof Stored | KeysOf<Native>
    ? unknown extends Given[Name]
      ? never
      : true extends (undefined extends Given[Name] ? true : MayBeUndefined<Pick<Scope, Name & keyof Scope>>)
        ? `the scope's ${Name} may be undefined`
        : [Given[Name]] extends [Allowed<Name, Stored, Native>]
          ? never
          : [Mutable<Given[Name]>] extends [Allowed<Name, Stored, Native>]
            ? never
            : `the scope's ${Name} does not have the type of the store's`
    : `the store's rows have no property ${Name}`;
}[keyof Given & string];

/**
 * The ORM's conditions that are told from a plain object by their type, as Drizzle's `SQL` is. Prisma's are plain
 * objects with only optional members, so they are checked one property at a time.
 */
type Opaque<Native> = Native extends unknown ? (object extends Native ? never : Native) : never;

type ScopeBranchError<Scope, Stored, Native> =
  Scope extends Opaque<Native>
    ? never
    : Scope extends object
      ? string extends keyof Scope
        ? never
        : ScopeValueError<Scope, Stored, Native>
      : 'scope must always give a condition. For every row, give {}';

/** A sentence that says what is wrong with the result of `scope`, or `never`. */
export type ScopeError<Scope, GivenStore, Stored = StoredRow<GivenStore>> = [GivenStore] extends [undefined]
  ? 'scope needs a store'
  : [keyof Stored] extends [never]
    ? ScopeBranchError<Scope, Record<string, unknown>, never>
    : ScopeBranchError<Scope, Stored, Get<StoreTypes<GivenStore>, 'native'>>;
