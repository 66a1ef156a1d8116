import { isThenable, run, settled, type Steps } from '../../values/steps';
import { valueAt } from '../../values/json';
import type { Exchange } from './exchange';
import type { Transaction } from './options';

/** What the work of a transaction gives. Its type carries that of `tx` back out, where the compiler can read it. */
interface Done<Tx> {
  readonly tx?: [Tx];
}

/** The result is a promise only if one of the router's functions gives one, so `await` it rather than call `then`. */
type Work = <Tx = undefined>(tx?: Tx) => Promise<Done<Tx>>;

/** Generic, because the compiler would otherwise put off reading a generic function that is given for it. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars, @typescript-eslint/no-unnecessary-type-parameters -- see above
export type AnyTransaction = <_Unused>(work: Work) => unknown;

/** From how the function declares its parameter, or else from what it gives back. */
export type TxOf<Given> = AnyTransaction extends Given
  ? undefined
  : Given extends (work: infer Declared) => infer Result
    ? unknown extends ParameterOf<Declared>
      ? Awaited<Result> extends Done<infer Tx>
        ? Tx
        : unknown
      : ParameterOf<Declared>
    : undefined;

type ParameterOf<Declared> = Declared extends (tx: infer Tx) => unknown ? Tx : unknown;

/** Runs the work in the transaction of the router `owner`, and gives its result once that has been committed. */
export function* inTransaction<T>(
  exchange: Exchange,
  owner: object,
  transaction: Transaction | undefined,
  work: (tx: unknown) => Steps<T>,
): Steps<T> {
  if (!transaction) return yield* work(undefined);
  // The outcome is kept here, because a transaction may retry the work, pass on no result, or swallow an error.
  let outcome: (() => T | Promise<T>) | undefined;
  let hasReturned = false;
  exchange.stopIfAnswered();
  const committed = transaction((tx) => {
    try {
      const result = run(inside(exchange, owner, tx, work));
      outcome = () => result;
      if (!isThenable(result)) return hasReturned && expectsPromise(tx) ? Promise.resolve(result) : result;
      // A transaction that does not wait for the work must not leave its failure unhandled.
      result.then(undefined, () => undefined);
      return result;
    } catch (error) {
      outcome = () => {
        throw error;
      };
      throw error;
    }
  });
  hasReturned = true;
  yield* settled(committed);
  if (!outcome) {
    throw new TypeError('resourceRouter: transaction did not run its work. Call it, and return the result.');
  }
  return yield* settled(outcome());
}

function* inside<T>(
  exchange: Exchange,
  owner: object,
  tx: unknown,
  work: (tx: unknown) => Steps<T>,
): Steps<T> {
  exchange.transaction = { owner, tx };
  try {
    return yield* work(tx);
  } finally {
    exchange.transaction = undefined;
  }
}

/**
 * For work that is called after `transaction` has returned. Knex commits only when such work gives a promise, and
 * better-sqlite3 refuses one even behind an asynchronous lock. That driver passes no `tx`, or Drizzle's synchronous one.
 */
function expectsPromise(tx: unknown): boolean {
  return tx !== undefined && valueAt(tx, ['resultKind']) !== 'sync';
}
