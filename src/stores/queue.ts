import { memoByObject } from '../values/memo';
import { isThenable } from '../values/steps';
import type { Awaitable } from './store';

/** Runs one piece of work at a time, in the order of arrival. */
export class Queue {
  private isBusy = false;
  private readonly waiting: (() => void)[] = [];

  /** Gives a promise only if the work had to wait for its turn, or gave a promise itself. */
  run<T>(work: () => Awaitable<T>): T | Promise<T> {
    if (this.isBusy) return new Promise<void>((wake) => this.waiting.push(wake)).then(() => this.take(work));
    this.isBusy = true;
    return this.take(work);
  }

  private take<T>(work: () => Awaitable<T>): T | Promise<T> {
    let isPending = false;
    try {
      const result = work();
      if (!isThenable(result)) return result;
      isPending = true;
      return Promise.resolve(result).finally(() => this.release());
    } finally {
      if (!isPending) this.release();
    }
  }

  private release(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.isBusy = false;
  }
}

/** The queue of a database client that takes one transaction at a time. All its stores share it. */
export const queueOf: (client: object) => Queue = memoByObject(() => new Queue());
