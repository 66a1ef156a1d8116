import type { Representation } from '../model/representation';
import type { GivenSpec, RowData } from './spec';

/** The number is the index that `rows.map(Order.represent)` passes. */
type RepresentArguments<Context, View> = undefined extends Context
  ? [options?: { context?: Context; view?: View | undefined } | number]
  : [options: { context: Context; view?: View | undefined }];

export interface ResourceDefinition<Row, Context = unknown, View extends string = string> {
  /** What `defineResource` was given. */
  readonly spec: Readonly<GivenSpec<Row, Context, View>>;
  /** The row as a plain representation, which you may change or spread before `res.hal`. */
  readonly represent: (row: Row, ...options: RepresentArguments<Context, View>) => Representation;
  /** A HAL document, or plain state, back to a partial row. */
  readonly parse: (document: unknown) => Partial<RowData<Row>>;
}
