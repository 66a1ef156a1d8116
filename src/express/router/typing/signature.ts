import type { ResourceDefinition, Unless } from '../../../resources/definition';
import type { Store } from '../../../stores/store';
import type { AnyTransaction } from '../transaction';
import type { DefinitionError, Known } from './known';
import type { TypedOptions } from './options';
import type { InheritedContext, ResourceRouter, SpelledOut } from './router';

/** The type of `resourceRouter`. options.ts explains the type parameters. */
export type CreateRouter = <
  Row,
  Needed,
  View extends string,
  Inferred,
  Transaction extends AnyTransaction,
  Parent extends ResourceRouter | undefined = undefined,
  Made extends Needed = InheritedContext<Parent, Needed>,
  GivenStore extends Store | undefined = undefined,
  const Scope = unknown,
>(
  definition: Unless<DefinitionError<Inferred>, ResourceDefinition<Row, Needed, View, Inferred>>,
  options: TypedOptions<Row, Needed, Made, Known<Inferred>, Transaction, Parent, GivenStore, Scope>,
) => ResourceRouter<SpelledOut<Row>, SpelledOut<Made>>;
