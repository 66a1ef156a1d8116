import { toCase } from '../../../resources/case';
import type { CompiledDefinition } from '../../../resources/compiled-definition';
import { fold } from '../../../schema/input/spelling';
import type { Table } from '../../../stores/table';
import { show, UsageError, within } from '../../../values/usage-error';
import type { RouterOptions } from '../options';
import { pathPropertiesOf } from '../properties';
import { columnOfField } from './column-names';

/** Throws a `UsageError` where the store could not serve the definition's paths and lists as they are declared. */
export function checkColumns(
  definition: CompiledDefinition,
  table: Table,
  options: RouterOptions,
  parent: CompiledDefinition | undefined,
): void {
  const { self, collection } = pathPropertiesOf(definition);
  const refuse = (message: string) => within(new UsageError(message), 'store');
  const lacks = (property: string | undefined) => property !== undefined && table.has(property) === false;
  const id = self.at(-1)?.property;
  if (lacks(id) && !options.load) {
    throw refuse(
      `has no column ${show(id)}, which is the id in the path of self. Name the column in the route's with().`,
    );
  }
  const depth = parent?.routes.self?.properties.length;
  const parentId = depth
    ? [self, collection].map((path) => path[depth - 1]?.property).find(lacks)
    : undefined;
  if (parentId !== undefined) {
    throw refuse(
      `has no column ${show(parentId)} for the parent's id, so every parent would have every row. Name the column in the route's with().`,
    );
  }
  // A parameter that is no column is no condition, so a near miss would give each tenant the rows of all.
  for (const { property } of [...self, ...collection].filter((one) => lacks(one.property) && !options.load)) {
    const meant = Object.keys(table.store.columns).find((name) => fold(name) === fold(property));
    if (meant === undefined) continue;
    throw refuse(
      `has the column ${show(meant)}, but the path has ${show(property)}, which would limit no query. Name the column in the route's with().`,
    );
  }
  if (options.list === undefined) checkListed(definition, table);
  const { query } = definition.collection?.spec ?? {};
  if (query && options.list === undefined) {
    throw within(
      new UsageError(
        "is missing. A store does not know what the collection's query means, so give list, or use filter.",
      ),
      'list',
    );
  }
}

/** A parameter of the path that is added to the rows is a field of the state, but no query can use it. */
function checkListed(definition: CompiledDefinition, table: Table): void {
  const { spec, main } = definition;
  const inPath = pathPropertiesOf(definition).collection.map(({ property }) => property);
  for (const option of ['filter', 'search', 'sort'] as const) {
    for (const name of spec.collection?.[option] ?? []) {
      // The query's own checks refuse a field that shows no property.
      if (main.fields.propertyOf(toCase(name, spec.case)) === undefined) continue;
      const column = columnOfField(definition, table, name);
      if (table.has(column) !== false || (table.takes(column) && !inPath.includes(column))) continue;
      throw within(
        new UsageError(`has no column ${show(column)}. Take it out of collection.${option}, or give list.`),
        'store',
      );
    }
  }
}
