import type { Request, Response } from 'express';
import { Problem } from '../../model/problem';
import type { RowContext } from '../../resources/rows';
import type { PathTexts } from '../../urls/path-pattern';
import { run, settled, type Steps } from '../../values/steps';
import { stateOf } from '../request/state';
import type { Params } from './params';

/** One router's view of a request: what its functions are called with. */
export interface Call {
  readonly exchange: Exchange;
  readonly req: Request;
  readonly res: Response;
  readonly context: unknown;
  /** The path's parameters, after the definition's `params` has checked them. */
  readonly params: Params;
  /** The same as the path has them. */
  readonly texts: PathTexts;
  readonly parent: RowContext | undefined;
}

/** Ends the router's work, because one of the application's functions has begun to answer the request. */
export class Answered extends Error {}

/** Ends a transaction that has written nothing yet, because it would have to wait for work outside it. */
export class MustLeaveTransaction extends Error {
  constructor(readonly pending: PromiseLike<unknown>) {
    super('The transaction must end before this work is waited for.');
    pending.then(undefined, () => undefined);
  }
}

/** The statuses by which a function of a related router says that the row is not this caller's to see. */
const REFUSALS = [401, 403, 404, 410];

/** What all the routers that take part in one request share. */
export class Exchange {
  /** Set while the work of a transaction runs. `owner` is the router that began it. */
  transaction: { readonly owner: object; readonly tx: unknown } | undefined;
  /** Set once the request's own parents and context are known. Any other row is looked up on the caller's behalf. */
  isLookingUp = false;
  readonly #params: Request['params'];
  #memory: Map<object, Map<string, unknown>> | undefined;
  #isSendingLater = false;

  constructor(
    readonly req: Request,
    readonly res: Response,
    /** The parameters of the request's own path. */
    readonly texts: PathTexts,
  ) {
    req.params = this.#params = Object.assign({}, req.params, texts);
    this.#watch('sendFile', () => true);
    this.#watch('render', (last) => typeof last !== 'function');
  }

  get isAnswered(): boolean {
    const { res } = this;
    if (res.headersSent || this.#isSendingLater || stateOf(this.req).answer !== undefined) return true;
    // A stream that is piped to the response listens for this event.
    return res.listenerCount('unpipe') > 0;
  }

  /** The value of `req.params` for the functions of a router whose own path has these parameters. */
  paramsFor(texts: PathTexts): Request['params'] {
    return texts === this.texts ? this.#params : ({ ...this.#params, ...texts } as Request['params']);
  }

  /** Calls one of the application's functions, unless an answer has begun. */
  call<T>(params: Request['params'], work: () => T): T {
    this.stopIfAnswered();
    this.req.params = params;
    return work();
  }

  /** `call` for a function whose result the router goes on with. If the function answers by itself, nothing more runs. */
  *ask(params: Request['params'], work: () => unknown): Steps<unknown> {
    const result = yield* settled(this.call(params, work));
    this.stopIfAnswered();
    return result;
  }

  stopIfAnswered(): void {
    if (this.isAnswered) throw new Answered('The request has been answered.');
  }

  /** In a look-up, a refusal by another router means that there is no such row for this caller. */
  *unlessRefused<T>(work: Steps<T>): Steps<T | undefined> {
    try {
      return yield* work;
    } catch (error) {
      if (this.isLookingUp && error instanceof Problem && REFUSALS.includes(error.status)) return undefined;
      throw error;
    }
  }

  /**
   * Runs work that does not use the open transaction. Waiting for it there could take for ever, since it may need
   * the connection that the transaction holds. So the transaction ends and is tried again, and the work must
   * remember its result.
   */
  *outsideTransaction<T>(work: Steps<T>): Steps<T> {
    if (!this.transaction) return yield* work;
    const step = work.next();
    if (step.done) return step.value;
    throw new MustLeaveTransaction(Promise.resolve(run(work, step)));
  }

  /** What `owner` remembers for the length of this request. */
  memoryOf<T>(owner: object): Map<string, T> {
    this.#memory ??= new Map();
    let memory = this.#memory.get(owner);
    if (!memory) this.#memory.set(owner, (memory = new Map<string, unknown>()));
    return memory as Map<string, T>;
  }

  /** These methods read a file or a template first, so nothing on the response shows that an answer has begun. */
  #watch(name: 'sendFile' | 'render', sends: (lastArgument: unknown) => boolean): void {
    const res = this.res as unknown as Record<typeof name, (...given: unknown[]) => unknown>;
    const method = res[name];
    const watched = (...given: unknown[]) => {
      this.#isSendingLater ||= sends(given.at(-1));
      return method.apply(res, given);
    };
    // V8 would put a function that is written in this assignment in the old generation, where it keeps the request alive.
    res[name] = watched;
  }
}

/** What `load`, `list` and every form's handler get. */
export function argumentOf({ req, res, context, params, parent }: Call, further: object): object {
  return Object.assign({ req, res, context, params, parent: parent?.source }, further);
}
