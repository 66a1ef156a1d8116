import type { Request } from 'express';
import type { RowContext } from '../../../resources/rows';
import type { PathTexts } from '../../../urls/path-pattern';
import { outcomeOf, andThen, type Steps } from '../../../values/steps';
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
  readonly outcome: () => unknown;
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
  const call = () => given(req, res, parent?.source);
  const isOnlyRouter = texts === exchange.texts && !parent && !related;
  if (isOnlyRouter) return yield* exchange.ask(exchange.paramsFor(texts), call);

  const results = exchange.memoryOf<Result>(given);
  for (const earlier of results.values()) {
    if (hasSameParent(earlier, given, router, parent) && hasSameParams(earlier, exchange, texts)) {
      return earlier.outcome();
    }
  }
  const read = new Map<string, unknown>();
  const asking = outcomeOf(exchange.ask(notingReads(exchange.paramsFor(texts), read), call));
  const remembering = andThen(asking, (outcome) => {
    results.set(String(results.size), { parentRouter: router.parent, parent, read, outcome });
    return outcome;
  });
  return (yield* exchange.outsideTransaction(remembering))();
}

function hasSameParent(
  earlier: Result,
  given: ContextFunction,
  router: Router,
  parent: RowContext | undefined,
): boolean {
  // A function with no named parameters may be a wrapper that passes all three on.
  const mayUseParent = given.length > 2 || (given.length === 0 && earlier.parentRouter === router.parent);
  return !mayUseParent || earlier.parent === parent;
}

function hasSameParams({ read }: Result, exchange: Exchange, texts: PathTexts): boolean {
  if (!read.size) return true;
  const params = exchange.paramsFor(texts);
  for (const [name, text] of read) if (params[name] !== text) return false;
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
