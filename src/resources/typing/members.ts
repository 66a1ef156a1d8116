/* Reading the members of an object whose type the compiler has inferred. */

/** A member's type, or `undefined` where there is no such member. */
export type MemberOf<Given, Name extends string> = Name extends keyof Given ? Given[Name] : undefined;

/** A member's type without `undefined`, or `Default` where there is no such member. */
export type MemberOr<Given, Name extends string, Default> = Name extends keyof Given
  ? [Given[Name]] extends [undefined]
    ? Default
    : Exclude<Given[Name], undefined>
  : Default;

/** A member that is a record, such as `links`, with optional entries taken as present. Empty where there is none. */
export type EntriesOf<Given, Name extends string> = Required<MemberOr<Given, Name, object>>;

/** The keys of a member that is a record, such as the rels of `links`. */
export type NamesOf<Given, Name extends string> = keyof EntriesOf<Given, Name> extends infer Key
  ? Key & string
  : never;

/** The items of a member that is a list, such as `omit`. */
export type ItemsOf<Given, Name extends string> =
  MemberOf<Given, Name> extends infer List ? (List extends readonly (infer Item)[] ? Item : never) : never;

/** A value, or one of its items if it is a list. */
export type ItemOf<Value> = Value extends readonly (infer Item)[] ? Item : Value;

/** The keys of every branch of a union. */
export type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/**
 * True for `any`, which is also the type of an expression that has a compile error. The brackets matter: without
 * them, the result for such an expression would be `any` too.
 */
export type IsUntyped<Given> = [unknown] extends [Given] ? true : false;

/**
 * A definition, or the one that a function gives. The `| object` satisfies the test at once. Without it the compiler
 * would compare the definition with itself member by member, which is circular for two that refer to each other.
 */
export type Resolved<Given> = Given extends () => void
  ? Given extends (() => infer Definition) | object
    ? Definition
    : never
  : Given;
