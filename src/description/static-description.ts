import type { FullApiDescription } from '../model/api';
import type { CompiledDefinition } from '../resources/compiled-definition';
import { Components } from '../schema/components/components';
import { Names } from '../schema/components/names';
import { memoByObject } from '../values/memo';
import { within, type UsageError } from '../values/usage-error';
import { typeOf, type Catalog, type Entry } from './catalog';
import { describeDocuments, translateDocument } from './documents';
import { Destinations } from './follow-ups';
import { describeOperation, pathOperationsOf, pathErrorOf } from './operations';
import { Parameters } from './parameters';
import { StateTypes } from './state';
import type { DescriptionContext } from './context';
import { describeType } from './types';

/** The part of an API's description that is the same for every request. Its hrefs and rels are not yet resolved. */
export interface StaticDescription extends Pick<
  FullApiDescription,
  'types' | 'operations' | 'documents' | 'schemas'
> {
  /** One error for each thing that could not be described. The HTML page ignores them, and OpenAPI throws the first. */
  readonly usageErrors: readonly UsageError[];
}

interface DescriptionSettings extends Pick<DescriptionContext, 'translate' | 'alwaysReturns'> {
  /** The languages that a client may ask for. */
  readonly languages: readonly string[];
}

export function staticDescriptionOf(
  catalog: Catalog,
  { translate, languages, alwaysReturns }: DescriptionSettings,
): StaticDescription {
  const { entries } = catalog;
  const pathOperations = pathOperationsOf(catalog);
  const usageErrors = pathOperations.flatMap((pathOperation) => pathErrorOf(pathOperation) ?? []);
  let current: Entry | undefined;
  const components = new Components(new Names(), translate, (usageError) => {
    usageErrors.push(within(usageError, current ? typeOf(current) : 'resources'));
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
    alwaysReturns,
    stateOf: memoByObject((definition: CompiledDefinition) => typesOf(definition).of(definition.main.fields)),
  };
  // State is described before operations, so that a response schema keeps the name `Address`, and a request schema
  // that differs from it becomes `AddressInput`.
  const documents = entries.flatMap((entry) =>
    describeDocuments((current = entry), typesOf(entry.definition), catalog).map((document) =>
      translateDocument(document, translate),
    ),
  );
  const operations = pathOperations.map((pathOperation) => {
    current = pathOperation.entry;
    return describeOperation(pathOperation, context);
  });
  const types = entries
    .filter(({ definition }) => definition.spec.type)
    .map((entry) => describeType(entry, context));
  return { types, operations, documents, schemas: components.named, usageErrors };
}
