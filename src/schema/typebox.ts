/** A schema made by either TypeBox package. */
export type TypeBoxSchema =
  { static: unknown; params: unknown[] } | { '~kind': string } | { '~unsafe': unknown };

/**
 * The type that a TypeBox schema describes, or `unknown` for anything else. `@sinclair/typebox` carries it as
 * `static`. `typebox` computes it with a type that we cannot import, so its schemas are read here.
 */
export type TypeBoxOutput<S> = S extends { static: infer Static; params: unknown[] }
  ? Static
  : Described<S, object>;

/** `Defs` holds what a `Ref` inside a `Cyclic` may name. */
type Described<S, Defs> = S extends { '~unsafe': infer Type }
  ? Type
  : S extends { '~kind': infer Kind }
    ? Kind extends keyof Scalars
      ? Scalars[Kind]
      : Composed<S, Defs>
    : unknown;

interface Scalars {
  String: string;
  TemplateLiteral: string;
  Number: number;
  Integer: number;
  BigInt: bigint;
  Boolean: boolean;
  Null: null;
  Never: never;
}

type Composed<S, Defs> = S extends { const: infer Value }
  ? Value
  : S extends { enum: (infer Value)[] }
    ? Value
    : S extends { properties: infer Properties }
      ? Members<Properties, Defs>
      : S extends { items: infer Items }
        ? Items extends unknown[]
          ? { [Index in keyof Items]: Described<Items[Index], Defs> }
          : Described<Items, Defs>[]
        : Combined<S, Defs>;

type Combined<S, Defs> = S extends { anyOf: (infer Branch)[] }
  ? Described<Branch, Defs>
  : S extends { allOf: infer Parts }
    ? AllOf<Parts, Defs>
    : S extends { patternProperties: infer Patterns }
      ? Record<string, Described<Patterns[keyof Patterns], Defs>>
      : S extends { $ref: infer Name }
        ? Referred<Name, S extends { $defs: infer Own } ? Own : Defs>
        : unknown;

type Referred<Name, Defs> = Name extends keyof Defs ? Described<Defs[Name], Defs> : unknown;

type AllOf<Parts, Defs> = Parts extends [infer First, ...infer Rest]
  ? Described<First, Defs> & AllOf<Rest, Defs>
  : unknown;

type OptionalNames<Properties> = {
  [Name in keyof Properties]: Properties[Name] extends { '~optional': true } ? Name : never;
}[keyof Properties];

type Members<Properties, Defs> = {
  [Name in Exclude<keyof Properties, OptionalNames<Properties>>]: Described<Properties[Name], Defs>;
} & { [Name in OptionalNames<Properties>]?: Described<Properties[Name], Defs> } extends infer Both
  ? { [Name in keyof Both]: Both[Name] }
  : never;
