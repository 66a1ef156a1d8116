const MAX_ENTRIES = 1000;
const MAX_KEY_LENGTH = 512;

/** Remembers a pure function of text. Keys may come from clients, so their number and length are bounded. */
export function memoByText<T>(compute: (text: string) => T): (text: string) => T {
  // Most keys are property names, which V8 finds faster in an object than in a Map.
  const empty = () => Object.create(null) as Record<string, T | undefined>;
  let results = empty();
  let count = 0;
  return (text) => {
    if (text.length > MAX_KEY_LENGTH) return compute(text);
    let result = results[text];
    if (result === undefined) {
      result = compute(text);
      if (++count % MAX_ENTRIES === 0) results = empty();
      results[text] = result;
    }
    return result;
  };
}

/** Remembers a function of an object that does not change, for as long as that object lives. */
export function memoByObject<K extends object, T>(compute: (key: K) => T): (key: K) => T {
  const results = new WeakMap<K, T>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) results.set(key, (result = compute(key)));
    return result;
  };
}

/** Puts off work that may not be needed, and does it at most once. */
export function lazily<T extends object>(compute: () => T): () => T {
  let result: T | undefined;
  return () => (result ??= compute());
}
