import type { Middleware } from '../../middleware';

/**
 * What `resourceRouter` gives: middleware, which other routers can also take as their `parent` or in `related`.
 * `Context` is the context that its children inherit.
 */
export interface ResourceRouter<Row = unknown, Context = unknown> extends Middleware {
  /** Only for the compiler. */
  readonly '~types'?: { readonly row: Row; readonly context: Context };
}

/** The row of a router, or `undefined` for no router. */
export type RowOfRouter<Router> = Router extends ResourceRouter<infer Row> ? Row : undefined;

/** The context of a router, or `unknown` for no router. */
export type ContextOfRouter<Router> =
  Router extends ResourceRouter<unknown, infer Context> ? Context : unknown;

/** The context of a router that has no `context` of its own: its parent's, if that has what the definition needs. */
export type InheritedContext<Parent, Needed, Context = ContextOfRouter<Parent>> = [Context] extends [Needed]
  ? Context
  : Needed;
