import { isQueryMethod } from '../model/resource';
import type { CompiledDefinition } from '../resources/compiled-definition';
import type { Operation } from '../resources/operations';
import { shapeOf } from '../schema/shape/shape';
import { isProtected } from './forms';

/** The options of `resourceRouter` that bring refusals of their own, which a definition does not show. */
const ROUTER_FEATURES = ['parent', 'store', 'scope'] as const;
type RouterFeature = (typeof ROUTER_FEATURES)[number];

const featuresOf = new WeakMap<CompiledDefinition, Set<RouterFeature>>();
let revision = 0;

/** Records how a router serves a definition. Where several routers serve one, their features add up. */
export function noteRouterFeatures(
  definition: CompiledDefinition,
  options: Partial<Record<RouterFeature, unknown>>,
): void {
  const features = ROUTER_FEATURES.filter((feature) => options[feature] !== undefined);
  const known = featuresOf.get(definition) ?? new Set();
  if (features.every((feature) => known.has(feature))) return;
  featuresOf.set(definition, new Set([...known, ...features]));
  revision++;
}

/** Changes when a router adds a feature. A description that was made before that is out of date. */
export const routerRevision = (): number => revision;

/** The status of every problem that an operation may answer with, in ascending order. */
export function problemsOf(definition: CompiledDefinition, operation: Operation): number[] {
  const has = (feature: RouterFeature) => featuresOf.get(definition)?.has(feature) === true;
  const writes = !isQueryMethod(operation.method);
  const statuses = [
    ...operation.problems,
    ...(usesProtectedField(definition, operation) || (writes && has('scope')) ? [403] : []),
    ...(has('parent') ? [404] : []),
    // A unique key that is taken, a row that others need, and a value that a column cannot hold.
    ...(writes && has('store') ? [409, 422] : []),
  ];
  return [...new Set(statuses)].sort((one, other) => one - other);
}

function usesProtectedField(definition: CompiledDefinition, { kind, form }: Operation): boolean {
  const { access, collection } = definition;
  if (!access) return false;
  if (form) {
    const names = form.spec.schema ? [...shapeOf(form.spec.schema).properties.keys()] : [];
    // A form whose target shows a protected field is compiled with a `permit`.
    return form.permit !== undefined || names.some((name) => isProtected(definition, name));
  }
  if (kind !== 'list') return false;
  // A search only leaves a hidden field out.
  const { filter = [], sort = [] } = collection?.spec ?? {};
  return access.fields.some(
    ({ names, mayBeHidden }) => mayBeHidden && [...filter, ...sort].some((name) => names.includes(name)),
  );
}
