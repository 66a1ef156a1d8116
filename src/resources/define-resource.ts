import { isDictionary } from '../values/json';
import { explain, explained, unknownKey, within, wrongValue } from '../values/usage-error';
import { checkSpec } from './check-spec';
import type { ResourceDefinition } from './definition';
import { parse } from './parse';
import { CompiledDefinition, register } from './compiled-definition';
import { represent } from './represent';
import { rowContext } from './rows';
import type { AnySpec, SpecArgument } from './spec';
import type { Define } from './typing/define';

/**
 * Declares once how a row becomes a representation. The first call takes the types of the row and the context,
 * which lets the compiler infer all the rest from the second.
 *
 * @example
 * const Order = defineResource<OrderRow>()({
 *   type: 'Order',
 *   fields: ['id', 'status'],
 *   links: { self: route('/orders/:id') },
 * });
 * res.hal(Order.represent(row));
 */
export function defineResource<Row extends object, Context = unknown>(): Define<Row, Context>;
/** The same in one call, from which the compiler infers nothing. The third type argument lists the views' names. */
export function defineResource<Row extends object, Context = unknown, View extends string = string>(
  spec: SpecArgument<Row, Context, View>,
): ResourceDefinition<Row, Context, View>;
export function defineResource(...given: unknown[]): unknown {
  return given.length ? define(given[0]) : define;
}

function define(spec: unknown): object {
  const definition = compile(spec as AnySpec);
  const caller = `${definition.spec.type ?? 'resource'}.represent`;
  const given = Object.freeze({
    spec: definition.spec,
    represent(row: unknown, options?: unknown) {
      try {
        const { view, context } = readOptions(options);
        return represent(definition.view(view), rowContext(row, context));
      } catch (error) {
        throw explain(error, caller, 'the row');
      }
    },
    parse(document: unknown) {
      return explained('parse', 'the definition', () => parse(definition.main, document));
    },
  });
  register(given, definition);
  return given;
}

function compile(spec: AnySpec): CompiledDefinition {
  return explained('defineResource', 'the definition', () => {
    checkSpec(spec);
    return new CompiledDefinition(Object.freeze({ ...spec }));
  });
}

const NO_OPTIONS = {};

function readOptions(options: unknown): { view?: string; context?: unknown } {
  // `rows.map(Order.represent)` passes an index here.
  if (options === undefined || typeof options === 'number') return NO_OPTIONS;
  if (!isDictionary(options)) throw within(wrongValue(options, '{ context, view }'), 'options');
  for (const key in options) {
    if (key !== 'context' && key !== 'view') throw unknownKey(key, ['context', 'view']);
  }
  return options;
}
