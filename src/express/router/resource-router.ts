import type { NextFunction, Request, Response } from 'express';
import type { ResourceDefinition, Unless } from '../../resources/definition';
import { compiledOf, type CompiledDefinition } from '../../resources/compiled-definition';
import { explained, show } from '../../values/usage-error';
import { checkMembers, either, FUNCTION, OBJECT, oneOf } from '../../values/options';
import { noteMethods } from '../errors/method-not-allowed';
import { LIMIT_RULES } from '../input/body-options';
import { asMiddleware, type Middleware } from '../middleware';
import { queryReader } from './query';
import type { Serve } from './serve';
import { endpointsOf, type Endpoint } from './endpoints';
import { nothingAt } from './exchange';
import type { Known, RouterFault } from './facts';
import type { AnyHandlers, Handlers } from './handlers';
import type { AnyTransaction } from './transaction';
import { lister } from './list';
import { paramsReader } from './params';
import { Rows } from './rows';
import { isThenable, run, settled, type Steps } from '../../values/steps';
import { submitter } from './submit';

const RULES = {
  context: FUNCTION,
  transaction: FUNCTION,
  load: FUNCTION,
  list: either(FUNCTION, oneOf(null)),
  forms: OBJECT,
  ...LIMIT_RULES,
};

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
  const dispatch = explained('resourceRouter', 'the second argument', () => {
    checkMembers(handlers, RULES);
    return dispatcher(definition, handlers as AnyHandlers);
  });
  return asMiddleware((req, res, next) => {
    try {
      const passesOn = run(dispatch(req, res));
      if (isThenable(passesOn)) passesOn.then((passes) => passes && next(), failure(next));
      else if (passesOn) next();
    } catch (error) {
      failure(next)(error);
    }
  });
}

/** To Express, an error that is falsy or the word "route" would mean that the request may go on. */
const failure = (next: NextFunction) => (error: unknown) =>
  next(
    typeof error === 'object' && error
      ? error
      : new Error(`resourceRouter: a function threw ${show(error)}.`),
  );

/** The function that it gives says whether the request passes on. */
function dispatcher(
  definition: CompiledDefinition,
  handlers: AnyHandlers,
): (req: Request, res: Response) => Steps<boolean> {
  const endpoints = endpointsOf(definition, handlers);
  const isWritable = endpoints.some(({ operation }) => operation.isConditional);
  const rows = new Rows(definition, handlers.load, isWritable);
  const readParams = paramsReader(definition.spec.params);
  const routes = endpoints.map((endpoint) => ({
    ...endpoint,
    serve: endpoint.handler && serverOf(endpoint, rows, handlers),
    readQuery: queryReader(definition, endpoint.operation),
  }));

  return function* (req, res) {
    const { baseUrl, path: rest } = req;
    const path = rest === '/' ? baseUrl || rest : baseUrl + rest;
    const method = req.method === 'HEAD' ? 'GET' : req.method;
    for (const { operation, match, serve, readQuery } of routes) {
      const texts = operation.method === method && match(req, path);
      if (!texts) continue;
      if (!serve) return true;
      if (!('hal' in res)) {
        throw new TypeError('resourceRouter: res.hal is missing. Put app.use(hypermedia()) first.');
      }
      const context = yield* settled(handlers.context?.(req, res));
      const params = yield* readParams(texts);
      if (!params) throw nothingAt(req);
      const call = { req, res, context, params, texts };
      yield* serve(call, yield* readQuery(call));
      return false;
    }
    const here: Endpoint[] = [];
    for (const endpoint of endpoints) {
      const texts = endpoint.match(req, path);
      if (texts && (yield* readParams(texts))) here.push(endpoint);
    }
    if (here.some(({ handler }) => handler)) {
      noteMethods(
        req,
        here.map(({ operation }) => operation.method),
      );
    }
    return true;
  };
}

function serverOf(endpoint: Endpoint, rows: Rows, handlers: AnyHandlers): Serve {
  const { form, ofCollection } = endpoint.operation;
  const { collection } = rows.definition;
  if (form) return submitter(rows, endpoint, form, handlers);
  if (ofCollection && collection) return lister(collection, endpoint);
  return function* (call, { embed, fields }) {
    call.res.hal(
      rows.represent(
        yield* rows.load(call, embed, undefined),
        call,
        'load',
        fields?.(rows.definition.main, true),
      ),
    );
  };
}
