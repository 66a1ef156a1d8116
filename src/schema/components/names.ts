/** Any text as words of ASCII letters and digits, each with a capital. A CURIE or a URI gives its last part. */
export function pascalCase(text: string): string {
  const local = text.replace(/^.*[:/#](?=.)/s, '');
  const words =
    local
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/gi) ?? [];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

/** Hands out each name once. Case makes no difference, since code generators name files after them. */
export class Names {
  /** The last number that was put behind each name. */
  readonly #taken = new Map<string, number>();

  has(name: string): boolean {
    return this.#taken.has(name.toLowerCase());
  }

  /** The name itself, or else the name with the next number behind it. */
  claim(wanted: string): string {
    let name = wanted;
    let number = this.#taken.get(wanted.toLowerCase()) ?? 1;
    while (this.has(name)) name = `${wanted}${++number}`;
    this.#taken.set(name.toLowerCase(), 1).set(wanted.toLowerCase(), number);
    return name;
  }
}
