/** A definition that can do with this context. */
export interface Reference<Context> {
  readonly parse: unknown;
  readonly '~types'?: { readonly takes: (context: Context) => void };
}
