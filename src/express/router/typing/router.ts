import type { Middleware } from '../../middleware';

/**
 * What `resourceRouter` gives: middleware, which other routers can also take as their `parent` or in `related`.
 * `Context` is the context that its children inherit.
 */
export interface ResourceRouter<Row = unknown, Context = unknown> extends Middleware {
  /** Only for the compiler. */
  readonly '~types'?: { readonly row: Row; readonly context: Context };
}

/**
 * The same type, written by its members and not by its name, to four levels. The declaration file of a module that
 * exports a router must spell the router's type, and it could not name an interface that another module keeps to itself.
 */
export type SpelledOut<T, Depth extends unknown[] = []> = Depth['length'] extends 4
  ? T
  : T extends object
    ? T extends
        | { toJSON(): unknown }
        | CallableFunction
        | ArrayBufferView
        | ReadonlyMap<unknown, unknown>
        | ReadonlySet<unknown>
      ? T
      : // An intersection, or a class with private members, is not the same type as its public members are.
        IsIdentical<{ [Name in keyof T]: T[Name] }, T> extends true
        ? { [Name in keyof T]: SpelledOut<T[Name], [...Depth, unknown]> }
        : T
    : T;

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- this is how the compiler is asked
type IsIdentical<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** The row of a router, or `undefined` for no router. */
export type RowOfRouter<Router> = Router extends ResourceRouter<infer Row> ? Row : undefined;

/** The context of a router, or `unknown` for no router. */
export type ContextOfRouter<Router> =
  Router extends ResourceRouter<unknown, infer Context> ? Context : unknown;

/** The context of a router that has no `context` of its own: its parent's, if that has what the definition needs. */
export type InheritedContext<Parent, Needed, Context = ContextOfRouter<Parent>> = [Context] extends [Needed]
  ? Context
  : Needed;
