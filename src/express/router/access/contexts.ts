import type { Request } from 'express';
import type { RowContext } from '../../../resources/rows';
import type { PathTexts } from '../../../urls/path-pattern';
import type { Steps } from '../../../values/steps';
import { keepPrivate } from '../../respond/caching';
import type { Exchange } from '../exchange';
import type { ContextFunction } from '../options';
import type { Router } from '../router';

/** One call of a `context` function, and all that its result may depend on apart from the request. */
interface Result {
  readonly parentRouter: Router | undefined;
  readonly parent: RowContext | undefined;
  /** The members of `req.params` that the function read. */
  readonly read: Map<string, unknown>;
  outcome: () => unknown;
}

/**
 * A router's context: its own, or else its parent's. A function that several routers share is called once for a
 * request. It is called again only for another value of what it depends on, its parent's row or a parameter that
 * it read, because a caller's role in one organisation must not pass for their role in another.
 */
export function* contextOf(
  exchange: Exchange,
  router: Router,
  texts: PathTexts,
  parent: RowContext | undefined,
): Steps<unknown> {
  const { context: given, related } = router.options;
  if (!given) return parent?.context;
  const { req, res } = exchange;
  keepPrivate(res);
  const params = exchange.paramsFor(texts);
  const call = () => given(req, res, parent?.source);
  const isOnlyRouter = texts === exchange.texts && !parent && !related;
  if (isOnlyRouter) return yield* exchange.ask(params, call);

  const results = exchange.memoryOf<Result>(given);
  for (const earlier of results.values()) {
    if (holdsFor(earlier, given, router, params, parent)) return earlier.outcome();
  }
  const result: Result = { parentRouter: router.parent, parent, read: new Map(), outcome: () => undefined };
  const remember = function* () {
    try {
      const context = yield* exchange.ask(notingReads(params, result.read), call);
      result.outcome = () => context;
    } catch (error) {
      result.outcome = () => {
        throw error;
      };
    }
    results.set(String(results.size), result);
  };
  yield* exchange.outsideTransaction(remember());
  return result.outcome();
}

function holdsFor(
  earlier: Result,
  given: ContextFunction,
  router: Router,
  params: Request['params'],
  parent: RowContext | undefined,
): boolean {
  // A function with no named parameters may be a wrapper that passes all three on.
  const mayUseParent = given.length > 2 || (given.length === 0 && earlier.parentRouter === router.parent);
  if (mayUseParent && earlier.parent !== parent) return false;
  for (const [name, text] of earlier.read) if (params[name] !== text) return false;
  return true;
}

function notingReads(params: Request['params'], read: Map<string, unknown>): Request['params'] {
  return new Proxy(params, {
    get(target, name) {
      if (typeof name === 'string') read.set(name, target[name]);
      return Reflect.get(target, name) as unknown;
    },
  });
}
