import { chosenFields } from '../../model/choices';
import type { Request } from 'express';
import { createChecker, type Checker } from '../../schema/input/checker';
import { checkIsSchema, type OutputOf, type Schema, type StandardSchema } from '../../schema/schema';
import type { TypeBoxSchema } from '../../schema/typebox';
import { explained } from '../../values/usage-error';
import { NAMES } from '../../values/options';
import { phrase } from '../../words/phrase';
import { asyncMiddleware, type Middleware } from '../middleware';
import type { BodyOptions } from './body-options';
import { bodyReceiver } from './body-receiver';
import { checkBody, checkQuery } from './check-input';
import { stateOf } from '../request/state';

/**
 * TypeScript infers from the last signature and accepts either, so the first lets this stand beside untyped
 * handlers. It asks for a body only so as not to match Express's untyped overload, which would stop inference.
 */
type QueryMiddleware<Query> = Middleware<{ body: object }> &
  Middleware<unknown, { locals: { query: Query } & Record<string, Untyped> }>;

export interface ValidateOptions extends BodyOptions {
  /**
   * The names of the fields that the form gives `choices` for. They then accept what clients send for a
   * choice, such as `["7"]`. The values are not checked against the choices.
   */
  choices?: readonly string[] | undefined;
}

// An alias, so that a user's declaration files can spell it out and need no export to name.
type Validated<Input> = {
  /**
   * The input that passed, for where Express's own types lose it: after a `RequestHandler`, or in a handler
   * that is declared elsewhere. It throws if this middleware has not passed the request.
   */
  readonly of: (req: { readonly originalUrl: string }) => Input;
};

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- what Express gives a body that has no type
type Untyped = any;

type Static<S> = 0 extends 1 & S ? Untyped : OutputOf<S>;

/**
 * Reads the body as `readBody` does and checks it, answering 422 with every wrong field. A Standard Schema or
 * TypeBox types `req.body`; for a plain JSON Schema, give the type: `validate<NewOrder>(schema)`.
 */
export function validate<S extends TypeBoxSchema>(
  schema: S,
  options?: ValidateOptions,
): Middleware<{ body: Static<S> }> & Validated<Static<S>>;
export function validate<Body = Untyped>(
  schema: StandardSchema<Body> | Schema,
  options?: ValidateOptions,
): Middleware<{ body: Body }> & Validated<Body>;
export function validate(schema: Schema, options: ValidateOptions = {}): Middleware & Validated<unknown> {
  const receive = bodyReceiver('validate', options, {
    optionRules: { choices: NAMES },
    trustsEarlierParser: true,
  });
  const checker = explained('validate', 'the schema', () =>
    createChecker(schema, phrase('the body'), chosenFields(checkIsSchema(schema), options.choices)),
  );
  const form = () => ({ method: 'POST', schema });
  const middleware = asyncMiddleware('validate', async (req, res) => {
    stateOf(req).form = form;
    req.body = remember(req, checker, await checkBody(req, await receive(req, res), checker));
  });
  return Object.assign(middleware, reader('validate', checker));
}

/** Checks the query string of a GET form into `res.locals.query`, answering 400 with every wrong field. */
export function validateQuery<S extends TypeBoxSchema>(
  schema: S,
): QueryMiddleware<Static<S>> & Validated<Static<S>>;
export function validateQuery<Query = Untyped>(
  schema: StandardSchema<Query> | Schema,
): QueryMiddleware<Query> & Validated<Query>;
export function validateQuery(schema: Schema): Middleware & Validated<unknown> {
  const checker = explained('validateQuery', 'the schema', () => createChecker(schema, phrase('the query')));
  const form = () => ({ method: 'GET', schema });
  const middleware = asyncMiddleware('validateQuery', async (req, res) => {
    stateOf(req).form = form;
    res.locals.query = remember(req, checker, await checkQuery(req, checker));
  });
  return Object.assign(middleware, reader('validateQuery', checker));
}

function remember(req: Request, checker: Checker, input: unknown): unknown {
  (stateOf(req).inputs ??= new Map()).set(checker, input);
  return input;
}

function reader(caller: string, checker: Checker): Validated<unknown> {
  return {
    of(req) {
      // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- it is one, however it is typed
      const { inputs } = stateOf(req as Request);
      if (inputs?.has(checker)) return inputs.get(checker);
      throw new TypeError(
        `${caller}: it has not checked this request. Put it on the route, before the handler.`,
      );
    },
  };
}
