const MAX_ENTRIES = 1000;
const MAX_KEY_LENGTH = 512;

/** Remembers a pure function of text. Keys may come from clients, so their number and length are bounded. */
export function memoByText<T>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      result = compute(text);
      if (results.size >= MAX_ENTRIES) results.clear();
      if (text.length <= MAX_KEY_LENGTH) results.set(text, result);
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
