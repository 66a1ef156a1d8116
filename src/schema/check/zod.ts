import { isDictionary, isList } from '../../values/json';
import type { StandardResult, StandardSchema } from '../schema';

/*
 * Zod's own `~standard.validate` first parses synchronously. When a refinement gives a promise, it drops that
 * promise and parses again, so the refinement runs twice and a rejection ends the process. `safeParseAsync`
 * would make every schema asynchronous, which a synchronous transaction cannot wait for. So a schema that has
 * functions of the user's is run here, once, through the `_zod` internals that Zod 4 gives to libraries.
 */

interface Payload {
  readonly value: unknown;
  readonly issues: unknown[];
}

interface Internals {
  readonly def: { readonly type?: string; readonly check?: string; readonly transform?: unknown };
  readonly constr: new (def: object) => ZodNode & StandardSchema;
  /** The target of a `z.lazy`. */
  readonly innerType?: unknown;
  run?: (payload: Payload, context: object) => Payload | Promise<Payload>;
  check?: (payload: Payload) => unknown;
}

/** A Zod schema, or one of its checks. */
interface ZodNode {
  readonly _zod: Internals;
}

type Validate = (value: unknown) => StandardResult | Promise<StandardResult>;

const isZodNode = (value: unknown): value is ZodNode =>
  typeof value === 'object' && value !== null && '_zod' in value;

const callsUser = ({ _zod: { def } }: ZodNode) => def.check === 'custom' || def.transform !== undefined;

/** `undefined` unless this is a Zod schema with a refinement or a transform. */
export function zodValidator(schema: unknown): Validate | undefined {
  if (!isZodNode(schema) || !schema._zod.run) return undefined;
  const nodes = nodesOf(schema);
  if (!nodes.some(callsUser)) return undefined;
  nodes.forEach(handleDroppedPromises);
  const { constr: Schema, def, run } = schema._zod;
  // A copy that parses nothing. It is given a finished payload, and Zod words that payload's issues.
  const reporter = new Schema(def);
  reporter._zod.run = ({ value }) => value as Payload;
  const report = reporter['~standard'].validate;
  return (value) => {
    const payload = run.call(schema._zod, { value, issues: [] }, {});
    return payload instanceof Promise ? payload.then(report) : report(payload);
  };
}

function nodesOf(root: ZodNode): ZodNode[] {
  const found = new Set<unknown>([root]);
  for (const one of found) {
    let children: readonly unknown[] = [];
    if (isZodNode(one)) {
      const { def } = one._zod;
      // Reading `defaultValue` would call the user's function.
      const keys = Object.keys(def).filter((key) => key !== 'defaultValue');
      children = def.type === 'lazy' ? [one._zod.innerType] : [];
      children = [...children, ...keys.map((key): unknown => Reflect.get(def, key))];
    } else if (isList(one) || isDictionary(one)) {
      children = Object.values(one);
    }
    for (const child of children) found.add(child);
  }
  return [...found].filter(isZodNode);
}

const handled = new WeakSet<ZodNode>();
/** The parses (by their context) and the values (by their payload) in which a promise has been given. */
const waiting = new WeakSet<object>();

/**
 * Zod also drops a promise when a second refinement of one value rejects, when a later field throws, and when a
 * later branch of a union passes. So each node is wrapped, in place. No parse of the schema gets another result.
 */
function handleDroppedPromises(node: ZodNode): void {
  if (handled.has(node)) return;
  handled.add(node);
  const internals = node._zod;
  const { run, check } = internals;
  if (run) {
    internals.run = (payload, context) => watched(context, () => run.call(internals, payload, context));
  }
  if (check && callsUser(node)) internals.check = (payload) => watched(payload, () => check(payload));
}

/** Marks a step's promise as handled. After one, a throw becomes a rejection, so that Zod awaits them together. */
function watched<T>(scope: object, step: () => T | Promise<T>): T | Promise<T> {
  let result: T | Promise<T>;
  try {
    result = step();
  } catch (error) {
    if (!waiting.has(scope) || ('async' in scope && !scope.async)) throw error;
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is what the user threw
    result = Promise.reject(error);
  }
  if (result instanceof Promise) {
    waiting.add(scope);
    result.catch(() => undefined);
  }
  return result;
}
