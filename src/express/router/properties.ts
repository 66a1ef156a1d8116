import type { CompiledDefinition } from '../../resources/compiled-definition';
import { memoByObject } from '../../values/memo';
import { put, type Members } from '../../values/json';

/** The row's property behind a field of a form, which may go by the state's name or by the row's. */
export function propertyOfField({ main: { fields } }: CompiledDefinition, name: string): string {
  const declared =
    fields.declared?.find(({ key }) => key === name) ?? fields.declared?.find((field) => field.name === name);
  if (typeof declared?.source === 'string') return declared.source;
  return (fields.keyFor(name) === name ? fields.propertyOf(name) : undefined) ?? name;
}

/** Whether a field of a form stands for this property of the row, under any of the names that it may have. */
export function isFieldFor(definition: CompiledDefinition, name: string, property: string): boolean {
  return (
    name === property ||
    name === definition.main.fields.keyFor(property) ||
    propertyOfField(definition, name) === property
  );
}

export interface PathProperty {
  readonly parameter: string;
  readonly property: string;
}

/** The row's property that each parameter of the path of `self`, and of the collection, stands for. */
export const pathPropertiesOf = memoByObject(({ routes: { self, collection } }: CompiledDefinition) => {
  const ofSelf = (self?.pattern.parameters ?? []).map(({ name }, index): PathProperty => ({
    parameter: name,
    property: self?.properties[index] ?? name,
  }));
  const isStartOfSelf = collection && self?.pattern.outline.startsWith(collection.pattern.outline);
  const ofCollection = (collection?.pattern.parameters ?? []).map(({ name }, index): PathProperty => {
    const own = collection?.propertyOf(name) ?? name;
    const same = isStartOfSelf
      ? ofSelf[index]
      : ofSelf.slice(0, -1).find(({ parameter }) => parameter === name);
    return { parameter: name, property: own === name ? (same?.property ?? name) : own };
  });
  return { self: ofSelf, collection: ofCollection };
});

/** The parameters of a path under the names of the row's properties. */
export function pathValues(
  definition: CompiledDefinition,
  ofCollection: boolean,
  params: Readonly<Members>,
): Members {
  const values: Members = {};
  for (const { parameter, property } of pathPropertiesOf(definition)[ofCollection ? 'collection' : 'self']) {
    if (params[parameter] !== undefined) put(values, property, params[parameter]);
  }
  return values;
}
