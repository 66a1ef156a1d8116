import type { Operation } from '../../resources/operations';
import type { RowContext } from '../../resources/rows';
import type { Members } from '../../values/json';
import { settled, type Steps } from '../../values/steps';
import { argumentOf, type Call } from './exchange';
import type { Handler, RouterOptions, Transaction } from './options';
import type { QueryValues } from './query';

/** One row to find by its path, or the rows that have `value` in some property, under the path of `call`. */
export interface Lookup {
  readonly call: Call;
  readonly value?: unknown;
}

export interface BatchQuery {
  /** The property that has each look-up's `value`. Without it, rows are found by their paths. */
  readonly property: string | undefined;
  /** The query stops soon after this many rows. */
  readonly limit: number;
  /** Called once `scope` has been asked, just before the query. */
  readonly onQuery: (() => void) | undefined;
}

/** What a form's handler gets beside what every function does. */
export interface Submission {
  readonly embed: ReadonlySet<string>;
  readonly row: RowContext | undefined;
  readonly input: unknown;
  readonly changes: Members | undefined;
  readonly tx: unknown;
}

/** Where a router's rows come from and go to: the application's own functions, or a store. */
export interface RowSource {
  readonly transaction: Transaction | undefined;
  /** Two routers that have the same value here can use each other's transactions. */
  readonly database: unknown;
  /** Whether `load` gives every row that the list and `findAll` give, so that it need not be asked again. */
  readonly hasOneRule: boolean;
  /** The function for an operation that the application gave none for, if the source has one. */
  defaultFor(operation: Operation): Handler | undefined;
  /** The values that a new row gets whatever the body says. Called before a transaction begins. */
  fixedValues(call: Call): Steps<Members>;
  /** `lock` is set when the row is loaded to be changed. */
  load(call: Call, embed: ReadonlySet<string>, tx: unknown, lock: boolean): Steps<unknown>;
  list(call: Call, asked: Omit<QueryValues, 'fields'>): Steps<unknown>;
  /** The rows of each look-up, with one query for all. */
  findAll?(lookups: readonly Lookup[], query: BatchQuery, tx: unknown): Steps<Members[][]>;
  /** Runs a form's handler, and gives what it gave. */
  handle(call: Call, operation: Operation, handler: Handler, submission: Submission): Steps<unknown>;
  /** The problem for an error that is the client's doing. Any other error is given back. */
  toProblem(error: unknown, operation: Operation, call: Call): unknown;
}

/** The rows of a router whose functions the application has written. */
export function handWritten({ transaction, load, list }: RouterOptions): RowSource {
  const ask = (call: Call, handler: Handler | null | undefined, further: object) =>
    call.exchange.ask(call.exchange.paramsFor(call.texts), () => handler?.(argumentOf(call, further)));
  return {
    transaction,
    database: transaction,
    hasOneRule: false,
    defaultFor: () => undefined,
    fixedValues: () => settled({}),
    load: (call, embed, tx) => ask(call, load, { embed, tx }),
    list: (call, asked) => ask(call, list, asked),
    handle: (call, _, handler, submission) => callHandler(call, handler, submission),
    toProblem: (error) => error,
  };
}

export function callHandler(
  call: Call,
  handler: Handler,
  submission: Submission,
  further?: object,
): Steps<unknown> {
  const { exchange } = call;
  const { embed, row, input, changes, tx } = submission;
  const argument = Object.assign(argumentOf(call, { embed, row: row?.source, input, changes, tx }), further);
  return settled(exchange.call(exchange.paramsFor(call.texts), () => handler(argument)));
}
