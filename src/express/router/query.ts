import type { CompiledDefinition, View } from '../../resources/compiled-definition';
import type { Operation } from '../../resources/operations';
import type { Page, Slice } from '../../resources/paging/page';
import { createChecker } from '../../schema/input/checker';
import { shapeOf } from '../../schema/shape/shape';
import type { Condition, Search, SortKey } from '../../stores/conditions';
import { settled, type Steps } from '../../values/steps';
import { phrase } from '../../words/phrase';
import { checkQuery } from '../input/check-input';
import { readPosition } from '../input/paging';
import { askedEmbeds, EMBED_PARAMETERS } from './embeds';
import type { Call } from './exchange';

/** What a request's query string asks for. Only `embed` and `fields` apply to more than a list. */
export interface QueryValues {
  readonly embed: ReadonlySet<string>;
  /** Narrows a view to the state that was asked for. */
  readonly fields?: ((view: View, isPrimary: boolean) => View) | undefined;
  readonly query?: unknown;
  readonly page?: Page | Slice;
  readonly where?: readonly Condition[];
  readonly search?: Search | undefined;
  readonly sort?: readonly SortKey[];
}

export function queryReader(
  definition: CompiledDefinition,
  operation: Operation,
): (call: Call) => Steps<QueryValues> {
  const collection = operation.kind === 'list' ? definition.collection : undefined;
  const schema = collection ? collection.spec.query : operation.form?.spec.schema;
  // A schema that has a field of one of these names gives it a meaning of its own.
  const embedParameters = EMBED_PARAMETERS.filter((name) => !schema || !shapeOf(schema).properties.has(name));
  const rels = definition.embeds.map(({ rel }) => rel);
  const checker = collection && schema && createChecker(schema, phrase('the query'));
  const passedOver = collection && [
    collection.paging.positionParam,
    collection.paging.limitParam,
    ...EMBED_PARAMETERS.flatMap((name) => [name, `${name}[]`]),
  ];
  return function* ({ req }) {
    const embed = askedEmbeds(req, rels, embedParameters);
    if (!collection) return { embed };
    const query = checker && (yield* settled(checkQuery(req, checker, passedOver)));
    return { embed, query, page: readPosition(req, collection.paging) };
  };
}
