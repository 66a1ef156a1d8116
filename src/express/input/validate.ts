import type { Request } from 'express';
import { parseFormEncoded } from '../../http/form-encoding';
import { invalid, refuseUnreadable } from '../../model/invalid';
import { createChecker, type Checker, type Submission } from '../../schema/input/checker';
import { checkStructure } from '../../schema/input/parse-json';
import type { Schema, StandardSchema } from '../../schema/schema';
import type { Shape } from '../../schema/shape/shape';
import { requestHref } from '../../urls/hrefs';
import { splitUrl } from '../../urls/query';
import { explained } from '../../values/mistake';
import { asyncMiddleware } from '../async-middleware';
import { bodyReader, type BodyOptions } from './read-body';
import { settingsOf } from '../request-state';
import type { Middleware } from '../types';

/**
 * TypeScript infers from the last signature and accepts either, so the first lets this stand beside untyped
 * handlers. It asks for a body only so as not to match Express's untyped overload, which would stop inference.
 */
type QueryMiddleware<Query> = Middleware<{ body: object }> &
  Middleware<unknown, { locals: { query: Query } & Record<string, Untyped> }>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- what Express gives a body that has no type
type Untyped = any;

/** Parameters that `readPage`, `readCursor`, `wantsEmbedded` and HAL-FORMS give a meaning of their own. */
const SHARED_PARAMETER = /^(?:page|limit|cursor|embed|_h(?:doc|key|method|rel|source|target))$/;

/**
 * Reads the body as `readBody` does and checks it, answering 422 with every wrong field. A Standard Schema
 * types `req.body`; for a JSON Schema, give the type: `validate<NewOrder>(schema)`.
 */
export function validate<Body = Untyped>(
  schema: StandardSchema<Body> | Schema,
  options: BodyOptions = {},
): Middleware<{ body: Body }> {
  const checker = explained('validate', 'the schema', () => createChecker(schema, 'the body'));
  const read = bodyReader('validate', options);
  return asyncMiddleware(async (req, res) => {
    const { fromText, isEmpty } = await read(req, res);
    // A HAL-FORMS client puts the fields of a DELETE form in the query.
    const submission =
      isEmpty && req.method === 'DELETE'
        ? { value: queryOf(req, checker.shape, () => false), fromText: true }
        : { value: req.body as unknown, fromText };
    req.body = await accept(checker, { ...submission, partial: req.method === 'PATCH' }, 422);
  });
}

/** Checks the query string of a GET form into `res.locals.query`, answering 400 with every wrong field. */
export function validateQuery<Query = Untyped>(
  schema: StandardSchema<Query> | Schema,
): QueryMiddleware<Query> {
  const checker = explained('validateQuery', 'the schema', () => createChecker(schema, 'the query'));
  return asyncMiddleware(async (req, res) => {
    const { omitQuery } = settingsOf(req);
    const value = queryOf(
      req,
      checker.shape,
      (name) => !SHARED_PARAMETER.test(name) && !omitQuery.includes(name),
    );
    res.locals.query = await accept(checker, { value, fromText: true, partial: false }, 400);
  });
}

async function accept({ check }: Checker, submission: Submission, status: 400 | 422): Promise<unknown> {
  const { value, errors } = await refuseUnreadable(status === 400 ? 'query' : 'body', () =>
    check(submission),
  );
  if (errors.length) throw invalid(status, errors);
  return value;
}

/** The parameters that the schema declares, and those others that `keeps` lets through. */
function queryOf(req: Request, { properties }: Shape, keeps: (name: string) => boolean): unknown {
  return refuseUnreadable('query', () => {
    const query = parseFormEncoded(splitUrl(requestHref(req.originalUrl, [])).query);
    checkStructure(query);
    const isDeclared = (name: string) => properties.has(name) || properties.has(name.split('.', 1)[0] ?? '');
    return Object.fromEntries(Object.entries(query).filter(([name]) => isDeclared(name) || keeps(name)));
  });
}
