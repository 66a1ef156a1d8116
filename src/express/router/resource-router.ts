import { compiledOf } from '../../resources/compiled-definition';
import { checkMembers } from '../../values/options';
import { isThenable, run } from '../../values/steps';
import { explained } from '../../values/usage-error';
import { asMiddleware, toError, type Middleware } from '../middleware';
import { dispatcher } from './dispatch';
import { ROUTER_RULES, type RouterOptions } from './options';
import { Router } from './router';
import type { CreateRouter } from './typing/signature';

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
export const resourceRouter: CreateRouter = (given: unknown, options: unknown): Middleware => {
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
    checkMembers(options, ROUTER_RULES);
    const router = new Router(definition, options as RouterOptions);
    router.register(middleware);
    return dispatcher(router, middleware);
  });
  return middleware;
};
