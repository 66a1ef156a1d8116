import { isDictionary } from '../values/json';
import { explain, explained, unknownKey, within, wrongValue } from '../values/mistake';
import { checkSpec } from './check-spec';
import type { ResourceDefinition } from './definition';
import { parse } from './parse';
import { Plan, register } from './plan';
import { represent } from './represent';
import type { AnySpec, ResourceSpec } from './spec';

/**
 * Declares once how a row becomes a representation.
 *
 * TypeScript infers no type argument once one is given. To have view names checked by the compiler, list
 * them in the third: `defineResource<OrderRow, unknown, 'summary'>`.
 *
 * @example
 * const Order = defineResource<OrderRow>({
 *   type: 'Order',
 *   fields: ['id', 'status'],
 *   links: { self: route('/orders/:id') },
 * });
 * res.hal(Order.represent(row));
 */
export function defineResource<Row extends object, Context = unknown, View extends string = string>(
  spec: ResourceSpec<Row, Context, View>,
): ResourceDefinition<Row, Context, View> {
  const plan = toPlan(spec as AnySpec);
  const caller = `${plan.spec.type ?? 'resource'}.represent`;
  const definition = Object.freeze({
    spec: plan.spec,
    represent(row: unknown, options?: unknown) {
      try {
        const { view, context } = readOptions(options);
        return represent(plan.view(view), row, context);
      } catch (error) {
        throw explain(error, caller, 'the row');
      }
    },
    parse(document: unknown) {
      return explained('parse', 'the definition', () => parse(plan.main, document));
    },
  });
  register(definition, plan);
  return definition as ResourceDefinition<Row, Context, View>;
}

function toPlan(spec: AnySpec): Plan {
  return explained('defineResource', 'the definition', () => {
    checkSpec(spec);
    return new Plan(Object.freeze({ ...spec }));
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
