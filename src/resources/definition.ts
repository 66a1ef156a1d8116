import type { Representation } from '../model/representation';
import type { Untyped } from '../values/types';
import type { ResourceSpec, RowData } from './spec';

/** The number is the index that `rows.map(Order.represent)` passes. */
type RepresentArguments<Context, View> = undefined extends Context
  ? [options?: { context?: Context; view?: View | undefined } | number]
  : [options: { context: Context; view?: View | undefined }];

/** `Usable`, unless there is an error message. That then takes its place, so that the compiler prints it. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-template-expression -- it shows the text, not its alias
export type Unless<Message, Usable> = [Message] extends [never] ? Usable : `${Message & string}`;

/** The error message, if any, about a definition that this one refers to by a function. */
export type ErrorOf<Inferred> = Inferred extends { error: infer Message } ? Message : never;

/**
 * Without `View`, it stands for a definition with any views, or none. `Inferred` holds the types that
 * `defineResource<Row>()({ … })` has inferred. Its shape is not for your code to rely on.
 */
export interface ResourceDefinition<
  Row,
  Context = unknown,
  View extends string = Untyped,
  Inferred = unknown,
> {
  /** What `defineResource` was given. */
  readonly spec: Readonly<ResourceSpec<Row, Context, View>>;
  /** The row as a plain representation, which you may change or spread before `res.hal`. */
  readonly represent: (
    row: Unless<ErrorOf<Inferred>, Row>,
    ...options: RepresentArguments<Context, View>
  ) => Representation;
  /** A HAL document, or plain state, back to a partial row. */
  readonly parse: (document: unknown) => Partial<RowData<Row>>;
  /** Only for the compiler: the type arguments, where other types can read them without looking into functions. */
  readonly '~types'?: {
    readonly row: Row;
    readonly takes: (context: Context) => void;
    readonly view: View;
    readonly inferred: Inferred;
  };
}

/**
 * The state of a definition, as a client reads it: a Date or a bigint is a string.
 *
 * @example type OrderState = StateOf<typeof Order>;
 */
export type StateOf<Definition> = Definition extends {
  readonly '~types'?: { readonly inferred: { state: infer State } };
}
  ? State
  : Record<string, unknown>;
