/** The type arguments of a definition, where other types can read them without looking into its functions. */
export interface Typed<Row, Context, View, Facts> {
  readonly row: Row;
  readonly takes: (context: Context) => void;
  readonly view: View;
  readonly facts: Facts;
}

/** A definition that can do with this context. */
export interface Reference<Context> {
  readonly parse: unknown;
  readonly '~types'?: { readonly takes: (context: Context) => void };
}
