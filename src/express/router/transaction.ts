import { isThenable, run, settled, type Steps } from '../../values/steps';

export type Transaction = (work: (tx?: unknown) => unknown) => unknown;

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

/** Runs the work in the user's transaction, and gives its result once that has been committed. */
export function* inTransaction<T>(
  transaction: Transaction | undefined,
  work: (tx: unknown) => Steps<T>,
): Steps<T> {
  if (!transaction) return yield* work(undefined);
  // It is kept here, because a transaction may retry the work, pass on no result, or swallow an error.
  let outcome: (() => T | Promise<T>) | undefined;
  yield* settled(
    transaction((tx) => {
      try {
        const result = run(work(tx));
        outcome = () => result;
        // A transaction that does not wait for the work must not leave its failure unhandled.
        if (isThenable(result)) result.then(undefined, () => undefined);
        return result;
      } catch (error) {
        outcome = () => {
          throw error;
        };
        throw error;
      }
    }),
  );
  if (!outcome) {
    throw new TypeError('resourceRouter: transaction did not run its work. Call it, and return the result.');
  }
  return yield* settled(outcome());
}
