const MAX_ENTRIES = 200;

/** What was made for some text that clients choose. It starts afresh when it is full, so they cannot make it grow. */
export class BoundedCache<T> {
  readonly #entries = new Map<string, T>();

  get(key: string, make: () => T): T {
    let value = this.#entries.get(key);
    if (value === undefined) {
      value = make();
      if (this.#entries.size === MAX_ENTRIES) this.#entries.clear();
      this.#entries.set(key, value);
    }
    return value;
  }
}
