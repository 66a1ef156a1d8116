/**
 * Work that waits only where it is given a promise. `await` would always let other requests run, and a
 * synchronous database must have nothing come between loading a row and changing it.
 */
export type Steps<T> = Generator<PromiseLike<unknown>, T, unknown>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/** `yield* settled(value)` is to steps what `await value` is to an async function. */
export function* settled<T>(value: T | PromiseLike<T>): Steps<T> {
  return (isThenable(value) ? yield value : value) as T;
}

/**
 * The steps, and then `finish` with their result. Use this in place of a generator function that is declared inside
 * another, for which V8 makes a new prototype at every call.
 */
export function* andThen<T, Result>(steps: Steps<T>, finish: (result: T) => Result): Steps<Result> {
  return finish(yield* steps);
}

/** A function that gives the result of the steps, or throws their error, each time that it is called. */
export function* outcomeOf<T>(steps: Steps<T>): Steps<() => T> {
  try {
    const result = yield* steps;
    return () => result;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

/** Gives a promise only if the steps had to wait. */
export function run<T>(steps: Steps<T>, step = steps.next()): T | Promise<T> {
  if (step.done) return step.value;
  return Promise.resolve(step.value).then(
    (value) => run(steps, steps.next(value)),
    (error: unknown) => run(steps, steps.throw(error)),
  );
}
