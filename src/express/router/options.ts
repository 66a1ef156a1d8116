import type { Request, Response } from 'express';
import { ANYTHING, either, FUNCTION, OBJECT, oneOf } from '../../values/options';
import { LIMIT_RULES, type BodyLimits } from '../input/body-options';

export type Handler = (call: object) => unknown;
export type ContextFunction = (req: Request, res: Response, parent: unknown) => unknown;
export type Transaction = (work: (tx?: unknown) => unknown) => unknown;

/** The second argument of `resourceRouter`, as the router's own code sees it. Its public type is in typing/. */
export interface RouterOptions extends BodyLimits {
  context?: ContextFunction;
  parent?: unknown;
  related?: Readonly<Record<string, unknown>>;
  store?: unknown;
  scope?: Handler;
  transaction?: Transaction;
  load?: Handler;
  list?: Handler | null;
  forms?: Readonly<Record<string, Handler | null | undefined>>;
}

export const ROUTER_RULES = {
  context: FUNCTION,
  parent: ANYTHING,
  related: OBJECT,
  store: ANYTHING,
  scope: FUNCTION,
  transaction: FUNCTION,
  load: FUNCTION,
  list: either(FUNCTION, oneOf(null)),
  forms: OBJECT,
  ...LIMIT_RULES,
};
