import { Readable } from 'node:stream';
import type { Maybe, Representation } from '../model/representation';
import { within, wrongValue } from '../values/mistake';

export type Members = Iterable<Maybe<Representation>> | AsyncIterable<Maybe<Representation>>;

type Step = IteratorResult<Maybe<Representation>, unknown>;

/** The failure of a source that has been given up concerns nobody, and must not end the process. */
const ignore = () => undefined;

/** An iterable of either kind, which can be given up at any moment, even while it is being waited for. */
export class MemberSource {
  readonly #members: Members;
  readonly #iterator: Iterator<Maybe<Representation>> | AsyncIterator<Maybe<Representation>>;
  #state: 'idle' | 'waiting' | 'finished' = 'idle';
  #interrupt: ((step: Step) => void) | undefined;

  constructor(members: Members) {
    const given: unknown = members;
    if (
      typeof given !== 'object' ||
      given === null ||
      !(Symbol.asyncIterator in given || Symbol.iterator in given)
    ) {
      throw within(wrongValue(given, 'an iterable or an async iterable'), 'members');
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
      step.then((result) => {
        resolve(this.#settle(result));
      }, reject);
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
