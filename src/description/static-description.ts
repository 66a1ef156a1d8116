import type { FullApiDescription } from '../model/api';
import type { CompiledDefinition } from '../resources/compiled-definition';
import { Components } from '../schema/components/components';
import { Names } from '../schema/components/names';
import { memoByObject } from '../values/memo';
import { within, type UsageError } from '../values/usage-error';
import type { Translate } from '../words/phrase';
import { typeOf, type Catalog, type Entry } from './catalog';
import { describeDocuments, documentIn } from './documents';
import { Destinations } from './follow-ups';
import { describeOperation, pathOperationsOf, gapIn } from './operations';
import { Parameters } from './parameters';
import { StateTypes } from './state';
import type { DescriptionContext } from './context';
import { describeType } from './types';

/** All of a description that no request changes. Its hrefs and rels are as the definitions have them. */
export interface StaticDescription extends Pick<
  FullApiDescription,
  'types' | 'operations' | 'documents' | 'schemas'
> {
  /** What could not be described. A page can do without it, and an OpenAPI document must not. */
  readonly gaps: readonly UsageError[];
}

/** `languages` are those that a client may ask for. */
export function staticDescriptionOf(
  catalog: Catalog,
  translate: Translate,
  languages: readonly string[],
): StaticDescription {
  const { entries } = catalog;
  const pathOperations = pathOperationsOf(catalog);
  const gaps = pathOperations.flatMap((pathOperation) => gapIn(pathOperation) ?? []);
  let current: Entry | undefined;
  const components = new Components(new Names(), translate, (usageError) => {
    gaps.push(within(usageError, current ? typeOf(current) : 'resources'));
  });
  const typesOf = memoByObject(
    (definition: CompiledDefinition) =>
      new StateTypes(definition, catalog.nameOf(definition.main), components),
  );
  const context: DescriptionContext = {
    catalog,
    components,
    destinations: new Destinations(pathOperations),
    parameters: new Parameters(components, translate, languages),
    translate,
    stateOf: memoByObject((definition: CompiledDefinition) => typesOf(definition).of(definition.main.fields)),
  };
  // State comes first, so that its schemas keep their names, and an input's that differ are marked as such.
  const documents = entries.flatMap((entry) =>
    describeDocuments((current = entry), typesOf(entry.definition), catalog).map((document) =>
      documentIn(document, translate),
    ),
  );
  const operations = pathOperations.map((pathOperation) => {
    current = pathOperation.entry;
    return describeOperation(pathOperation, context);
  });
  const types = entries
    .filter(({ definition }) => definition.spec.type)
    .map((entry) => describeType(entry, context));
  return { types, operations, documents, schemas: components.named, gaps };
}
