import { Readable } from 'node:stream';
import type { Maybe, Representation } from '../../model/representation';
import { show } from '../../values/usage-error';

type Iterables = Iterable<Maybe<Representation>> | AsyncIterable<Maybe<Representation>>;

/** A function is called only when its members will be read. */
export type StreamedMembers = Iterables | (() => Iterables);

type Step = IteratorResult<Maybe<Representation>, unknown>;

/** Once a source is closed, nobody waits for its errors, and they must not end the process. */
const ignore = () => undefined;

/** A synchronous or asynchronous iterator that can be closed at any moment, even while a member is awaited. */
class OpenSource {
  readonly #members: Iterables;
  readonly #iterator: Iterator<Maybe<Representation>> | AsyncIterator<Maybe<Representation>>;
  #state: 'idle' | 'waiting' | 'finished' = 'idle';
  #interrupt: ((step: Step) => void) | undefined;

  constructor(members: Iterables) {
    const given: unknown = members;
    if (
      typeof given !== 'object' ||
      given === null ||
      !(Symbol.asyncIterator in given || Symbol.iterator in given)
    ) {
      throw new TypeError(
        `res.halStream: members is ${show(given)}. Give an iterable or an async iterable, or a function that gives one.`,
      );
    }
    this.#members = members;
    this.#iterator =
      Symbol.asyncIterator in members ? members[Symbol.asyncIterator]() : members[Symbol.iterator]();
  }

  /** A promise only when the source is asynchronous, since awaiting each of many members is slow. */
  next(): Step | Promise<Step> {
    const step = this.#iterator.next();
    if (!('then' in step)) return this.#settle(step);
    this.#state = 'waiting';
    // Promise.race against one long-lived promise would keep every member in memory.
    return new Promise((resolve, reject) => {
      this.#interrupt = resolve;
      step.then((result) => this.#settle(result)).then(resolve, reject);
    });
  }

  /** Ends a wait as if there were no more members. */
  interrupt(): void {
    this.#interrupt?.({ done: true, value: undefined });
  }

  async close(): Promise<void> {
    if (this.#state === 'finished') return;
    // A Node stream that has not been read from ignores its iterator's `return`.
    if (this.#members instanceof Readable) this.#members.on('error', ignore).destroy();
    const closing = Promise.resolve(this.#iterator.return?.());
    // A generator handles `return` only after the step it is in, and that may never come.
    if (this.#state === 'waiting') closing.catch(ignore);
    else await closing;
  }

  #settle(step: Step): Step {
    this.#state = step.done ? 'finished' : 'idle';
    return step;
  }
}

export type MemberSource = Pick<OpenSource, 'next' | 'interrupt' | 'close'>;

/**
 * Calls a function for the members only when the first is read. Closing a generator that has not started runs
 * no `finally`, so a cursor that was opened early would stay open after a 304 or a HEAD.
 */
export function sourceOf(members: StreamedMembers): MemberSource {
  if (typeof members !== 'function') return new OpenSource(members);
  let open: OpenSource | undefined;
  return {
    next: () => (open ??= new OpenSource(members())).next(),
    interrupt: () => open?.interrupt(),
    close: async () => open?.close(),
  };
}
