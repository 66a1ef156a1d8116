import type { Response } from 'express';

const CHUNK_LENGTH = 16 * 1024;

/** Gathers small texts into chunks, and writes them no faster than the client reads. */
export class ChunkWriter {
  #text = '';
  #hasBegun = false;
  #isBlocked = false;
  #idleFlush: NodeJS.Immediate | undefined;
  #resume: (() => void) | undefined;

  /** `begin` sets the headers. It runs just before the first byte, so an earlier failure leaves no trace. */
  constructor(
    private readonly res: Response,
    private readonly begin: () => void,
  ) {
    const resume = () => {
      this.#isBlocked = false;
      this.#resume?.();
    };
    res.on('drain', resume).on('close', resume);
  }

  get mustPause(): boolean {
    return this.#isBlocked || this.#text.length >= CHUNK_LENGTH;
  }

  add(text: string): void {
    this.#text += text;
  }

  /**
   * Writes, waits for `drain`, and yields to the event loop, which a synchronous source would otherwise
   * block.
   */
  async pause(): Promise<void> {
    this.#write();
    if (this.#isBlocked && !this.res.destroyed) {
      await new Promise<void>((resolve) => (this.#resume = resolve));
    }
    await new Promise(setImmediate);
  }

  /** Sends what there is if the source turns out to be slow, so that the client does not wait for a chunk. */
  flushWhenIdle(): void {
    this.#idleFlush ??= setImmediate(() => {
      this.#idleFlush = undefined;
      try {
        // The compression middleware holds text back until it is told to flush.
        if (this.#write()) (this.res as { flush?: () => void }).flush?.();
      } catch {
        // Setting the headers failed. It fails again at the next write, where the error reaches the caller.
      }
    });
  }

  end(text: string): void {
    this.#start();
    this.res.end(this.#text + text);
    this.#text = '';
  }

  discard(): void {
    clearImmediate(this.#idleFlush);
  }

  #write(): boolean {
    if (!this.#text || this.res.destroyed) return false;
    this.#start();
    this.#isBlocked = !this.res.write(this.#text);
    this.#text = '';
    return true;
  }

  #start(): void {
    if (!this.#hasBegun) this.begin();
    this.#hasBegun = true;
  }
}
