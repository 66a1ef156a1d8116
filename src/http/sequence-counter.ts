/** Counts a sequence of bytes in a body that comes in chunks, wherever they are cut. */
export class SequenceCounter {
  count = 0;
  readonly #sequence: Buffer;
  #tail: Buffer;

  /** `before` stands in front of the first chunk, and is shorter than the sequence. */
  constructor(sequence: string, before = '') {
    this.#sequence = Buffer.from(sequence);
    this.#tail = Buffer.from(before);
  }

  write(chunk: Buffer): void {
    const overlap = this.#sequence.length - 1;
    const seam = Buffer.concat([this.#tail, chunk.subarray(0, overlap)]);
    this.#search(seam);
    this.#search(chunk);
    this.#tail = (chunk.length < overlap ? seam : chunk).subarray(-overlap);
  }

  #search(bytes: Buffer): void {
    for (let at = -1; (at = bytes.indexOf(this.#sequence, at + 1)) >= 0;) this.count++;
  }
}
