import { compiledOf } from '../../resources/compiled-definition';
import type { ResourceDefinition, Unless } from '../../resources/definition';
import { checkMembers } from '../../values/options';
import { isThenable, run } from '../../values/steps';
import { explained } from '../../values/usage-error';
import { asMiddleware, toError, type Middleware } from '../middleware';
import { dispatcher } from './dispatch';
import type { Known, RouterFault } from './facts';
import type { Handlers } from './handlers';
import { ROUTER_RULES, type RouterOptions } from './options';
import { Router } from './router';
import type { AnyTransaction } from './transaction';

/**
 * Middleware that serves a definition: its `self`, its collection and the target of each form. It matches their
 * whole paths, wherever it is mounted, and goes after `hypermedia()`.
 *
 * @example
 * app.use(resourceRouter(Note, {
 *   load: ({ params }) => notes.find(params.id),
 *   list: ({ page }) => notes.page(page),
 *   forms: { edit: ({ row, input }) => notes.update(row.id, input) },
 * }));
 */
export function resourceRouter<
  Row,
  Needed,
  View extends string,
  Facts,
  Transaction extends AnyTransaction,
  Made extends Needed = Needed,
>(
  given: Unless<RouterFault<Facts>, ResourceDefinition<Row, Needed, View, Facts>>,
  handlers: Handlers<Row, Needed, Made, Known<Facts>, Transaction>,
): Middleware {
  const definition = explained('resourceRouter', 'the definition', () => compiledOf(given));
  const middleware = asMiddleware((req, res, next) => {
    const fail = (error: unknown) => next(toError(error, 'resourceRouter'));
    try {
      const passesOn = run(dispatch(req, res));
      if (isThenable(passesOn)) passesOn.then((passes) => passes && next(), fail);
      else if (passesOn) next();
    } catch (error) {
      fail(error);
    }
  });
  const dispatch = explained('resourceRouter', 'the second argument', () => {
    checkMembers(handlers, ROUTER_RULES);
    const router = new Router(definition, handlers as RouterOptions);
    router.register(middleware);
    return dispatcher(router, middleware);
  });
  return middleware;
}
