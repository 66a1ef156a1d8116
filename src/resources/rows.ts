import { isAbsent } from '../model/representation';
import type { PathTexts } from '../urls/path-pattern';
import { bindingOf, type RouteBinding } from '../urls/route-binding';
import { isDictionary, isList, isRecord, put, throughToJson, type Path } from '../values/json';
import { isThenable } from '../values/steps';
import { UsageError, within, wrongValue } from '../values/usage-error';
import type { AnyRow } from './spec';

/** A row and the caller's context: all that a definition's functions are given. */
export interface RowContext {
  /** What the row's `toJSON` gives, which is all that the state may show. For a plain row, the row itself. */
  readonly data: AnyRow;
  readonly context: unknown;
  /** The object that the application has, such as an ORM's instance. */
  readonly source: AnyRow;
  /** The parameters of the request's path, which fill those of a related path that the row does not have. */
  readonly path: PathTexts | undefined;
  /** The related rows that a router has loaded, by rel. They stand in place of any that the row itself has. */
  embeds: Map<string, RelatedRows> | undefined;
}

/** One related row, a list of them, or nothing to embed. */
export type RelatedRows = RowContext | readonly (RowContext | undefined)[] | undefined;

/** A part of a definition, as a function of the row and the context. */
export type Compute<T = unknown> = (row: RowContext) => T;

/** A function as the programmer writes it in a definition. */
export type RowFunction<T = unknown> = (data: AnyRow, context: unknown, source: AnyRow) => T;

/** A collection has no row, so the parameters of its path are given in place of one. */
export function rowContext(source: unknown, context: unknown, path?: PathTexts): RowContext {
  return { data: dataOf(source), context, source: source as AnyRow, path, embeds: undefined };
}

/** A property that `toJSON` hides, such as Mongoose's `id`, is read from the row itself. */
export function propertyIn({ data, source }: RowContext, property: string): unknown {
  const value = data[property];
  return value === undefined ? source[property] : value;
}

/** What `permit`, `when` or a rule of `access` has said. `place` is where the function stands in the definition. */
export function toAnswer(result: unknown, place: Path): boolean {
  if (typeof result !== 'object' || !isThenable(result)) return Boolean(result);
  // Nobody waits for it, so its failure must not end the process.
  result.then(undefined, () => undefined);
  const message = 'gave a promise, which would count as yes. Load what it needs into the row or the context.';
  throw within(new UsageError(message), ...place);
}

function dataOf(source: unknown): AnyRow {
  const data = throughToJson(source);
  if (!isDictionary(data)) throw wrongValue(data, 'an object');
  return data;
}

/**
 * Wraps a function that the programmer wrote in a definition. Its first argument is the row's data, on which it may
 * also call the methods of an ORM's row, as the types allow.
 */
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

/**
 * Turns a constant, a route or a function into a function of the row. Any falsy result means nothing, as `row.count
 * && href` may give 0.
 */
export function toCompute(value: unknown): Compute {
  const binding = bindingOf(value);
  if (binding) {
    return (row) => binding.fromRow(row.data === row.source ? row.data : parametersOf(binding, row));
  }
  if (typeof value !== 'function') return () => value;
  const compute = withRow(value as RowFunction);
  return (row) => compute(row) || undefined;
}

function parametersOf({ properties }: RouteBinding, row: RowContext): AnyRow {
  const parameters: Record<string, unknown> = {};
  for (const name of properties) put(parameters, name, propertyIn(row, name));
  return parameters;
}

/** The related rows that a row has brought with it. Nothing, where it has only their ids. */
export function relatedRowsIn(
  row: RowContext,
  embed: { readonly related: Compute; readonly property: string | undefined },
): RelatedRows {
  const related = embed.related(row);
  if (isAbsent(related)) return undefined;
  const { data, source, context, path } = row;
  const instances = data === source || embed.property === undefined ? undefined : source[embed.property];
  const toRow = (one: unknown, index?: number): RowContext => ({
    data: dataOf(one),
    context,
    source: instanceFor(one, instances, index),
    path,
    embeds: undefined,
  });
  if (!isList(related)) return isBareId(related) ? undefined : toRow(related);
  if (related.length && related.every(isBareId)) return undefined;
  return related.map((one, index) => {
    try {
      return isAbsent(one) ? undefined : toRow(one, index);
    } catch (error) {
      throw within(error, index);
    }
  });
}

/** Whether this is the key of a related row, as an ORM leaves it until the row is loaded. */
export function isBareId(value: unknown): boolean {
  if (typeof value === 'object' && value?.constructor === Object && !('toJSON' in value)) return false;
  return ['string', 'number', 'bigint'].includes(typeof throughToJson(value));
}

/** A parent's `toJSON` makes its related rows plain too. This finds the instance that one of them came from. */
function instanceFor(related: unknown, instances: unknown, index?: number): AnyRow {
  const instance = index === undefined ? instances : isList(instances) ? instances[index] : undefined;
  if (!isRecord(instance) || !isRecord(related)) return related as AnyRow;
  const isSame = (key: string) =>
    related[key] === undefined || throughToJson(related[key]) === throughToJson(instance[key]);
  return isSame('id') && isSame('_id') ? instance : related;
}
