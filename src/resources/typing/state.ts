import type { Flatten } from '../../values/types';
import type { Key, RowData } from '../spec';
import type { Cased } from './cased';
import type { EntriesOf, ItemsOf, MemberOf, MemberOr } from './members';

/** What `JSON.stringify` leaves out of an object. */
type Unwritten = undefined | symbol | ((...parameters: never[]) => unknown);

/** A value after `JSON.stringify` and `JSON.parse`, with a bigint as a string. */
type AsJson<Value> = unknown extends Value
  ? Value
  : Value extends { toJSON(...key: never[]): infer Data }
    ? AsPlainJson<Data>
    : AsPlainJson<Value>;

type AsPlainJson<Value> = Value extends string | number | boolean | null
  ? Value
  : Value extends bigint
    ? string
    : Value extends Unwritten
      ? never
      : Value extends readonly (infer Item)[]
        ? (AsJson<Item> | (Item extends Unwritten ? null : never))[]
        : Value extends object
          ? AsJsonObject<Value>
          : Value;

type Presence<Value> = unknown extends Value
  ? 'always'
  : [Value] extends [Unwritten]
    ? 'never'
    : undefined extends Value
      ? 'sometimes'
      : 'always';

type AsJsonObject<Source> = Flatten<
  {
    -readonly [
      Name in keyof Source as Presence<Source[Name]> extends 'always' ? Exclude<Name, symbol> : never
    ]: AsJson<Source[Name]>;
  } & {
    -readonly [
      Name in keyof Source as Presence<Source[Name]> extends 'sometimes' ? Exclude<Name, symbol> : never
    ]?: AsJson<Source[Name]>;
  }
>;

type ValueOf<Data, Source> = Source extends (...parameters: never[]) => infer Computed
  ? Computed
  : Source extends keyof Data
    ? Data[Source]
    : undefined;

/** The row's properties that hold embedded rows. */
type EmbeddedProperty<Embedded> = {
  [Rel in keyof Embedded]: MemberOf<Embedded[Rel], 'from'> extends string
    ? MemberOf<Embedded[Rel], 'from'>
    : Rel;
}[keyof Embedded];

/** A spec's `fields`. It is `undefined` where there are none, or where they could be a list or a map. */
type FieldsOf<Spec, Fields = MemberOr<Spec, 'fields', undefined>> = [Fields] extends [readonly unknown[]]
  ? Fields
  : [Extract<Fields, readonly unknown[]>] extends [never]
    ? Fields
    : undefined;

/** The fields under the definition's names, which are those before `case` is applied. */
type Picked<Data, Fields, Omitted, Embedded> = Fields extends undefined
  ? { [Name in keyof Data as Exclude<Name, Omitted | Embedded>]: Data[Name] }
  : Fields extends readonly (infer Listed extends string)[]
    ? { [Name in Exclude<Listed, Omitted>]: ValueOf<Data, Name> }
    : {
        [
          Name in keyof Fields as (Fields[Name] extends string ? Fields[Name] : Name) extends Omitted
            ? never
            : Name
        ]: ValueOf<Data, Fields[Name]>;
      };

type Renamed<Source, KeyCase> = { [Name in keyof Source as Cased<Name, KeyCase>]: Source[Name] };

/** The values that a spec takes from `Data`, under the state's keys. */
type Shown<Data, Spec, Fields = FieldsOf<Spec>> = Renamed<
  Picked<Data, Fields, ItemsOf<Spec, 'omit'>, EmbeddedProperty<EntriesOf<Spec, 'embedded'>>>,
  MemberOr<Spec, 'case', never>
>;

/** The fields that have a `read` rule, and so are missing for some callers. */
type ReadProtected<Access> = {
  [Name in keyof Access]: 'read' extends keyof Access[Name] ? Name : never;
}[keyof Access];

type MayLack<Source, Names> = [Names] extends [never]
  ? Source
  : { [Name in keyof Source]: Name extends Names ? Source[Name] | undefined : Source[Name] };

/** The state that a spec makes of a row, as a client reads it. */
export type StateFor<Row, Spec> =
  RowData<Row> extends infer Data
    ? Data extends unknown
      ? AsJsonObject<MayLack<Shown<Data, Spec>, ReadProtected<EntriesOf<Spec, 'access'>>>>
      : never
    : never;

/** A stand-in for a row, in which each property holds its own name. */
type PropertyNames<Row> = { [Name in Key<Row>]: { property: Name } };

/** From each key of the state that shows a property of the row to that property: `{ due_on: 'dueOn' }`. */
export type PropertyFields<Row, Spec> =
  Shown<PropertyNames<Row>, Spec, WithoutComputed<FieldsOf<Spec>>> extends infer Fields
    ? { [Name in keyof Fields]: MemberOf<Fields[Name], 'property'> }
    : never;

type WithoutComputed<Fields> = Fields extends undefined | readonly unknown[]
  ? Fields
  : { [Name in keyof Fields as Fields[Name] extends string ? Name : never]: Fields[Name] };

type ViewField<Row, Spec, Views = EntriesOf<Spec, 'views'>> = {
  [View in keyof Views]: keyof Shown<PropertyNames<Row>, Spec, FieldsOf<Views[View]>>;
}[keyof Views];

/** Every key that the state has, in any view. */
export type StateKey<Row, Spec> = (keyof Shown<PropertyNames<Row>, Spec> | ViewField<Row, Spec>) & string;
