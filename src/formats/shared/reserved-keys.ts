/**
 * The rule that keeps state apart from a format's own members: a reserved key gets one more leading
 * underscore, and so does a key that already looks escaped, which makes the rule reversible.
 */
export class ReservedKeys {
  readonly #pattern: RegExp;

  constructor(names: readonly string[]) {
    this.#pattern = new RegExp(`^_*(?:${names.join('|')})$`);
  }

  escape(key: string): string {
    return this.#pattern.test(key) ? `_${key}` : key;
  }

  unescape(key: string): string {
    return key.startsWith('_') && this.#pattern.test(key.slice(1)) ? key.slice(1) : key;
  }
}
