import { run, settled, type Steps } from '../../../values/steps';

/** Steps that call `onQuery` once all that they have left to wait for is a store. */
export type Fetch = (onQuery: () => void) => Steps<void>;

/**
 * Runs the fetches in order, but begins each as soon as the one before has sent its query. So the database works on
 * several at once, while the application's functions, which share `req.params`, still run one at a time.
 */
export function* overlapping(fetches: readonly Fetch[]): Steps<void> {
  const pending: Promise<void>[] = [];
  try {
    for (const fetch of fetches) {
      const progress = { isQuerying: false };
      const steps = fetch(() => (progress.isQuerying = true));
      let step = steps.next();
      while (!step.done && !progress.isQuerying) step = yield* resumed(steps, step.value);
      if (step.done) continue;
      const rest = Promise.resolve(run(steps, step));
      // Its failure is thrown below, and must not count as unhandled until then.
      rest.catch(() => undefined);
      pending.push(rest);
    }
  } finally {
    // No query outlives the request, even if another has failed.
    if (pending.length) yield Promise.allSettled(pending);
  }
  for (const rest of pending) yield* settled(rest);
}

function* resumed(steps: Steps<void>, awaited: PromiseLike<unknown>): Steps<ReturnType<Steps<void>['next']>> {
  let value: unknown;
  try {
    value = yield awaited;
  } catch (error) {
    return steps.throw(error);
  }
  return steps.next(value);
}
