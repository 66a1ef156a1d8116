import type { CompiledDefinition } from '../resources/compiled-definition';
import type { Components } from '../schema/components/components';
import type { Translate } from '../words/phrase';
import type { Catalog } from './catalog';
import type { Destinations } from './follow-ups';
import type { Parameters } from './parameters';
import type { StateProperty } from './state';

/** What the parts of one description share while it is made. */
export interface DescriptionContext {
  readonly catalog: Catalog;
  readonly components: Components;
  readonly destinations: Destinations;
  readonly parameters: Parameters;
  readonly translate: Translate;
  /** Whether the user has promised that every form's handler gives a row. */
  readonly alwaysReturns: boolean;
  /** The state properties of a definition, before any view narrows them. */
  stateOf(definition: CompiledDefinition): readonly StateProperty[];
}
