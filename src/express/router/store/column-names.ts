import { isDecimalText } from '../../../query/filter/value-type';
import { toCase } from '../../../resources/case';
import type { CompiledDefinition } from '../../../resources/compiled-definition';
import { shapeOf } from '../../../schema/shape/shape';
import { Table } from '../../../stores/table';
import { propertyOfField } from '../properties';
import type { QueryValues } from '../query';

/*
 * A definition that has `case` but no `fields` can only guess the row's name for a key of the state: `image_url` may
 * be `imageUrl` or `imageURL`. The store's columns settle it.
 */

type Asked = Pick<QueryValues, 'where' | 'search' | 'sort'>;

const isGuessed = ({ spec }: CompiledDefinition) => spec.case !== undefined && !spec.fields;

function columnLike({ spec }: CompiledDefinition, table: Table, guess: string): string {
  if (table.has(guess) !== false) return guess;
  const key = toCase(guess, spec.case);
  const { columns, lists } = table.store;
  return Object.keys({ ...columns, ...lists }).find((name) => toCase(name, spec.case) === key) ?? guess;
}

/** The column behind a field of a form. */
export function columnOfField(definition: CompiledDefinition, table: Table, name: string): string {
  const property = propertyOfField(definition, name);
  return isGuessed(definition) ? columnLike(definition, table, property) : property;
}

/** A list's filters, search and sort, under the names of the store's columns. */
export function inColumnNames(definition: CompiledDefinition, table: Table, asked: Asked): Asked {
  if (!isGuessed(definition)) return asked;
  const { where = [], search, sort = [] } = asked;
  const columnOf = (property: string) => columnLike(definition, table, property);
  const renamed = <T extends { readonly property: string }>(one: T): T => ({
    ...one,
    property: columnOf(one.property),
  });
  return {
    where: where.map(renamed),
    search: search && { ...search, properties: search.properties.map(columnOf) },
    sort: sort.map(renamed),
  };
}

/** The store as a table. One whose columns have no types is told which of them the schema describes as decimals. */
export function tableOf(definition: CompiledDefinition, store: unknown): Table {
  const { routes, spec } = definition;
  const key = routes.self?.properties ?? [];
  const table = new Table(store, key);
  if (!table.store.withDecimals || !spec.schema) return table;
  const decimals = [...shapeOf(spec.schema).properties].flatMap(([name, field]) =>
    isDecimalText(field) ? columnOfField(definition, table, name) : [],
  );
  return decimals.length ? new Table(table.store.withDecimals(decimals), key) : table;
}
