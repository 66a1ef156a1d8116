import type { Request, Response } from 'express';
import type { PathTexts } from '../../urls/path-pattern';
import type { Steps } from '../../values/steps';
import { noteMethods } from '../errors/method-not-allowed';
import { stateOf } from '../request/state';
import { keepPrivateIfSignedIn } from '../respond/caching';
import { enter } from './access/find';
import { endpointsOf, type Endpoint } from './endpoints';
import { Answered, Exchange, type Call } from './exchange';
import { wholePath } from './match';
import { missingRow, nothingAt } from './not-found';
import type { Handler } from './options';
import { checkMediaTypes, protocolOfBody } from './protocol';
import { queryReader } from './query';
import { itemReader, listReader, type Serve } from './read';
import type { Router } from './router';
import { submitter } from './submit';

/** Returns the request handler, which gives true when no endpoint serves the request and Express should go on. */
export function dispatcher(
  router: Router,
  middleware: unknown,
): (req: Request, res: Response) => Steps<boolean> {
  const endpoints = endpointsOf(router, middleware).map((endpoint) => ({
    ...endpoint,
    respond: endpoint.handler && responder(router, endpoint, endpoint.handler),
  }));

  return function* (req, res) {
    const path = wholePath(req);
    const method = req.method === 'HEAD' ? 'GET' : req.method;
    for (const { operation, match, respond } of endpoints) {
      const texts = operation.method === method && match(req, path);
      if (!texts) continue;
      if (respond) yield* respond(req, res, texts);
      return !respond;
    }
    // No endpoint has this method. Those that have the path give the `Allow` of a 405.
    const here: Endpoint[] = [];
    for (const endpoint of endpoints) {
      const texts = endpoint.match(req, path);
      if (texts && (yield* router.readParams(texts))) here.push(endpoint);
    }
    if (!here.some(({ handler }) => handler)) return true;
    noteMethods(
      req,
      here.map(({ operation }) => operation.method),
    );
    if (method === 'PATCH') stateOf(req).notAllowedStatus = protocolOfBody(req)?.unsupportedUpdateStatus;
    return true;
  };
}

/** The steps that every request takes: its parents, context and parameters, then its query, then its endpoint's own. */
function responder(router: Router, endpoint: Endpoint, handler: Handler) {
  const { definition } = router;
  const { operation } = endpoint;
  const { ofCollection } = operation;
  const readQuery = queryReader(definition, operation);
  const serve = serverOf(router, endpoint, handler);

  return function* (req: Request, res: Response, texts: PathTexts): Steps<void> {
    if (!('hal' in res)) {
      throw new TypeError('resourceRouter: res.hal is missing. Put app.use(hypermedia()) first.');
    }
    const exchange = new Exchange(req, res, texts);
    let call: Call | 'no parent' | 'wrong parameter' | undefined;
    try {
      exchange.stopIfAnswered();
      keepPrivateIfSignedIn(res);
      checkMediaTypes(req);
      call = yield* enter(exchange, router, definition.routes[ofCollection ? 'collection' : 'self']);
      // Another tenant's parent gets the same answer as a row that does not exist.
      if (call === 'no parent' && !ofCollection) throw missingRow(definition, req, texts);
      if (typeof call === 'string') throw nothingAt(req);
      yield* serve(call, yield* readQuery(call));
    } catch (error) {
      if (error instanceof Answered) return;
      throw typeof call === 'object' ? router.rows.toProblem(error, operation, call) : error;
    }
  };
}

function serverOf(router: Router, endpoint: Endpoint, handler: Handler): Serve {
  const { form, ofCollection } = endpoint.operation;
  const { collection } = router.definition;
  if (form) return submitter(router, endpoint, form, handler);
  return ofCollection && collection ? listReader(router, collection, endpoint) : itemReader(router);
}
