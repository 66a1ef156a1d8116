import { bindingOf, type RouteBinding } from '../urls/route-binding';
import { isDictionary, isList, isRecord, put, throughToJson } from '../values/json';
import { wrongValue } from '../values/usage-error';
import type { AnyRow } from './spec';

/** A row and the caller's context: all that a definition's functions are given. */
export interface RowContext {
  /** What the row's `toJSON` gives, which is all that the state may show. For a plain row, the row itself. */
  readonly data: AnyRow;
  readonly context: unknown;
  /** The object that the application has, such as an ORM's instance. */
  readonly source: AnyRow;
}

/** A part of a definition, as a function of the row and the context. */
export type Compute<T = unknown> = (row: RowContext) => T;

/** A function as the programmer writes it in a definition. */
export type RowFunction<T = unknown> = (data: AnyRow, context: unknown, source: AnyRow) => T;

/** A collection has no row, so the parameters of its path are given in place of one. */
export function rowContext(source: unknown, context: unknown): RowContext {
  return { data: dataOf(source), context, source: source as AnyRow };
}

export function dataOf(source: unknown): AnyRow {
  const data = throughToJson(source);
  if (!isDictionary(data)) throw wrongValue(data, 'an object');
  return data;
}

/** A function of a definition. The compiler lets it call the methods of an ORM's row, so its data gets them too. */
export function withRow<T>(given: RowFunction<T>): Compute<T> {
  return ({ data, context, source }) =>
    given(data === source ? data : withMethods(data, source), context, source);
}

function withMethods(data: AnyRow, source: AnyRow): AnyRow {
  // Data of a class of its own has getters that a copy would lose.
  if (data.constructor !== Object) return data;
  const get = (plain: Record<PropertyKey, unknown>, name: string | symbol): unknown => {
    if (typeof name === 'symbol' || name in plain) return plain[name];
    // What the row holds itself, and its toJSON left out, stays hidden.
    const member = name === 'toJSON' || Object.hasOwn(source, name) ? undefined : source[name];
    return typeof member === 'function' ? member.bind(source) : member;
  };
  return Object.setPrototypeOf({ ...data }, new Proxy({}, { get })) as AnyRow;
}

/** A constant, a route or a function, as a function of the row. `row.paid && …` may give 0 for nothing. */
export function toCompute(value: unknown): Compute {
  const binding = bindingOf(value);
  if (binding) {
    return ({ data, source }) =>
      binding.fromRow(data === source ? data : parametersOf(binding, data, source));
  }
  if (typeof value !== 'function') return () => value;
  const compute = withRow(value as RowFunction);
  return (row) => compute(row) || undefined;
}

/** A parameter that `toJSON` hides, such as Mongoose's `id`, is read from the row itself. */
function parametersOf({ properties }: RouteBinding, data: AnyRow, source: AnyRow): AnyRow {
  const parameters: Record<string, unknown> = {};
  for (const name of properties) put(parameters, name, data[name] === undefined ? source[name] : data[name]);
  return parameters;
}

/** Whether this is the key of a related row, as an ORM leaves it until the row is loaded. */
export function isBareId(value: unknown): boolean {
  if (typeof value === 'object' && value?.constructor === Object && !('toJSON' in value)) return false;
  return ['string', 'number', 'bigint'].includes(typeof throughToJson(value));
}

/** A parent's `toJSON` makes its related rows plain too. This finds the instance that one of them came from. */
export function instanceFor(related: unknown, instances: unknown, index?: number): AnyRow {
  const instance = index === undefined ? instances : isList(instances) ? instances[index] : undefined;
  if (!isRecord(instance) || !isRecord(related)) return related as AnyRow;
  const isSame = (key: string) =>
    related[key] === undefined || throughToJson(related[key]) === throughToJson(instance[key]);
  return isSame('id') && isSame('_id') ? instance : related;
}
