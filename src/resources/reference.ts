/** Any definition whose functions need no more of their context than `Context` has. */
export interface Reference<Context> {
  readonly parse: unknown;
  readonly '~types'?: { readonly takes: (context: Context) => void };
}
