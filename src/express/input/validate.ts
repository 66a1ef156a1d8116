import { createChecker } from '../../schema/input/checker';
import type { Schema, StandardSchema } from '../../schema/schema';
import { explained } from '../../values/mistake';
import { asyncMiddleware } from '../async-middleware';
import { bodyReceiver, type BodyOptions } from './body-receiver';
import { checkBody, checkQuery } from './check-input';
import type { Middleware } from '../types';

/**
 * TypeScript infers from the last signature and accepts either, so the first lets this stand beside untyped
 * handlers. It asks for a body only so as not to match Express's untyped overload, which would stop inference.
 */
type QueryMiddleware<Query> = Middleware<{ body: object }> &
  Middleware<unknown, { locals: { query: Query } & Record<string, Untyped> }>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- what Express gives a body that has no type
type Untyped = any;

/**
 * Reads the body as `readBody` does and checks it, answering 422 with every wrong field. A Standard Schema
 * types `req.body`; for a JSON Schema, give the type: `validate<NewOrder>(schema)`.
 */
export function validate<Body = Untyped>(
  schema: StandardSchema<Body> | Schema,
  options: BodyOptions = {},
): Middleware<{ body: Body }> {
  const checker = explained('validate', 'the schema', () => createChecker(schema, 'the body'));
  const receive = bodyReceiver('validate', options);
  return asyncMiddleware(async (req, res) => {
    req.body = await checkBody(req, await receive(req, res), checker);
  });
}

/** Checks the query string of a GET form into `res.locals.query`, answering 400 with every wrong field. */
export function validateQuery<Query = Untyped>(
  schema: StandardSchema<Query> | Schema,
): QueryMiddleware<Query> {
  const checker = explained('validateQuery', 'the schema', () => createChecker(schema, 'the query'));
  return asyncMiddleware(async (req, res) => {
    res.locals.query = await checkQuery(req, checker);
  });
}
