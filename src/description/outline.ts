import type { FullApiDescription } from '../model/api';
import type { Plan } from '../resources/plan';
import { Components } from '../schema/components/components';
import { Names } from '../schema/components/names';
import { memoByObject } from '../values/memo';
import { within, type Mistake } from '../values/mistake';
import type { Translate } from '../words/phrase';
import { typeOf, type Catalog, type Entry } from './catalog';
import { describeDocuments, documentIn } from './documents';
import { Destinations } from './follow-ups';
import { describeOperation, endpointsOf, gapIn } from './operations';
import { Parameters } from './parameters';
import { StateTypes } from './state';
import type { Study } from './study';
import { describeType } from './types';

/** All of a description that no request changes. Its hrefs and rels are as the definitions have them. */
export interface Outline extends Pick<FullApiDescription, 'types' | 'operations' | 'documents' | 'schemas'> {
  /** What could not be described. A page can do without it, and an OpenAPI document must not. */
  readonly gaps: readonly Mistake[];
}

/** `languages` are those that a client may ask for. */
export function outlineOf(catalog: Catalog, translate: Translate, languages: readonly string[]): Outline {
  const { entries } = catalog;
  const endpoints = endpointsOf(catalog);
  const gaps = endpoints.flatMap((endpoint) => gapIn(endpoint) ?? []);
  let current: Entry | undefined;
  const components = new Components(new Names(), translate, (mistake) => {
    gaps.push(within(mistake, current ? typeOf(current) : 'resources'));
  });
  const typesOf = memoByObject((plan: Plan) => new StateTypes(plan, catalog.nameOf(plan.main), components));
  const study: Study = {
    catalog,
    components,
    destinations: new Destinations(endpoints),
    parameters: new Parameters(components, translate, languages),
    translate,
    stateOf: memoByObject((plan: Plan) => typesOf(plan).of(plan.main.fields)),
  };
  // State comes first, so that its schemas keep their names, and an input's that differ are marked as such.
  const documents = entries.flatMap((entry) =>
    describeDocuments((current = entry), typesOf(entry.plan), catalog).map((document) =>
      documentIn(document, translate),
    ),
  );
  const operations = endpoints.map((endpoint) => {
    current = endpoint.entry;
    return describeOperation(endpoint, study);
  });
  const types = entries.filter(({ plan }) => plan.spec.type).map((entry) => describeType(entry, study));
  return { types, operations, documents, schemas: components.named, gaps };
}
