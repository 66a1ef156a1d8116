/** Turns any text into PascalCase, in ASCII letters and digits. Of a CURIE or a URI, only the last part is used. */
export function pascalCase(text: string): string {
  const local = text.replace(/^.*[:/#](?=.)/s, '');
  const words =
    local
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/gi) ?? [];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

/** Hands out unique names. Letter case is ignored, since code generators name files after them. */
export class Names {
  /** The last numeric suffix that each name was given. */
  readonly #taken = new Map<string, number>();

  has(name: string): boolean {
    return this.#taken.has(name.toLowerCase());
  }

  /** Returns the wanted name if it is free, and otherwise numbers it: `Order`, `Order2`, `Order3`. */
  claim(wanted: string): string {
    let name = wanted;
    let number = this.#taken.get(wanted.toLowerCase()) ?? 1;
    while (this.has(name)) name = `${wanted}${++number}`;
    this.#taken.set(name.toLowerCase(), 1).set(wanted.toLowerCase(), number);
    return name;
  }
}
