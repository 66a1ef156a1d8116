import type { Flatten } from '../../values/types';
import type { RowData } from '../spec';
import type { Cased } from './cased';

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
          ? Members<Value>
          : Value;

type Presence<Value> = unknown extends Value
  ? 'always'
  : [Value] extends [Unwritten]
    ? 'never'
    : undefined extends Value
      ? 'sometimes'
      : 'always';

type Members<Source> = Flatten<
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

/** The fields under the definition's names. `Fields` is `undefined` where the definition lists none. */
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

/** The state that these members of a definition make of a row, as a client reads it. */
export type StateFor<Row, Fields, Omitted, Embedded, KeyCase> =
  RowData<Row> extends infer Data
    ? Data extends unknown
      ? Members<Renamed<Picked<Data, Fields, Omitted, Embedded>, KeyCase>>
      : never
    : never;
